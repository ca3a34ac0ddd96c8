import { availableParallelism } from "node:os";
import { Command, InvalidArgumentError, Option } from "commander";
import { PUBLISHED } from "./published.js";
import type { Plan } from "./schedule.js";
import { DEFAULT_SEED, gridSide, SYSTEM_NAMES, type SystemName, SYSTEMS } from "./systems.js";

/** Without --full or --n, the paper's sizes up to this one are run. */
const LARGEST_SMALL_SIZE = 400;
/** Each worker can hold a 2 GiB solver, so more than this must be asked for. */
const MOST_DEFAULT_WORKERS = 4;

interface Flags extends Omit<Plan, "sizes"> {
  readonly system?: SystemName;
  readonly n?: number;
  readonly full?: boolean;
  readonly json?: boolean;
  readonly workers: number;
  readonly state: string;
}

/** Throws a CommanderError, after printing the help or the mistake. */
export function parseArguments(argv: readonly string[]): Flags & Plan {
  const command = new Command("npm run paper --")
    .description("Rerun the experiments of Lim and Luo, and print the results beside theirs.")
    .addOption(new Option("--system <name>", "one system only").choices(SYSTEM_NAMES))
    .addOption(new Option("--n <n>", "one size only").argParser(wholeFrom(1)).conflicts("full"))
    .option("--full", "every size in the paper")
    .option("--replications <count>", "data sets for each size", wholeFrom(1), 30)
    .option("--json", "print an array of rows")
    .option("--time-limit <seconds>", "for one direct fit", wholeFrom(1), 60)
    .option("--budget <seconds>", "for repeating a direct fit at one size", wholeFrom(0), 20)
    .option("--seed <seed>", "of the simulations", wholeFrom(0), DEFAULT_SEED)
    .option("--workers <count>", "threads", wholeFrom(1), Math.min(availableParallelism(), MOST_DEFAULT_WORKERS))
    .option("--state <folder>", "where finished fits are kept", ".paper-runs")
    .exitOverride();
  const flags = command.parse(argv, { from: "user" }).opts<Flags>();
  const sizes = (flags.system ? [flags.system] : SYSTEM_NAMES).flatMap((system) => {
    const published = PUBLISHED[system].map(({ n }) => n).filter((n) => flags.full || n <= LARGEST_SMALL_SIZE);
    return (flags.n ? [flags.n] : published).filter((n) => gridSide(system, n)).map((n) => ({ system, n }));
  });
  if (flags.system && sizes.length === 0) {
    const { dimension } = SYSTEMS[flags.system];
    command.error(`error: --n for ${flags.system} must be a whole number to the power ${dimension}, not ${flags.n}`);
  }
  return { ...flags, sizes };
}

function wholeFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} up.`);
  };
}
