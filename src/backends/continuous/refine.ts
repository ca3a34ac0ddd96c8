import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { accurateProduct } from "../../numeric/compensated.js";
import { powerOfTwo } from "../../numeric/sizes.js";
import { enlarge, joinColumns, unitColumns } from "../../numeric/sparse.js";
import { clamp, concat, gather, indicesWhere, maxNorm } from "../../numeric/vectors.js";
import type { Outcome } from "../backend.js";
import { shifted } from "../bridges/shifted.js";
import type { Solver } from "../solver.js";
import { feasibilityFault, tidy } from "../verify/feasibility.js";
import { admissibleDuals, reducedCostSums } from "../verify/optimality.js";
import { TOLERANCES } from "../verify/tolerances.js";

/*
 * Iterative refinement (Gleixner, Steffy and Wolter). Seen from an answer, with reduced costs in place of costs, the
 * problem is the same, but its large terms are gone and the answer's errors can be magnified until a solver sees them.
 */

const ROUNDS = 3;
/** Magnified bounds and costs are cut off at this multiple of the error. They only have to stay out of the way. */
const CUTOFF = 2 ** 17;
/** The scale factor is capped so that round-off stays below a solver's tolerance, unless the error would then too. */
const BELOW_TOLERANCE = 1e-8;
const ABOVE_TOLERANCE = 1e-4;

/** How the primal or the dual numbers are scaled for a solver: in this unit, and cut off at this size. */
interface Scale {
  readonly unit: number;
  readonly cutoff: number;
}

const UNSCALED: Scale = { unit: 1, cutoff: CUTOFF };

export interface Candidate {
  readonly status: "optimal";
  readonly values: Float64Array;
  readonly duals: Float64Array;
}

/** A solver's answer, made more accurate one round at a time. */
export class Refinement {
  rounds = 0;
  private misses = 0;

  private constructor(
    private readonly solver: Solver,
    private readonly problem: Problem,
    public candidate: Candidate,
    private readonly isRefinable: boolean,
  ) {}

  /** Undefined if the outcome lacks a point or duals. */
  static of(solver: Solver, problem: Problem, outcome: Outcome): Refinement | undefined {
    if (!("values" in outcome && "duals" in outcome) || !outcome.values || !outcome.duals) return undefined;
    const { status, values, duals } = outcome;
    const isRefinable = status === "optimal" && values.every(Number.isFinite) && duals.every(Number.isFinite);
    const exact = solver.with({ absoluteGap: undefined });
    return new Refinement(exact, problem, { status: "optimal", values, duals }, isRefinable);
  }

  get canGoOn(): boolean {
    return this.isRefinable && this.rounds < ROUNDS && this.misses < 2 && !this.solver.clock.expired;
  }

  /** Solves for a correction. Returns whether that changed the candidate. */
  async advance(): Promise<boolean> {
    // Magnifying both sides polishes digits. A step to another vertex needs one side at its true size.
    const better = await refine(this.solver, this.problem, this.candidate, this.rounds++ % 2 === 1);
    const hasMoved = better !== undefined && differ(better, this.candidate);
    this.misses = hasMoved ? 0 : this.misses + 1;
    if (hasMoved) this.candidate = better;
    return hasMoved;
  }
}

function differ(a: Candidate, b: Candidate): boolean {
  return a.values.some((value, j) => value !== b.values[j]) || a.duals.some((dual, i) => dual !== b.duals[i]);
}

async function refine(
  solver: Solver,
  problem: Problem,
  last: Candidate,
  oneSide: boolean,
): Promise<Candidate | undefined> {
  const values = tidy(problem, last.values);
  const duals = admissibleDuals(problem, last.duals);
  const { residual, slackCount, scales } = residualProblem(problem, values, duals);
  let { primal, dual } = scales;
  // A Hessian ties the two units together.
  if (problem.hessian) primal = dual = oneSide ? UNSCALED : scales.both;
  else if (oneSide && feasibilityFault(problem, values)) dual = UNSCALED;
  else if (oneSide) primal = UNSCALED;

  const magnify = (numbers: Float64Array, { unit, cutoff }: Scale): Float64Array =>
    numbers.map((number) => (Number.isFinite(number) ? clamp(number, -cutoff, cutoff) / unit : number));
  const size = values.length + slackCount;
  const outcome = await solver.run({
    ...residual,
    cost: magnify(residual.cost, dual),
    lower: magnify(residual.lower, primal),
    upper: magnify(residual.upper, primal),
    rowLower: magnify(residual.rowLower, primal),
    rowUpper: magnify(residual.rowUpper, primal),
    hessian: problem.hessian && enlarge(problem.hessian, size, size),
  });
  if (outcome.status !== "optimal" || !outcome.duals) return undefined;
  const { values: moves, duals: changes } = outcome;
  if (!concat(moves, changes).every(Number.isFinite)) return undefined;
  return {
    status: "optimal",
    values: values.map((value, j) => value + primal.unit * moves[j]),
    duals: duals.map((price, i) => price + dual.unit * changes[i]),
  };
}

/** The problem in the changes to a point and its duals. An inequality with a dual gets a slack, whose cost that is. */
function residualProblem(
  problem: Problem,
  values: Float64Array,
  duals: Float64Array,
): { residual: Problem; slackCount: number; scales: Record<"primal" | "dual" | "both", Scale> } {
  const { lower, upper, rowLower, rowUpper, matrix } = shifted(problem, values).problem;
  const priced = indicesWhere(duals.length, (i) => duals[i] !== 0 && rowLower[i] < rowUpper[i]);
  const closed = (bounds: Float64Array): Float64Array => {
    const copy = bounds.slice();
    for (const i of priced) copy[i] = 0;
    return copy;
  };
  const rates = reducedCostSums(problem, values, duals);
  const residual: Problem = {
    sense: problem.sense,
    offset: 0,
    cost: concat(rates.toArray(), gather(duals, priced)),
    lower: concat(lower, gather(rowLower, priced)),
    upper: concat(upper, gather(rowUpper, priced)),
    rowLower: closed(rowLower),
    rowUpper: closed(rowUpper),
    matrix: joinColumns(matrix, unitColumns(duals.length, priced, -1)),
  };
  let [primal, dual] = [0, 0];
  rowLower.forEach((bound, i) => (primal = Math.max(primal, bound, -rowUpper[i])));
  residual.cost.forEach((cost, j) => {
    // Of a rate and the distance to the bound that it presses on, one should be zero: presumably the smaller.
    const distance = Math.abs(senseSign(problem.sense) * cost > 0 ? residual.lower[j] : residual.upper[j]);
    if (distance < Math.abs(cost)) primal = Math.max(primal, distance);
    else dual = Math.max(dual, Math.abs(cost));
  });
  const terms = accurateProduct(matrix, values).sizes;
  const scales = {
    primal: scaleFor(primal, terms),
    dual: scaleFor(dual, rates.sizes),
    both: scaleFor(Math.max(primal, dual), concat(terms, rates.sizes)),
  };
  return { residual, slackCount: priced.length, scales };
}

/** For an error in sums whose terms have these sizes. */
function scaleFor(error: number, sizes: Float64Array): Scale {
  if (error === 0) return UNSCALED;
  const unit = powerOfTwo(
    clamp((TOLERANCES.rounding * maxNorm(sizes)) / BELOW_TOLERANCE, error, error / ABOVE_TOLERANCE),
  );
  return { unit, cutoff: CUTOFF * powerOfTwo(error) };
}
