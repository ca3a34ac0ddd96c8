// All that the page asks of hullfit.
import { type Extended, type FitOptions, type FitStatus, InputError, type SummarizedFit } from "hullfit";
import {
  equationsOf,
  findOptimum,
  fitTable,
  loadFit,
  plotFit,
  predictTable,
  previewTable,
  readTable,
  saveFit,
  segmentsOf,
  selectData,
  type Table,
  writePredictions,
  writeRows,
} from "hullfit/io";
import type { FitReport, FunctionReport, Jobs, PredictionReport, Preview, Source } from "../messages.js";

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

async function read({ file, reading }: Source): Promise<Table> {
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error("the file could not be read; if it has changed, choose it again");
  });
  return readTable(new Uint8Array(bytes), reading);
}

export async function previewFile(source: Source): Promise<Preview> {
  const table = await read(source);
  return { rows: table.rowNumbers.length, columns: previewTable(table), warnings: table.warnings };
}

/** The linear terms, with each category's baseline before its other levels. */
function effectsOf({ names, coefficients, undetermined }: SummarizedFit<FitStatus, Extended>): FitReport["effects"] {
  return names.linear.flatMap((term, k) => {
    const category = names.encodings?.find(({ column, levels }) => term === `${column}=${levels?.[1]}`);
    const effect = [term, undetermined?.terms.includes(term) ? "not determined" : coefficients[k]] as const;
    return category ? [[`${category.column}=${category.levels?.[0]}`, "baseline"] as const, effect] : [effect];
  });
}

/** Curves alone do not always tell whether the lowest point or the highest is best. Then none is shown. */
async function bestPoint(
  result: SummarizedFit<FitStatus, Extended>,
  warnings: string[],
): Promise<FitReport["optimum"]> {
  try {
    return await findOptimum(result);
  } catch (error) {
    const { terms } = result.levels ? result.level(result.levels[0]) : result;
    const lacksSense = error instanceof InputError && terms?.length === result.names.x.length;
    if (!lacksSense) warnings.push(`no best point: ${messageOf(error)}`);
    return undefined;
  }
}

/** A saved fit has its summaries as plain data, which can be posted. */
type SavedSummary = Pick<FunctionReport, "level" | "summary">;

function describeFunction(
  result: SummarizedFit<FitStatus, Extended>,
  { level, summary }: SavedSummary,
): FunctionReport {
  const f = level === undefined ? result : result.level(level);
  const { names, planes, terms = [] } = f;
  const equations = names.x.length - terms.length > 1 ? equationsOf(f) : [];
  return { level, summary, planes: planes.length, segments: segmentsOf(f), equations, terms };
}

export async function fitFile(input: Jobs["fit"]["input"], watcher: FitOptions): Promise<FitReport> {
  const table = await read(input);
  const selected = selectData(table, { ...input.reading, ...input.roles });
  const result = await fitTable(table, selected, { ...input.options, ...watcher });
  // The table's own warnings are shown with its preview.
  const warnings = [...selected.warnings.slice(table.warnings.length), ...result.warnings];
  const optimum = await bestPoint(result, warnings);
  const { by, weights, exposure } = selected;
  const drawn = { optimum, by, weights, exposure };
  const files = {
    fit: saveFit(result),
    rows: writeRows(result, table, selected, warnings),
    plot: await plotFit(result, selected.data, selected.linear, drawn),
    narrowPlot: await plotFit(result, selected.data, selected.linear, { ...drawn, narrow: true }),
  };
  const { summary, levels = [{ summary }] } = JSON.parse(files.fit) as SavedSummary & { levels?: SavedSummary[] };
  const { x, y, encodings } = result.names;
  const asFitted = (name: string): string =>
    encodings?.some(({ column, kind }) => column === name && kind === "log") ? `log(${name})` : name;
  const errorScale = result.error === "multiplicative" ? `log(${y})` : asFitted(y);
  return {
    summary,
    x: x.map(asFitted),
    y,
    shape: result.shape,
    scale: result.link ? `the ${result.link === "logit" ? "log odds" : "log mean"} of ${y}` : errorScale,
    errorScale,
    by: result.names.by,
    functions: levels.map((saved) => describeFunction(result, saved)),
    effects: effectsOf(result),
    optimum: result.undetermined?.slopes ? undefined : optimum,
    warnings,
    files,
  };
}

export async function predictFile({ file, reading, savedFit }: Jobs["predict"]["input"]): Promise<PredictionReport> {
  const table = await read({ file, reading: { ...reading, keepEmptyRows: reading.dropMissing } });
  const result = predictTable(loadFit(savedFit), table, reading);
  const warnings = [...result.warnings];
  const csv = writePredictions(table, result, { keep: true }, warnings);
  return { predictions: result.predictions, lower: result.lower, upper: result.upper, warnings, csv };
}
