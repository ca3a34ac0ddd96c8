import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import type { Answer } from "../answer.js";
import { solveContinuous } from "../continuous/solve-continuous.js";
import type { Solver } from "../solver.js";
import { tidy, withIntegersFixed } from "../verify/feasibility.js";
import { feasiblePoint } from "../verify/noise.js";
import { objectiveTolerance, objectiveValue } from "../verify/optimality.js";

/** The best verified point of a MILP so far. Its `cost` is the objective, negated for a maximum. */
export class Incumbent {
  values: Float64Array | undefined;
  cost = Infinity;
  /** Costs closer than this to the incumbent's count as equal to it. */
  tolerance = 0;
  isUnbounded = false;

  constructor(
    private readonly solver: Solver,
    readonly problem: Problem,
  ) {}

  costOf(values: Float64Array): number {
    return senseSign(this.problem.sense) * objectiveValue(this.problem, values);
  }

  /**
   * Rounds the integers of a solver's point, fixes them, and solves for the rest again: a switch that is on by 1e-6
   * lets a millionth of its big-M through, and the other variables will have made use of that.
   */
  async offer(guess: Float64Array): Promise<void> {
    const { problem } = this;
    if (guess.length !== problem.cost.length || !guess.every(Number.isFinite)) return;
    const rounded = tidy(problem, guess);
    const hasRest = problem.integer?.includes(0);
    const rest = hasRest ? await solveContinuous(this.solver, withIntegersFixed(problem, rounded)) : undefined;
    this.isUnbounded ||= rest?.status === "unbounded";
    const values = rest?.status === "optimal" ? rest.values : feasiblePoint(problem, rounded);
    if (!values || !(this.costOf(values) < this.cost)) return;
    this.values = values;
    this.cost = this.costOf(values);
    this.tolerance = objectiveTolerance(problem, values);
  }

  /** The answer once no better point is left. */
  get verdict(): Answer {
    if (this.isUnbounded) return { status: "unbounded" };
    return this.values ? { status: "optimal", values: this.values } : { status: "infeasible" };
  }
}
