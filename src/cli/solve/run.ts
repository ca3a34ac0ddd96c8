import type { SearchProgress } from "../../backends/progress.js";
import { solutionOf } from "../../backends/result.js";
import { solveFixed } from "../../rows/solve-direct.js";
import { solve } from "../../decomp/solve.js";
import { compile } from "../../model/compile.js";
import { type Call, verb } from "../arguments/verb.js";
import { EXIT, formatGap, formatNumber, printJson, printLines, printWarnings } from "../system/output.js";
import { watch } from "../system/watch.js";
import { annotate } from "./blocks.js";
import { convert } from "./convert.js";
import { load } from "./load.js";
import { checkPlanningFlags, listSolutions, repair } from "./planning.js";
import { summarize, toReport } from "./report.js";
import { SOLVE } from "./usage.js";

const NO_BLOCKS = "found no blocks, so the model is solved whole";

function progressLine({ objective, bound, gap }: SearchProgress): string {
  const best = Number.isFinite(objective) ? `best ${formatNumber(objective)}` : "no point yet";
  const proof = Number.isFinite(bound) ? `  bound ${formatNumber(bound)}` : "";
  return best + proof + (gap < Infinity ? `  gap ${formatGap(gap)}` : "");
}

/** On a terminal, a line takes the place of the progress line. */
function logLine(line: string): void {
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  printLines([line], "stderr");
}

export const run = verb(SOLVE, runSolve);

async function runSolve(call: Call<typeof SOLVE>): Promise<number> {
  const { operands, flags } = call;
  const { backend, algorithm, timeLimit, threads, gap, confirm } = flags;
  checkPlanningFlags(flags);
  const log = flags.verbose ? logLine : undefined;
  const { model, warnings } = await load(operands[0], flags);
  if (flags.out) return convert({ model, warnings }, flags.out, call);
  if (flags.solutions) return listSolutions({ model, warnings }, flags, log);
  if (flags.repair) return repair({ model, warnings }, flags, log);
  const hasIntegers = compile(model).integer !== undefined;
  const blocks = flags.blocks === undefined ? undefined : await annotate(model, flags.blocks);
  const notes = flags.blocks === "auto" && blocks?.count === 0 ? [NO_BLOCKS] : [];
  const decomposes = blocks !== undefined && notes.length === 0;
  printWarnings(notes);

  const started = performance.now();
  const heedsSignal = decomposes || (backend !== "glpk" && backend !== "yalps");
  const result = await watch(heedsSignal, ({ signal, onProgress, show }) =>
    solve(model, {
      backend,
      algorithm,
      timeLimit,
      threads,
      gap,
      confirm,
      signal,
      log,
      onProgress: hasIntegers ? (progress) => show(progressLine(progress)) : undefined,
      decompose: decomposes && (hasIntegers || { onProgress }),
    }),
  );
  const solution = solutionOf(result);
  const fixed =
    hasIntegers && flags.fixedDuals && solution ? await solveFixed(model, solution, { backend }) : undefined;
  const report = toReport(model, result, hasIntegers ? fixed : result, {
    blocks,
    seconds: (performance.now() - started) / 1000,
  });
  if (flags.json) printJson({ ...report, warnings: [...warnings, ...notes] });
  else printLines(summarize(report));
  return result.status === "optimal" ? EXIT.solved : EXIT.noOptimum;
}
