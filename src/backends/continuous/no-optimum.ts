import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { joinColumns, unitColumns } from "../../numeric/sparse.js";
import { concat, filled, indicesWhere } from "../../numeric/vectors.js";
import { impliedBounds } from "../../model/implied-bounds.js";
import type { Reformulation } from "../bridges/reformulation.js";
import type { Solver } from "../solver.js";
import { Trace } from "../trace.js";
import { boxedCone, farkasVector, improvingRay } from "../verify/certificates.js";
import { tidy } from "../verify/feasibility.js";
import { feasiblePoint } from "../verify/noise.js";
import { optimalityFault } from "../verify/optimality.js";
import { TOLERANCES } from "../verify/tolerances.js";
import type { Approach } from "./approaches.js";
import { type Candidate, Refinement } from "./refine.js";

/**
 * The search for a proof that a problem has no optimum. A solver need supply none: they come from two LPs that always
 * have an optimum, are solved in the form of any approach, and are checked on the problem itself.
 */
export class NoOptimum {
  isFeasible = false;
  /** The proof, once there is one that needs no implied bounds. It is signed as duals are. */
  farkas: Float64Array | undefined;
  ray: Float64Array | undefined;
  private implied: ReturnType<typeof impliedBounds> | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly trace = new Trace(),
  ) {}

  /** Whether these duals of the problem are a Farkas vector. */
  isProvedBy(duals: Float64Array | undefined): boolean {
    return duals !== undefined && this.isFarkasVector(duals.map((dual) => senseSign(this.problem.sense) * dual));
  }

  isRay(direction: Float64Array | undefined): boolean {
    this.ray = direction && improvingRay(this.problem, direction);
    return this.ray !== undefined;
  }

  /** Takes note of a point, if it shows that the problem is feasible. */
  witness(values: Float64Array): boolean {
    return (this.isFeasible ||= feasiblePoint(this.problem, values, TOLERANCES.witness) !== undefined);
  }

  /**
   * Tries the cheap proofs, and then seeks a Farkas vector. `lastDuals` are those of a solver that gave up, which may
   * have been running off along such a vector.
   */
  async isInfeasible(solver: Solver, approach: Approach, lastDuals?: Float64Array): Promise<boolean> {
    if (this.isFeasible) return false;
    if (this.box === "empty") {
      this.trace.begin(solver.backend.name, "bound propagation").accept("infeasible, since the implied bounds cross");
      return true;
    }
    if (this.isProvedBy(lastDuals)) {
      this.trace.begin(solver.backend.name, `${approach.name}, last duals`).accept("infeasible, by a Farkas vector");
      return true;
    }
    return this.seekFarkasVector(solver, approach);
  }

  /** Minimizes the total violation of the constraints, which gives a point or a Farkas vector. */
  async seekFarkasVector(solver: Solver, { name, form }: Approach): Promise<boolean> {
    this.trace.begin(solver.backend.name, `${name}, feasibility LP`);
    for await (const candidate of solveAuxiliary(solver, elasticProblem(form.problem))) {
      const { values, duals } = restore(form, candidate);
      if (this.isFarkasVector(duals)) {
        this.trace.accept("infeasible, by a Farkas vector");
        return true;
      }
      if (this.witness(values)) break;
      this.trace.points.push(tidy(this.problem, values));
    }
    this.trace.reject(this.isFeasible ? "the constraints can be met" : "it gave neither a point nor a Farkas vector");
    return false;
  }

  /** Whether the problem is known to be feasible, and has an improving ray. */
  async isUnbounded(solver: Solver, approach: Approach): Promise<boolean> {
    return this.isFeasible && this.seekRay(solver, approach);
  }

  /** Optimizes over the recession cone, cut off by a unit box. */
  async seekRay(solver: Solver, { name, form }: Approach): Promise<boolean> {
    this.trace.begin(solver.backend.name, `${name}, ray LP`);
    const cone = boxedCone(form.problem);
    let hasNone = false;
    for await (const candidate of solveAuxiliary(solver, cone)) {
      const origin = restore(form, { ...candidate, values: filled(cone.cost.length, 0) }).values;
      const direction = restore(form, candidate).values.map((value, j) => value - origin[j]);
      if (this.isRay(direction)) {
        this.trace.accept("unbounded, by a feasible point and a ray");
        return true;
      }
      if ((hasNone = !optimalityFault(cone, tidy(cone, candidate.values), candidate.duals))) break;
    }
    this.trace.reject(hasNone ? "it shows no improving ray" : "it gave no ray that holds");
    return false;
  }

  private get box(): ReturnType<typeof impliedBounds> {
    return (this.implied ??= impliedBounds(this.problem));
  }

  /** Weights that die away along a chain may underflow, which only a bound on the variables there can excuse. */
  private isFarkasVector(weights: Float64Array): boolean {
    const { problem } = this;
    this.farkas = farkasVector(problem, weights)?.map((weight) => senseSign(problem.sense) * weight);
    if (this.farkas) return true;
    return typeof this.box === "object" && farkasVector({ ...problem, ...this.box }, weights) !== undefined;
  }
}

/** The solver's answer, and then ever more accurate ones for as long as they are asked for. */
async function* solveAuxiliary(solver: Solver, auxiliary: Problem): AsyncGenerator<Candidate> {
  const exact = solver.with({ absoluteGap: undefined });
  const refinement = Refinement.of(exact, auxiliary, await exact.run(auxiliary));
  if (refinement) yield refinement.candidate;
  while (refinement?.canGoOn) if (await refinement.advance()) yield refinement.candidate;
}

/** The part of an auxiliary LP's answer that belongs to the form, in the problem's own terms. */
function restore(form: Reformulation, { values, duals }: Candidate): Candidate {
  const { rowCount, columnCount } = form.problem.matrix;
  return form.restore({ status: "optimal", values: values.slice(0, columnCount), duals: duals.slice(0, rowCount) });
}

/** Minimize Σ (p + q) subject to rowLower ≤ matrix x + p − q ≤ rowUpper, with p, q ≥ 0 after the columns x. */
function elasticProblem({ cost, lower, upper, rowLower, rowUpper, matrix }: Problem): Problem {
  const { rowCount } = matrix;
  const sides = (bounds: Float64Array): Int32Array => indicesWhere(rowCount, (row) => Number.isFinite(bounds[row]));
  const stretch = joinColumns(unitColumns(rowCount, sides(rowLower), 1), unitColumns(rowCount, sides(rowUpper), -1));
  return {
    sense: "minimize",
    offset: 0,
    cost: concat(filled(cost.length, 0), filled(stretch.columnCount, 1)),
    lower: concat(lower, filled(stretch.columnCount, 0)),
    upper: concat(upper, filled(stretch.columnCount, Infinity)),
    rowLower,
    rowUpper,
    matrix: joinColumns(matrix, stretch),
  };
}
