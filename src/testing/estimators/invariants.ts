import fc from "fast-check";
import type { Extended } from "../../estimators/published.js";
import { clamp, dot } from "../../numeric/vectors.js";
import { requireAtMost, requireClose, VerificationError } from "../claims.js";
import { checkCertificate } from "./certificate.js";
import {
  type DataSetConstraints,
  dataSets,
  eighths,
  estimatorOptions,
  LOSSES,
  type OptionConstraints,
  vectors,
  withinRange,
} from "./data-sets.js";
import { devianceOf, type Predictor, shapedPart } from "./deviances.js";
import { functionOf, levelProblems } from "./levels.js";
import { addUp, ARITHMETIC_ERROR, isTerm, lossOfFitted, regressionOf, scalesOf, weightedMean } from "./regression.js";
import {
  affineAdditionsToY,
  affineMapsOfX,
  type Image,
  rowOrders,
  scalingsOfCounts,
  scalingsOfY,
} from "./symmetries.js";
import { checkTermShape, termFunctions } from "./term-rays.js";
import { type Estimator, type EstimatorCase, lossReached, runTrial, type Trial } from "./trial.js";

/** Ten times the default gap of `fit`, since an invariant compares two fits on two scales. */
const DEFAULT_TOLERANCE = 1e-5;
/** A drawn function is divided by this to serve as η, so that its means stay moderate. */
const LINK_DIVISOR = 8;

/** What the estimator supports, and how strictly it is judged. */
export interface InvariantSettings<Extra extends Extended = never>
  extends DataSetConstraints, OptionConstraints<Extra> {
  /** Estimators, by name, that must reach the same loss. Each adds an invariant. */
  readonly references?: Readonly<Record<string, Estimator<Extra>>>;
  /** Whether every estimate must carry a `bound` and a `certificate` that prove it optimal. Default false. */
  readonly certified?: boolean;
  /**
   * The error allowed in a value or a loss, relative to the mean distance of y from its median, or to the loss of that
   * distance. Default 1e-5.
   */
  readonly tolerance?: number;
}

/** A named fast-check property. Run it with `fc.assert`, in any test runner or none. */
export interface Invariant {
  /** What must hold, as a sentence about the estimator. */
  readonly name: string;
  /** The property to pass to `fc.assert`. */
  readonly property: fc.IAsyncPropertyWithHooks<[unknown]>;
}

/**
 * The properties that any exact convex regression must have. Optimal fits need not be unique, so they compare losses.
 *
 * The map of x has shears, shifts and units from 2⁻²⁰ to 2²⁰, but no shears where slopes are limited. With `terms`, the
 * shape is checked along each term's column too, and columns are neither sheared nor mirrored. Under constant returns
 * the fit must also scale with x, nothing is shifted, and the share on each side of a quantile is not checked.
 *
 * @example
 * ```ts
 * import fc from "fast-check";
 * import { fit } from "hullfit";
 * import { estimatorInvariants } from "hullfit/testing";
 *
 * for (const { property } of estimatorInvariants(fit, { maxRows: 6 })) {
 *   await fc.assert(property, { numRuns: 2, seed: 1 });
 * }
 * ```
 */
export function estimatorInvariants(estimator: Estimator, settings?: InvariantSettings): Invariant[];
/**
 * The same with the logistic or Poisson loss among the `losses`. The shape is then checked in `predictLink`, nothing is
 * added to y, and the fitted means must add up to the responses.
 */
export function estimatorInvariants(estimator: Estimator<Extended>, settings: InvariantSettings<Extended>): Invariant[];
/** This is the signature that `Parameters` sees. */
export function estimatorInvariants(estimator: Estimator, settings?: InvariantSettings): Invariant[]; // eslint-disable-line @typescript-eslint/unified-signatures
export function estimatorInvariants(
  given: Estimator,
  choices: InvariantSettings<Extended> | InvariantSettings = {},
): Invariant[] {
  // An estimator is asked only for the losses in its settings.
  const [estimator, settings] = [given as Estimator<Extended>, choices as InvariantSettings<Extended>];
  const { references = {}, certified = false, tolerance = DEFAULT_TOLERANCE } = settings;

  /** Empty if the invariant is about losses that the estimator lacks. */
  function invariant<Extra>(
    name: string,
    extras: (drawn: EstimatorCase) => fc.Arbitrary<Extra>,
    check: (trial: Trial, extra: Extra) => void | Promise<void>,
    about?: OptionConstraints<Extended>["losses"],
  ): Invariant[] {
    const losses = about?.filter((loss) => (settings.losses ?? LOSSES).includes(loss)) ?? settings.losses;
    if (losses?.length === 0) return [];
    const inputs = dataSets(settings).chain((drawn) =>
      estimatorOptions(drawn, { ...settings, losses }).chain((options) => {
        const data = withinRange(drawn, options);
        return extras({ data, options }).map((extra) => ({ data, options, extra }));
      }),
    );
    const property = fc.asyncProperty(inputs, async (input) => {
      await check(await runTrial(estimator, input, tolerance), input.extra);
    });
    return [{ name, property }];
  }

  const ofResiduals = (settings.losses ?? LOSSES).filter((loss) => !devianceOf({ loss }));
  const none = (): fc.Arbitrary<null> => fc.constant(null);
  const distances = (): fc.Arbitrary<number> => fc.constantFrom(1, 1e3, 1e6);
  return [
    invariant("reports the values and the loss of its function", none, checkReport),
    invariant("has the shape asked for", segments, checkShapes),
    invariant("ignores the order of rows", rowOrders, checkImage),
    invariant("ignores an invertible affine map of x", affineMapsOfX, checkImage),
    invariant("ignores an affine function added to y", affineAdditionsToY, checkImage, ofResiduals),
    invariant("scales with y", scalingsOfY, checkImage, ofResiduals),
    invariant("scales with the counts", scalingsOfCounts, checkImage, ["poisson"]),
    invariant("predicts as many events as there are", none, checkTotal, ["logistic", "poisson"]),
    invariant("reproduces data that has the shape", shapedResponses, checkReproduces),
    invariant("reproduces its own fit", none, (trial) => checkReproduces(trial, ownFit(trial))),
    invariant("leaves the right share on each side of a quantile", none, checkShares, ["lad", "quantile"]),
    invariant("stays optimal when an outlier moves further out", distances, checkOutlier, ["lad", "quantile"]),
    settings.features?.includes("by")
      ? invariant("links its levels only by the linear terms", none, checkLevelsAlone)
      : [],
    certified ? invariant("proves its optimum with a certificate", none, checkProof) : [],
    ...Object.entries(references).map(([name, reference]) =>
      invariant(`reaches the loss of ${name}`, none, async ({ data, options, loss, lossAllowance }) => {
        requireClose("the loss", loss, await lossReached(reference, data, options), lossAllowance);
      }),
    ),
  ].flat();
}

function checkReport({ problem, estimate, loss, lossAllowance, valueAllowance }: Trial): void {
  requireClose("the number of fitted values", estimate.fitted.length, problem.y.length, 0);
  for (const level of levelProblems(problem)) {
    const f = functionOf<Predictor>(estimate, level);
    for (const i of level.rows) {
      const predicted = problem.exposure[i] * f.predict(problem.x[i], problem.linear[i]);
      // Under a link, the allowance is one in η.
      const allowance = valueAllowance * (problem.deviance ? Math.max(1, predicted) : 1);
      if (predicted !== estimate.fitted[i]) requireClose(`fitted value ${i}`, estimate.fitted[i], predicted, allowance);
    }
  }
  requireClose("the reported objective", estimate.objective, loss, lossAllowance);
}

/** Segments between rows of the data and points in and around it. */
function segments({ data }: EstimatorCase): fc.Arbitrary<(readonly number[])[][]> {
  const point = fc.oneof(fc.constantFrom(...data.x), vectors(eighths(6), data.x[0].length));
  return fc.array(vectors(point, 2), { minLength: 1, maxLength: 20, size: "max" });
}

function checkShapes(trial: Trial, ends: (readonly number[])[][]): void {
  for (const level of levelProblems(trial.problem))
    checkShape(trial, functionOf<Predictor>(trial.estimate, level), ends);
}

function checkShape({ problem, valueAllowance }: Trial, f: Predictor, ends: (readonly number[])[][]): void {
  const estimate = { predict: shapedPart(f, problem.deviance) };
  const height = (point: readonly number[]): number => problem.sign * estimate.predict(point, problem.linear[0]);
  for (const [a, end] of ends) {
    for (const term of problem.terms) {
      const along = (z: number): number => estimate.predict(a.with(term.column, z), problem.linear[0]);
      checkTermShape(term, along, [a[term.column], end[term.column]], valueAllowance);
    }
    const b = end.map((value, k) => (isTerm(problem, k) ? a[k] : value));
    const allowance = valueAllowance + ARITHMETIC_ERROR * (Math.abs(height(a)) + Math.abs(height(b)));
    const middle = a.map((value, k) => (value + b[k]) / 2);
    const bulge = height(middle) - (height(a) + height(b)) / 2;
    requireAtMost(`the bulge past the chord from (${a.join()}) to (${b.join()})`, bulge, allowance);
    if (problem.isHomogeneous) {
      const scaled = (factor: number): number => height(a.map((value) => factor * value)) - height(a.map(() => 0));
      requireClose(`the value at three times (${a.join()})`, scaled(3), 3 * scaled(1), 3 * allowance);
      const atOrigin = estimate.predict(
        a.map(() => 0),
        problem.linear[0].map(() => 0),
      );
      requireClose("the value at the origin", atOrigin, 0, allowance);
    }
    problem.slopes.forEach(({ lower, upper }, k) => {
      if (isTerm(problem, k)) return;
      const slope = height(a.with(k, a[k] + 1)) - height(a);
      const what = `the slope in column ${k} at (${a.join()})`;
      requireClose(what, problem.sign * slope, problem.sign * clamp(slope, lower, upper), allowance);
    });
  }
}

async function checkImage({ estimator, loss, lossAllowance }: Trial, image: Image): Promise<void> {
  const reached = await lossReached(estimator, image.data, image.options);
  requireClose("the loss after the change, in the old units,", reached / image.lossFactor, loss, lossAllowance);
}

/** The values of a maximum of planes with allowed slopes, plus terms of their shapes. */
function shapedResponses({ data, options }: EstimatorCase): fc.Arbitrary<number[]> {
  const { x, linear, by, sign, slopes, terms, isHomogeneous, deviance, exposure } = regressionOf(data, options);
  const allowed = slopes.map(({ lower, upper }) => eighths(3).map((slope) => clamp(slope, lower, upper)));
  const planes = fc.array(fc.tuple(eighths(isHomogeneous ? 0 : 2), fc.tuple(...allowed)), {
    minLength: 1,
    maxLength: 6,
  });
  const curves = fc.tuple(...terms.map(termFunctions));
  return fc.tuple(planes, vectors(eighths(2), linear[0].length), curves).map(([drawn, coefficients, functions]) =>
    x.map((point, i) => {
      // Each level takes another number of the planes.
      const own = by ? drawn.slice(0, 1 + (by.indexOf(by[i]) % drawn.length)) : drawn;
      const height = Math.max(...own.map(([intercept, slope]) => intercept + dot(slope, point)));
      const added = addUp(terms.map(({ column }, k) => functions[k](point[column])));
      const value = sign * height + dot(coefficients, linear[i]) + added;
      return deviance ? exposure[i] * deviance.mean(value / LINK_DIVISOR) : value;
    }),
  );
}

/** The fitted values, with y in the rows of a level that has no weight, and so no function. */
function ownFit({ problem, estimate }: Trial): number[] {
  const y = [...problem.y];
  // Under a link, the mean of a row without weight may overflow.
  const isUsable = (row: number): boolean => !problem.deviance || problem.weights[row] > 0;
  for (const { rows } of levelProblems(problem)) for (const i of rows.filter(isUsable)) y[i] = estimate.fitted[i];
  return y;
}

async function checkReproduces(
  { estimator, data, options, tolerance, lossAllowance }: Trial,
  y: number[],
): Promise<void> {
  const refit = await runTrial(estimator, { data: { x: data.x, y }, options }, tolerance);
  requireAtMost("the loss on data that has the shape", refit.loss, Math.max(lossAllowance, refit.lossAllowance));
}

/**
 * If a share τ + e of the weight lay further than m below the fit, lowering the fit by m would gain e·m.
 * So e and m can each be the square root of the tolerance.
 */
function checkShares({ problem, options, estimate, tolerance, lossAllowance }: Trial): void {
  // Without an intercept the fit cannot be lowered.
  if (problem.isHomogeneous) return;
  const { tau = 0.5 } = options;
  const excess = Math.sqrt(tolerance);
  const share = (side: number): number =>
    weightedMean(problem, (i) => Number(side * (problem.y[i] - estimate.fitted[i]) > lossAllowance / excess));
  requireAtMost("the share of the weight below the fit", share(-1), tau + excess);
  requireAtMost("the share of the weight above the fit", share(1), 1 - tau + excess);
}

/** If the mean of y − μ were e, shifting η would gain about e² over the variance. */
function checkTotal({ problem, estimate, lossAllowance }: Trial): void {
  const excess = weightedMean(problem, (i) => problem.y[i] - estimate.fitted[i]);
  requireClose("the mean of y less the fit", excess, 0, Math.sqrt(lossAllowance * scalesOf(problem).loss));
}

async function checkOutlier(trial: Trial, distance: number): Promise<void> {
  const { estimator, data, options, problem, estimate } = trial;
  const residuals = data.y.map((value, i) => (problem.weights[i] > 0 ? value - estimate.fitted[i] : 0));
  const sizes = residuals.map(Math.abs);
  const row = sizes.indexOf(Math.max(...sizes));
  // The side of a row that lies on the fit is not known.
  if (sizes[row] <= trial.valueAllowance / Math.sqrt(trial.tolerance)) return;
  const moved = { x: data.x, y: data.y.with(row, data.y[row] + Math.sign(residuals[row]) * distance) };
  const oldLoss = lossOfFitted(regressionOf(moved, options), estimate.fitted);
  // The allowance stays on the scale of the original data, or the outlier would hide a bad fit of the other rows.
  const newLoss = await lossReached(estimator, moved, options);
  requireClose(`the loss once y[${row}] is ${moved.y[row]}`, newLoss, oldLoss, trial.lossAllowance);
}

/** A level that is fitted alone has coefficients of its own, so it can only gain. Without linear terms it gains nothing. */
async function checkLevelsAlone({ estimator, problem, options, loss, lossAllowance }: Trial): Promise<void> {
  if (!problem.by) return;
  let apart = 0;
  for (const { problem: own } of levelProblems(problem)) {
    const alone = {
      ...options,
      by: undefined,
      weights: own.weights,
      exposure: options.exposure && own.exposure,
      linear: options.linear && own.linear,
    };
    apart +=
      (addUp(own.weights) / addUp(problem.weights)) * (await lossReached(estimator, { x: own.x, y: own.y }, alone));
  }
  requireAtMost("the loss of the levels fitted alone", apart, loss + lossAllowance);
  if (!options.linear) requireClose("the loss of the levels fitted alone", apart, loss, lossAllowance);
}

function checkProof({ data, options, estimate, tolerance }: Trial): void {
  const { objective, bound, certificate } = estimate;
  if (bound === undefined || !certificate) throw new VerificationError("the estimate has no bound or no certificate");
  const predict = estimate.predict.bind(estimate);
  const predictLink = estimate.predictLink?.bind(estimate);
  const level = estimate.level?.bind(estimate);
  checkCertificate(
    data,
    { ...options, gap: tolerance },
    { status: "optimal", objective, bound, certificate, predict, predictLink, level },
  );
}
