import { functionsOf } from "../../estimators/function/levels.js";
import { readFitOptions } from "../../estimators/options.js";
import { jointColumns } from "../../estimators/problem/term-shape.js";
import type { Extended } from "../../estimators/published.js";
import type { Fit, SummarizedFit } from "../../estimators/result/summarized-fit.js";
import { type FitStatus, summaryOf } from "../../estimators/result/summary.js";
import { equationsOf, segmentsOf } from "../../io/pieces.js";
import { spreadRows } from "../../io/table/complete-rows.js";
import { encodingOf, inOwnUnits, knownCoefficients, levelEffects } from "../../io/table/encode/encoding.js";
import { decodeValue } from "../../io/table/encode/single-value.js";
import { fitTable } from "../../io/table/apply/fit-table.js";
import { readTable } from "../../io/table/read-table.js";
import { type Roles, selectData, type SelectedData } from "../../io/table/select-data.js";
import type { Table } from "../../io/table/table.js";
import { total } from "../../numeric/vectors.js";
import { pick } from "../../schema/record.js";
import type { Values } from "../arguments/flags.js";
import { type Call, verb } from "../arguments/verb.js";
import { EXIT, printJson, printLines } from "../system/output.js";
import { readFile } from "../system/read-file.js";
import { watch } from "../system/watch.js";
import { checkOutputs } from "../system/write-file.js";
import { readMonotone, readTerms, splitNames } from "./column-lists.js";
import { hasSegments, MOST_LISTED } from "./function-lines.js";
import { checkOutputNames, type Outputs, writeOutputs } from "./outputs.js";
import { enableRelaxedSimd, timeLeft } from "./prepare-process.js";
import { summarizeFit } from "./summary.js";
import { FIT, OPTION_FLAGS } from "./usage.js";

type FitFlags = Values<typeof FIT.flags>;

async function readData(
  bytes: Uint8Array,
  flags: FitFlags,
  terms: Roles<Extended>["terms"],
): Promise<{ table: Table; selected: SelectedData<Extended> }> {
  const table = await readTable(bytes, flags);
  const [x, linear, category, log] = [flags.x, flags.linear, flags.category, flags.log].map((names) =>
    splitNames(table, names),
  );
  return { table, selected: selectData(table, { ...flags, x, linear, category, log, terms }) };
}

/** The terms and the pieces of one function. */
function functionJson(fit: SummarizedFit<FitStatus>): object {
  return {
    terms: fit.terms?.map((term) => ({
      ...term,
      knots: term.knots.map((knot) => decodeValue(knot, encodingOf(fit.names, term.column))),
    })),
    planes: fit.planes.length,
    segments: hasSegments(fit) ? segmentsOf(fit) : undefined,
    equations: fit.maxPlanes || fit.planes.length <= MOST_LISTED ? equationsOf(fit) : undefined,
  };
}

function toJson(result: Fit<FitStatus>, table: Table, { positions }: SelectedData<Extended>): object {
  const { names, efficiency } = result;
  const fitted = result.fitted.map((value) => inOwnUnits(names, names.y, value));
  const functions = functionsOf<SummarizedFit<FitStatus>>(result);
  const levels = result.levels?.map((level, k) => ({
    level,
    ...summaryOf(functions[k]),
    ...functionJson(functions[k]),
  }));
  return {
    ...summaryOf(result),
    ...names,
    shape: jointColumns(names.x, functions[0].terms).length > 0 ? result.shape : undefined,
    ...(levels ? { planes: total(functions.map(({ planes }) => planes.length)), levels } : functionJson(result)),
    error: result.error,
    link: result.link,
    efficiency: efficiency && { ...efficiency, scores: spreadRows(table, positions, efficiency.scores) },
    coefficients: knownCoefficients(result),
    origin: result.origin,
    effects: names.encodings && levelEffects(result),
    dropped: table.rowNumbers.length - positions.length,
    phases: result.phases,
    fitted: spreadRows(table, positions, fitted),
  };
}

export const run = verb(FIT, runFit);

async function runFit({ operands, flags, warn, warnings }: Call<typeof FIT>): Promise<number> {
  // Checked before a large file is read.
  const options = readFitOptions(pick(flags, OPTION_FLAGS));
  const nameWarnings = checkOutputNames(flags);
  const shapes = readTerms(flags.terms);
  const [terms, byColumn] = typeof shapes === "string" ? [shapes, undefined] : [undefined, shapes];
  const { table, selected } = await readFile(operands[0], (bytes) => readData(bytes, flags, byColumn));
  const monotone = readMonotone(flags.monotone);
  const outputs = [flags.out, flags.rows, flags.plot].filter((path) => path !== undefined);
  checkOutputs(operands[0], outputs);
  warn([...nameWarnings, ...selected.warnings]);

  enableRelaxedSimd(selected.positions.length, selected.data.names?.x?.length ?? 1);
  const timeLimit = timeLeft(options.timeLimit);
  const result = await watch(true, ({ signal, onProgress }) =>
    fitTable(table, selected, { ...options, timeLimit, monotone, terms, signal, onProgress }),
  );
  warn(result.warnings);

  const written: Outputs = {};
  try {
    warn(await writeOutputs(result, table, selected, flags, written));
  } finally {
    // A full disk must not also cost the result of a long fit.
    if (flags.json) printJson({ ...toJson(result, table, selected), warnings });
    else printLines(summarizeFit(result, written));
  }
  return result.status === "optimal" || result.status === "approximate" ? EXIT.solved : EXIT.noOptimum;
}
