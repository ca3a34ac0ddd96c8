import { senseSign } from "../../model/algebra/objective.js";
import type { Answer } from "../answer.js";
import type { Outcome, Settings } from "../backend.js";
import type { Incumbent } from "./incumbent.js";
import type { Search } from "./searches.js";

/** The options by which each solver is told to stop short of the optimum. */
const NATIVE_GAPS = ["mip_rel_gap", "mip_abs_gap", "mipgap", "tolerance"];

/** A search ended at a point of this cost, and claims that none is below the floor. */
interface Claim {
  readonly cost: number;
  readonly floor: number;
  readonly scaling: Search["scaling"];
}

/**
 * The least costs that a solver's searches have claimed. A claim stands while the best verified point matches it: a
 * worse point shows that the search leaked through its tolerances, and a better one that it cut off too much.
 */
export class Claims {
  private readonly claims: Claim[] = [];
  /** Those of the claims, of searches that were cut short, and of the relaxation. */
  private readonly floors: number[] = [];
  private readonly gap: number;
  /** The caller has allowed a gap in the solver's own terms, so a better point refutes nothing. */
  private readonly mayStopShort: boolean;

  constructor(
    private readonly incumbent: Incumbent,
    { native, gap = 0 }: Settings,
  ) {
    this.gap = gap;
    this.mayStopShort = NATIVE_GAPS.some((name) => native?.[name]);
  }

  note(outcome: Outcome, scaling: Search["scaling"]): void {
    if (scaling === "below tolerance") return;
    const bound = "bound" in outcome && outcome.bound !== undefined ? this.sign * outcome.bound : undefined;
    if (outcome.status === "limit" && bound !== undefined) this.floors.push(bound);
    if (outcome.status === "infeasible") this.claims.push({ cost: Infinity, floor: Infinity, scaling });
    if (outcome.status !== "optimal") return;
    const cost = this.incumbent.costOf(outcome.values);
    const worst = this.mayStopShort ? -Infinity : cost - this.gap * Math.abs(cost);
    const floor = this.allowsGap ? (bound ?? worst) : cost;
    this.claims.push({ cost, floor, scaling });
    this.floors.push(floor);
  }

  noteRelaxation(answer: Answer): Answer {
    if (answer.status === "optimal") this.floors.push(this.incumbent.costOf(answer.values));
    return answer;
  }

  get allowsGap(): boolean {
    return this.gap > 0 || this.mayStopShort;
  }

  /** The highest floor that the incumbent does not refute. */
  get floor(): number {
    const { cost, tolerance } = this.incumbent;
    return Math.max(...this.floors.filter((floor) => floor <= cost + tolerance));
  }

  /** The answer if a claim stands. Without a gap, the bound is the objective. */
  get verdict(): Answer {
    const { verdict } = this.incumbent;
    return verdict.status === "optimal" && this.allowsGap ? { ...verdict, bound: this.sign * this.floor } : verdict;
  }

  get atLimit(): Answer {
    return { status: "limit", values: this.incumbent.values, bound: this.sign * this.floor };
  }

  get stand(): boolean {
    return this.claims.some((claim) => this.isMatched(claim));
  }

  /** An optimum stands that needs no second opinion. */
  get areConclusive(): boolean {
    const isTrusted = (scaling: Search["scaling"]): boolean => scaling === "well scaled" || this.mayStopShort;
    return this.claims.some((claim) => claim.cost < Infinity && isTrusted(claim.scaling) && this.isMatched(claim));
  }

  private get sign(): number {
    return senseSign(this.incumbent.problem.sense);
  }

  private isMatched(claim: Claim): boolean {
    const { cost, tolerance } = this.incumbent;
    if (claim.cost === Infinity || cost === Infinity) return claim.cost === cost;
    if (this.mayStopShort) return cost <= claim.cost + tolerance;
    return claim.floor <= cost + tolerance && cost <= claim.floor + tolerance + this.gap * Math.abs(cost);
  }
}
