// Usage: npx tsx bench/speed-up.ts COMMIT [DATA.csv]...
// Sets a library call beside the same call in another commit: on the files, or else on simulated tables.
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { markdownTable } from "../examples/paper/markdown.js";
import { measureInTurn } from "./command.js";
import { bowlFile, systemFile } from "./data-files.js";
import { buildCommit } from "./other-commit.js";

const CALL = fileURLToPath(new URL("library-call.js", import.meta.url));
const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));

const simulated = (): string[] => [
  systemFile("inventory", 625),
  systemFile("quadratic", 10_000),
  bowlFile(300_000, 1),
  systemFile("inventory", 6400),
  systemFile("tandem", 4096),
  bowlFile(8000, 3),
  bowlFile(10_000, 6),
  bowlFile(100_000, 2),
];

const [commit, ...given] = process.argv.slice(2);
const other = buildCommit(commit);
const rows = (given.length > 0 ? given : simulated()).map((file) => {
  const runs = measureInTurn([CHECKOUT, other].map((checkout) => [CALL, checkout, file]));
  const [own, theirs] = runs.map(({ result }) => result);
  const times = [own, theirs].map(
    ({ seconds, status }) => seconds.toFixed(2) + (status === "optimal" ? "" : ` (${status})`),
  );
  const ratios = [(theirs.seconds / own.seconds).toFixed(1), (own.objective / theirs.objective - 1).toExponential(0)];
  const row = [basename(file, ".csv"), String(own.rounds), runs[0].megabytes.toFixed(0), ...times, ...ratios];
  console.error(row.join("  "));
  return row;
});
console.log(markdownTable(["data", "rounds", "peak MB", "seconds", `${commit} s`, "speed-up", "change in loss"], rows));
