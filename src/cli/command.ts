import { readFileSync } from "node:fs";
import { HullfitError, InputError, SolverError } from "../errors.js";
import { didYouMean, quote } from "../io/text/wording.js";
import { commandHelp, overview } from "./arguments/help.js";
import { FIT } from "./fit/usage.js";
import { OPTIMUM } from "./optimum/usage.js";
import { PREDICT } from "./predict/usage.js";
import { SCORE } from "./score/usage.js";
import { SOLVE } from "./solve/usage.js";
import { isOutOfMemory, OUT_OF_MEMORY } from "./system/memory.js";
import { EXIT, printLines } from "./system/output.js";

// Each command is loaded only when it runs.
const COMMANDS = [
  { usage: FIT, load: () => import("./fit/run.js") },
  { usage: PREDICT, load: () => import("./predict/run.js") },
  { usage: OPTIMUM, load: () => import("./optimum/run.js") },
  { usage: SCORE, load: () => import("./score/run.js") },
  { usage: SOLVE, load: () => import("./solve/run.js") },
];

const isHelpFlag = (arg: string): boolean => arg === "--help" || arg === "-h";

function version(): string {
  const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

function findCommand(name: string): (typeof COMMANDS)[number] {
  const command = COMMANDS.find(({ usage }) => usage.name === name);
  if (command) return command;
  const names = COMMANDS.map(({ usage }) => usage.name);
  const advice = didYouMean(name, [...names, "--help", "--version"]) || `; the commands are ${names.join(", ")}`;
  throw new InputError(`unknown command ${quote(name)}${advice}`);
}

/** Returns the exit code. */
export async function runCommand(args: string[]): Promise<number> {
  const [first, ...rest] = args;
  const usages = COMMANDS.map(({ usage }) => usage);
  if (args.length === 0) {
    printLines(overview(usages), "stderr");
    return EXIT.badInput;
  }
  if (first === "--version" || first === "-v") printLines([version()]);
  else if (first === "help" || isHelpFlag(first)) {
    printLines(rest.length > 0 ? commandHelp(findCommand(rest[0]).usage) : overview(usages));
  } else if (rest.some(isHelpFlag)) printLines(commandHelp(findCommand(first).usage));
  else return (await findCommand(first).load()).run(rest);
  return EXIT.solved;
}

/** Prints an error that was thrown on purpose, and returns its exit code. */
export function reportError(caught: unknown): number {
  const error = isOutOfMemory(caught) ? new SolverError(OUT_OF_MEMORY) : caught;
  if (!(error instanceof HullfitError)) throw error;
  printLines([`hullfit: ${error.message}`], "stderr");
  return error instanceof SolverError ? EXIT.noOptimum : EXIT.badInput;
}
