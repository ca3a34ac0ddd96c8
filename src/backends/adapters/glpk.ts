import type { GLPK as WorkerGlpk } from "glpk.js";
import type { GLPK as NodeGlpk, LP } from "glpk.js/node";
import { UnsupportedError } from "../../errors.js";
import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { Clock } from "../../numeric/clock.js";
import { forEachEntry, joinRows, selectColumns, transpose } from "../../numeric/sparse.js";
import { concat, dot, filled, gather, indicesWhere } from "../../numeric/vectors.js";
import type { Backend, Outcome, Settings } from "../backend.js";
import { withOffsetAsColumn } from "../bridges/offset-column.js";
import { impliedBounds } from "../../model/implied-bounds.js";
import { checkNativeOptions } from "./native-options.js";
import { Runtime } from "./wasm-runtime.js";

type Glpk = NodeGlpk | WorkerGlpk;

const OPTION_TYPES = { mipgap: "number", tmlim: "number", msglev: "number", presol: "boolean" };
/** GLPK counts milliseconds in 32 bits. */
const LONGEST_TIME_LIMIT = 2e6;
/** GLPK's millisecond clock may stop it this many seconds before ours runs out. */
const CLOCK_RESOLUTION = 0.002;
/** GLPK prunes by 1e-7 of the objective, so a finer gap is better served without the offset. */
const LEAST_GAP = 1e-6;

/** Seconds, and entries a second at one pass over the matrix for each row and column: far slower than any sound solve. */
const LEAST_PATIENCE = 2;
const SLOWEST_WORK_RATE = 1e5;

const NO_WORKER = "GLPK's worker did not start; a Content-Security-Policy needs worker-src blob:";

const runtime = new Runtime<Glpk>("GLPK", async () =>
  (await importGlpk()).default().catch((cause?: Partial<Error>) => {
    // In a page, a worker that may not start fails without a message.
    throw cause?.message ? (cause as Error) : new UnsupportedError(NO_WORKER, { cause });
  }),
);

/** GLPK, for LPs and MILPs. It needs the package glpk.js, which is under the GPL-3.0. */
export const glpk: Backend = {
  name: "glpk",
  capabilities: { integers: true, quadratic: false, bounds: true, duals: true, algorithms: ["simplex"] },
  async solve(problem, settings) {
    const { gap = 0, native } = settings;
    if (gap < LEAST_GAP) return runtime.use((instance) => run(instance, problem, settings));
    const form = withOffsetAsColumn(problem);
    const withGap = { ...settings, native: { mipgap: gap, ...native } };
    return form.restore(await runtime.use((instance) => run(instance, form.problem, withGap)));
  },
};

async function importGlpk(): Promise<{ default(): Promise<Glpk> }> {
  // The root entry needs a Web Worker. The Node entry is named through a variable to keep it out of bundles,
  // and the try block tells bundlers that the package may be absent.
  const nodeEntry = "glpk.js/node";
  try {
    if (!globalThis.process?.versions?.node) return await import("glpk.js");
    return (await import(/* @vite-ignore */ /* webpackIgnore: true */ nodeEntry)) as typeof import("glpk.js/node");
  } catch (error) {
    throw new UnsupportedError(
      'The glpk backend needs the optional package glpk.js: run "npm install glpk.js". ' +
        "It is licensed under the GPL-3.0; the highs backend is MIT and already installed.",
      { cause: error },
    );
  }
}

async function run(instance: Glpk, problem: Problem, settings: Settings): Promise<Outcome> {
  checkNativeOptions("GLPK", settings, OPTION_TYPES);
  const clock = new Clock(settings);
  // The integer presolver would follow creeping bounds without a look at the clock, and cannot be interrupted.
  const box = problem.integer && impliedBounds(problem);
  if (box === "empty") return { status: "infeasible" };
  if (box === "creeping") return { status: "undecided" };
  const options = {
    msglev: instance.GLP_MSG_OFF,
    // Without its presolver, GLPK's integer search needs a basis that glpk.js gives no way to make.
    presol: problem.integer !== undefined || !settings.precise,
    tmlim: Math.min(settings.timeLimit ?? Infinity, LONGEST_TIME_LIMIT),
    ...settings.native,
  };
  const lp = toLp(instance, problem.integer ? withOneSidedRows(problem) : problem);
  const tmlim = Math.min(options.tmlim, patience(problem));
  const { status, vars, dual } = (await instance.solve(lp, { ...options, tmlim })).result;
  const values = problem.cost.map((_, column) => vars[`x${column}`]);
  if (status === instance.GLP_OPT) {
    return { status: "optimal", values, duals: dual && problem.rowLower.map((_, row) => dual[`r${row}`]) };
  }
  if (status === instance.GLP_NOFEAS) return { status: "infeasible" };
  if (status === instance.GLP_UNBND) return { status: "unbounded" };
  const isOutOfTime = clock.seconds + CLOCK_RESOLUTION >= options.tmlim;
  if (!isOutOfTime && !problem.integer) return { status: "undecided" };
  if (status !== instance.GLP_FEAS) return { status: isOutOfTime ? "limit" : "undecided" };
  const gap = Number(settings.native?.mipgap ?? 0);
  if (isOutOfTime || !problem.integer || gap === 0) return { status: "limit", values };
  // It stopped at the gap. glpk.js does not tell the bound, so this is the worst that it can have been.
  const net = dot(problem.cost, values);
  return { status: "optimal", values, bound: problem.offset + net - senseSign(problem.sense) * gap * Math.abs(net) };
}

/** GLPK's simplex method can cycle for ever, and glpk.js offers no limit on its iterations. So an LP gets these seconds. */
function patience({ integer, matrix }: Problem): number {
  const work = (matrix.rowCount + matrix.columnCount) * matrix.values.length;
  return integer ? Infinity : LEAST_PATIENCE + work / SLOWEST_WORK_RATE;
}

/** GLPK's integer presolver can miss that no whole number lies between the two sides of one range. */
function withOneSidedRows(problem: Problem): Problem {
  const { rowLower, rowUpper, matrix } = problem;
  const isRange = (row: number): boolean => rowLower[row] < rowUpper[row] && rowUpper[row] - rowLower[row] < Infinity;
  const ranges = indicesWhere(matrix.rowCount, isRange);
  return {
    ...problem,
    rowLower: concat(rowLower, filled(ranges.length, -Infinity)),
    rowUpper: concat(
      rowUpper.map((bound, row) => (isRange(row) ? Infinity : bound)),
      gather(rowUpper, ranges),
    ),
    matrix: joinRows(matrix, transpose(selectColumns(transpose(matrix), ranges))),
  };
}

/** Names are made up, because a long one aborts GLPK. */
function toLp(instance: Glpk, problem: Problem): LP {
  const bounds = (lb: number, ub: number): LP["subjectTo"][number]["bnds"] => {
    if (lb === -Infinity)
      return ub === Infinity ? { type: instance.GLP_FR, lb: 0, ub: 0 } : { type: instance.GLP_UP, lb: 0, ub };
    if (ub === Infinity) return { type: instance.GLP_LO, lb, ub: 0 };
    return { type: lb === ub ? instance.GLP_FX : instance.GLP_DB, lb, ub };
  };
  const names = Array.from(problem.cost, (_, column) => `x${column}`);
  const subjectTo: LP["subjectTo"] = Array.from(problem.rowLower, (lower, row) => {
    return { name: `r${row}`, vars: [], bnds: bounds(lower, problem.rowUpper[row]) };
  });
  forEachEntry(problem.matrix, (row, column, coef) => subjectTo[row].vars.push({ name: names[column], coef }));
  return {
    name: "model",
    objective: {
      name: "objective",
      direction: problem.sense === "minimize" ? instance.GLP_MIN : instance.GLP_MAX,
      vars: names.map((name, column) => ({ name, coef: problem.cost[column] })),
    },
    subjectTo,
    bounds: names.map((name, column) => ({ name, ...bounds(problem.lower[column], problem.upper[column]) })),
    generals: names.filter((_, column) => problem.integer?.[column]),
  };
}
