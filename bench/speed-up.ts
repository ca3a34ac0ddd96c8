// Usage: npx tsx bench/speed-up.ts COMMIT [--only PATTERN] [--runs N] [--threads N] [--real FOLDER] [DATA.csv]...
// Sets the whole command `hullfit fit` beside that of another commit, which may be the folder of a built copy. It runs
// on the files, whose response is y or the last column, or else on simulated tables. `--real` adds power-plant.csv and
// housing.csv from a folder, and `--only` keeps the cases whose names match.
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { markdownTable } from "../examples/paper/markdown.js";
import { COMMAND, measureInTurn } from "./command.js";
import { bowlFile, csvFile, systemFile } from "./data-files.js";
import { homes, plant } from "./data-sets.js";
import { buildCommit } from "./other-commit.js";

/** The arguments of `fit`, by the name of the case. A table is drawn only if its case runs. */
type Cases = Record<string, () => string[]>;

const SIMULATED: Cases = {
  "inventory 625": () => [systemFile("inventory", 625)],
  "inventory 6400": () => [systemFile("inventory", 6400)],
  "tandem 4096": () => [systemFile("tandem", 4096)],
  "plant 4000": () => [csvFile("plant", () => plant(4000))],
  "homes 8000": () => [csvFile("homes", () => homes(8000))],
  "bowl 8000 x 3": () => [bowlFile(8000, 3)],
  "bowl 10000 x 6": () => [bowlFile(10_000, 6)],
  "bowl 30000 x 2": () => [bowlFile(30_000, 2)],
  "bowl 100000 x 2": () => [bowlFile(100_000, 2)],
};

const realCases = (folder: string): Cases => ({
  "power plant": () => [join(folder, "power-plant.csv")],
  housing: () => [join(folder, "housing.csv")],
  "housing, concave increasing ls": () => [
    join(folder, "housing.csv"),
    ...["--shape", "concave", "--monotone", "increasing", "--loss", "ls"],
  ],
});

const text = { type: "string" } as const;
const { values: flags, positionals } = parseArgs({
  options: { only: text, runs: text, threads: text, real: text },
  allowPositionals: true,
});
const [commit, ...files] = positionals;
const runs = flags.runs === undefined ? undefined : Number(flags.runs);
if (positionals.length === 0) throw new Error("name a commit, or the folder of a built copy");
if (runs !== undefined && !(runs >= 1)) throw new Error("--runs takes a number ≥ 1");

const given: Cases = Object.fromEntries(files.map((file) => [basename(file, ".csv"), () => [file]]));
const all = { ...(files.length > 0 ? given : SIMULATED), ...(flags.real ? realCases(flags.real) : {}) };
const cases = Object.entries(all).filter(([name]) => new RegExp(flags.only ?? "").test(name));
if (cases.length === 0) throw new Error(`no case matches; they are ${Object.keys(all).join("; ")}`);

const commands = [COMMAND, join(buildCommit(commit), "dist/cli/main.js")];
const rows = cases.map(([name, argumentsOf]) => {
  const args = ["fit", ...argumentsOf(), ...(flags.threads ? ["--threads", flags.threads] : [])];
  const [own, theirs] = measureInTurn(
    commands.map((command) => [command, ...args]),
    runs,
  );
  const times = [own, theirs].map(
    ({ seconds, result: { status } }) => seconds.toFixed(2) + (status === "optimal" ? "" : ` (${status})`),
  );
  const speedUp = (theirs.seconds / own.seconds).toFixed(2);
  const change = (own.result.objective / theirs.result.objective - 1).toExponential(0);
  const row = [name, String(own.result.rounds), own.megabytes.toFixed(0), ...times, speedUp, change];
  console.error(row.join("  "));
  return row;
});
console.log(markdownTable(["data", "rounds", "peak MB", "seconds", `${commit} s`, "speed-up", "change in loss"], rows));
