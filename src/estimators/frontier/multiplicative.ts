// Takes data with y > 0, and gives a stationary point of the loss of ln y − ln f(x) − λᵀz over f of the given shape. It
// is an inexact Gauss–Newton method with a line search, whose steps are exact fits.
import { fitExactly } from "../exact-fit.js";
import { FittedFunction } from "../function/fitted-function.js";
import type { FunctionData } from "../function/function-data.js";
import { DEFAULT_GAP } from "../methods/run-method.js";
import { INTERPOLATION } from "../problem/regression.js";
import { assembleFit, type FitRequest, withResiduals } from "../result/assemble.js";
import { predictRows } from "../result/evaluate.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus } from "../result/summary.js";
import { LineSearch, type LogIterate } from "./line-search.js";
import { type LogPoint, LogRegression } from "./log-regression.js";
import { notPositive, positiveStart } from "./positive.js";
import { atOrigin, termCenter } from "./term-origin.js";

/** A fit that is still improving after this many steps ends as a failure. */
const MAX_STEPS = 100;
/** The first linearization is only roughly right, and is solved to this gap. */
const FIRST_GAP = 3e-2;
/** As in an inexact Newton method, the next gap is this times the square of the last relative gain. */
const FORCING_FACTOR = 0.1;
/** A gap within this factor of the final one is replaced by it. */
const NEAR_FINAL = 100;
/** Until a positive f is found, the heights to linearize at fall by at most this factor in each of so many steps. */
const FIRST_PHASE = { factor: 4, steps: 12 };

/** Fits y ≈ f(x) · exp(λᵀz) by the loss of the error in ln y. Only a stationary point is known, so the bound is 0. */
export async function fitMultiplicative(request: FitRequest): Promise<Fit<FitStatus>> {
  const { data, options } = request;
  const { names, y, linear } = data;
  const middle = termCenter(data, options);
  const centered = { ...linear, values: linear.values.map((value, p) => value - middle[p % linear.width]) };
  const { status, best, last, rounds } = await descend({ ...request, data: { ...data, linear: centered } });
  const functionData: FunctionData = {
    names,
    shape: last.shape,
    center: last.center,
    ...atOrigin(data, options, best),
    get support() {
      return last.support;
    },
  };
  const fitted = predictRows(new FittedFunction(functionData), data);
  return assembleFit(request, withResiduals(data, functionData, fitted), {
    status,
    objective: best.loss,
    bound: 0,
    gap: best.loss > 0 ? 1 : 0,
    method: last.method,
    backend: last.backend,
    rounds,
    warnings: status === "failure" && last.status !== "failure" ? ["the loss was still falling slowly"] : last.warnings,
    certificate: { multipliers: new Float64Array(y.length) },
  });
}

/** Where the descent ended, and the last of its exact fits. */
interface DescentResult {
  readonly status: FitStatus;
  readonly best: LogIterate;
  readonly last: Fit;
  readonly rounds: number;
}

/**
 * Minimizes the loss of ln y − ln f(x) − λᵀz by a sequence of exact fits, each the linearization at the one before. It
 * ends when one that is solved to the full gap gains less than that gap.
 */
async function descend({ data, options, clock }: FitRequest): Promise<DescentResult> {
  const { gap: tolerance = DEFAULT_GAP, onProgress } = options;
  const problem = new LogRegression(data, { ...options, onProgress: undefined });
  let point: LogPoint = { heights: Array.from(data.y), coefficients: data.names.linear.map(() => 0) };
  let best: LogIterate | undefined;
  let [fixesTerms, lastGain] = [false, Infinity];
  for (let step = 1, rounds = 0, gap = Math.max(FIRST_GAP, tolerance); ; step++) {
    const linearized = problem.linearize(point, fixesTerms);
    const { fit: last } = await fitExactly({ data: linearized.data, options: { ...linearized.options, gap }, clock });
    rounds += last.rounds;
    const search = new LineSearch(problem, data, last);
    const before =
      best ?? search.evaluate({ planes: [positiveStart(data, options)], coefficients: point.coefficients });
    const coefficients = point.coefficients.map((value, k) => value + (fixesTerms ? 0 : last.coefficients[k]));
    const proposal = search.evaluate({ planes: last.planes, coefficients });
    best = search.step(before, proposal);

    if (best.loss === Infinity) {
      const row = proposal.heights.findIndex((height, i) => data.weights[i] > 0 && !(height > 0));
      if (step >= FIRST_PHASE.steps || clock.expired) throw notPositive(data, row);
      const heights = point.heights.map((height, row) => Math.max(proposal.heights[row], height / FIRST_PHASE.factor));
      point = { ...point, heights };
      continue;
    }
    onProgress?.({ round: step, objective: best.loss, bound: 0, gap: Infinity, seconds: clock.seconds });
    const scale = Math.max(best.loss, problem.loss.ofSize(INTERPOLATION));
    const gain = (before.loss - best.loss) / scale;
    // A step that overshot may have gained little only because it was cut short, so it takes two to end.
    const overshot = proposal.loss > best.loss + tolerance * scale;
    const isStationary = !fixesTerms && gain <= tolerance && (!overshot || lastGain <= tolerance);
    // The first linearization was not at `before`, so its gain tells nothing.
    if (step > 1 && gap === tolerance && isStationary) {
      return { status: last.status === "optimal" ? "approximate" : last.status, best, last, rounds };
    }
    if (await clock.shouldStop()) return { status: "limit", best, last, rounds };
    if (step === MAX_STEPS) return { status: "failure", best, last, rounds };
    const next = Math.min(gap, FORCING_FACTOR * gain * gain);
    gap = next < NEAR_FINAL * tolerance ? tolerance : next;
    // Where the data hardly decides λ, its steps are too long for the linearization. Then f alone moves next.
    fixesTerms = !fixesTerms && overshot && data.linear.width > 0;
    [point, lastGain] = [best, gain];
  }
}
