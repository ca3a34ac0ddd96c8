import { senseSign } from "../../model/algebra/objective.js";
import type { Problem } from "../../model/problem.js";
import { type Answer, type Proof, PROOFS } from "../answer.js";
import { solveContinuous } from "../continuous/solve-continuous.js";
import { Solver } from "../solver.js";
import { tidy, withIntegersFixed } from "../verify/feasibility.js";
import { feasiblePoint } from "../verify/noise.js";
import { objectiveTolerance, objectiveValue } from "../verify/optimality.js";
import { leastSize } from "../verify/tolerances.js";
import { costStep } from "./integrality.js";

/** Seconds past a limit in which the LP that completes a point may still be solved. Without it, the point would be lost. */
const GRACE_SECONDS = 1;
/** A bound is rounded up to the next step only if it is past the last by this share of a step, and of its own size. */
const SAFETY = { step: 1e-6, size: 1e-11 };
/**
 * A branch is closed when it can gain no more than these shares of the objective's step, or of its tolerance. Far from
 * zero the latter could hide whole units, so there it is a share of the least cost, down to the objective's last digits.
 */
const CLOSING = { step: 0.9, tolerance: 1e-2, leastCost: 1e-4, lastDigits: 1e-6 };

/** How a search counts its costs, and what it asks of its bound. */
interface Accounting {
  /** The relative gap at which a point counts as optimal. */
  readonly gap?: number;
  /** The objective is origin + cost × unit. By default, the cost is the objective, negated for a maximum. */
  readonly scale?: { readonly origin: number; readonly unit: number };
  /** Present if points may use columns that the problem does not list. */
  readonly implicit?: { readonly hasIntegerCosts: boolean };
}

/**
 * The best verified point of an integer program, and the dual bound below its cost. Every search reports to one of these.
 * A bound is either proved, or claimed by a solver. A claim counts only until a verified point beats it.
 */
export class Incumbent<Setting extends { readonly problem: Problem } = { readonly problem: Problem }> {
  readonly problem: Problem;
  best: (Setting & { readonly values: Float64Array }) | undefined;
  cost = Infinity;
  /** Costs closer than this to the incumbent's count as equal to it in a result. */
  tolerance = 0;
  /** A branch whose bound reaches this holds no better point, or none at all. */
  cutoff: number;
  isUnbounded = false;
  /** A gap in units of cost, which a solver was allowed in its own terms. */
  nativeGap = 0;
  private provedBound = -Infinity;
  /** The weakest of the proofs that went into `provedBound`. */
  private basis: Proof = "verified";
  private readonly claims: { readonly bound: number; readonly proof: Proof }[] = [];
  private readonly scale: NonNullable<Accounting["scale"]>;
  private readonly gap: number;
  /** The costs of any two points differ by a multiple of this. It is 0 if there is no such number. */
  private readonly step: number;

  /** `solver` solves the LP that completes a point. */
  constructor(
    private readonly solver: Solver,
    private readonly setting: Setting,
    { gap = 0, scale, implicit }: Accounting = {},
  ) {
    const { sense, offset, cost, lower, upper } = (this.problem = setting.problem);
    this.gap = gap;
    this.scale = scale ?? { origin: 0, unit: senseSign(sense) };
    const hasSteps = implicit?.hasIntegerCosts ?? true;
    this.step = hasSteps ? costStep(this.problem, implicit !== undefined) / Math.abs(this.scale.unit) : 0;
    const worstEnd = (entry: number, j: number): number => (senseSign(sense) * entry > 0 ? upper : lower)[j];
    const worst = this.costAt(cost.reduce((total, entry, j) => total + (entry && entry * worstEnd(entry, j)), offset));
    this.cutoff = implicit ? Infinity : worst + Math.max(1, Math.abs(worst) / 1000);
  }

  objectiveAt(cost: number): number {
    return this.scale.origin + cost * this.scale.unit;
  }

  costAt(objective: number): number {
    return (objective - this.scale.origin) / this.scale.unit;
  }

  costOf(values: Float64Array, problem = this.problem): number {
    return objectiveValue({ ...problem, offset: problem.offset - this.scale.origin }, values) / this.scale.unit;
  }

  /**
   * Rounds the integers of a point, fixes them and the case of any logic, and solves for the rest again: a switch that
   * is on by 1e-6 lets a millionth of its big-M through, and the other variables will have made use of that.
   */
  async offer(guess: Float64Array, setting: Setting = this.setting): Promise<void> {
    const { problem } = setting;
    if (guess.length !== problem.cost.length || !guess.every(Number.isFinite)) return;
    const rounded = tidy(problem, guess);
    const complete = async (solver: Solver): Promise<void> => {
      const hasRest = problem.integer?.includes(0);
      const rest = hasRest ? await solveContinuous(solver, withIntegersFixed(problem, rounded)) : undefined;
      this.isUnbounded ||= rest?.status === "unbounded";
      const values = rest?.status === "optimal" ? rest.values : feasiblePoint(problem, rounded);
      if (values) this.take(values, setting);
    };
    await complete(this.solver);
    if (this.solver.clock.expired && !this.isAsGoodAs(this.costOf(guess, problem))) {
      await complete(new Solver(this.solver.backend, { timeLimit: GRACE_SECONDS }));
    }
  }

  /** Keeps a verified point if it is the best so far. */
  take(values: Float64Array, setting: Setting = this.setting): void {
    const cost = this.costOf(values, setting.problem);
    if (!(cost < this.cost)) return;
    const unit = Math.abs(this.scale.unit);
    this.best = { ...setting, values };
    this.cost = cost;
    const tolerance = (this.tolerance = objectiveTolerance(setting.problem, values) / unit);
    const fine = (CLOSING.leastCost * (leastSize(setting.problem.cost) ?? 1)) / unit;
    const blur = Math.min(CLOSING.tolerance * tolerance, Math.max(fine, CLOSING.lastDigits * tolerance));
    this.cutoff = cost - (this.step > 0 ? CLOSING.step * this.step : blur);
  }

  isAsGoodAs(cost: number): boolean {
    return this.best !== undefined && this.cost <= cost + this.tolerance;
  }

  /** The least cost that a point can have above a bound that is exact but for rounding. */
  rounded(bound: number): number {
    const { step } = this;
    if (step === 0 || !Number.isFinite(bound)) return bound;
    const base = this.costAt(this.problem.offset);
    return base + step * Math.ceil((bound - base - SAFETY.size * Math.abs(bound)) / step - SAFETY.step);
  }

  /** Whether a branch with such a bound can be closed. */
  cutsOff(bound: number): boolean {
    return this.rounded(bound) >= this.cutoff;
  }

  /** Notes a bound that is proved. */
  raise(bound: number): void {
    this.provedBound = Math.max(this.provedBound, bound);
  }

  /** Notes that the proved bound takes in an answer with this proof. */
  restOn(proof: Proof = "verified"): void {
    if (PROOFS.indexOf(proof) > PROOFS.indexOf(this.basis)) this.basis = proof;
  }

  /** Notes a bound that another search has reached. */
  claim(bound: number, proof: Proof = "trusted"): void {
    this.claims.push({ bound, proof });
  }

  /** Notes the bound of a checked answer to the same problem. */
  claimFrom(answer: Answer): void {
    if (answer.status === "unbounded") this.isUnbounded = true;
    else if (answer.status === "infeasible") this.claim(Infinity, answer.proof ?? "verified");
    else if (answer.status === "limit" && answer.bound !== undefined) this.claim(this.costAt(answer.bound));
    else if (answer.status === "optimal") {
      const cost = this.costOf(answer.values);
      const bound = answer.bound === undefined ? cost : this.costAt(answer.bound);
      if (this.isAsGoodAs(cost)) this.nativeGap = Math.max(this.nativeGap, cost - bound);
      this.claim(bound, answer.proof);
    }
  }

  /** No point costs less. */
  get bound(): number {
    const claimed = this.claims.map(({ bound }) => bound).filter((bound) => bound < Infinity && !this.refutes(bound));
    return Math.min(this.cost, Math.max(this.provedBound, ...claimed));
  }

  /** A bound that reaches this proves all that the caller asks. */
  get target(): number {
    return this.best ? Math.min(this.cutoff, this.cost - this.allowedGap) : this.cutoff;
  }

  /** The strongest reason to hold the point optimal, or the problem infeasible if there is none. */
  get proof(): Proof | undefined {
    const matches = (bound: number): boolean => !this.refutes(bound) && bound + this.tolerance >= this.target;
    const proofs = this.claims.filter(({ bound }) => matches(bound)).map(({ proof }) => proof);
    if (this.provedBound >= this.target) proofs.push(this.basis);
    return PROOFS.find((proof) => proofs.includes(proof));
  }

  /** The verdict if there is one, and otherwise how far the search has come. */
  get answer(): Exclude<Answer, { status: "failure" }> {
    if (this.isUnbounded) return { status: "unbounded" };
    const { proof, best, bound } = this;
    if (!proof) return this.atLimit;
    if (!best) return { status: "infeasible", proof };
    // Without a gap, an optimum is its own bound.
    const isShort = this.allowedGap > 0 && bound < this.cutoff;
    return { status: "optimal", values: best.values, proof, ...(isShort && { bound: this.objectiveAt(bound) }) };
  }

  get atLimit(): Extract<Answer, { status: "limit" }> {
    return { status: "limit", values: this.best?.values, bound: this.objectiveAt(this.bound) };
  }

  /** The objective and the bound to report, with what a search that is still running says of them. */
  progress(running: { objective?: number; bound?: number } = {}): { objective: number; bound: number } {
    const cost = Math.min(this.cost, running.objective === undefined ? Infinity : this.costAt(running.objective));
    const bound = Math.max(this.bound, running.bound === undefined ? -Infinity : this.costAt(running.bound));
    return { objective: this.objectiveAt(cost), bound: this.objectiveAt(Math.min(cost, bound)) };
  }

  private refutes(bound: number): boolean {
    return bound > this.cost + this.tolerance;
  }

  private get allowedGap(): number {
    return Math.max(this.nativeGap, this.gap * Math.abs(this.objectiveAt(this.cost) / this.scale.unit));
  }
}
