import type { Backend, Outcome, Session, Settings } from "../../../backends/backend.js";
import { EditableProblem, remainingIndices } from "../../../backends/sessions/editable-problem.js";
import { openSession } from "../../../backends/sessions/open-session.js";
import type { Problem } from "../../../model/problem.js";
import type { Clock } from "../../../numeric/clock.js";
import { enlarge } from "../../../numeric/sparse.js";
import { addConstant, concat, filled, gather, total } from "../../../numeric/vectors.js";
import { knotBefore } from "../../problem/curve.js";
import { coefficientCount, type Regression, sumOverPieces } from "../../problem/regression.js";
import type { KnotBasis } from "./basis.js";
import { TermKnots } from "./term-knots.js";
import {
  type MasterPoint,
  type Multipliers,
  observedMultipliers,
  readTermSolutions,
  withTermRows,
} from "./term-rows.js";

/** The terms may cost a proof this share of the master's accuracy. */
const ACCURACY_SHARE = 0.1;

/**
 * A master of rays, to which the terms' constraints on t are added as they are needed. Its caller sees none of their
 * rows, but gets the terms' heights at all levels after the duals of its own.
 */
export class TermSession extends EditableProblem implements Session {
  private readonly knots: readonly TermKnots[];
  private readonly multipliers: Multipliers;
  private lastValues: Float64Array | undefined;

  /** `problem` has the multipliers alone as yet. */
  constructor(
    problem: Problem,
    private readonly regression: Regression,
    private readonly backend: Backend,
    private readonly clock: Clock,
  ) {
    super(problem);
    this.knots = regression.terms.map((term) => new TermKnots(term, regression.y));
    this.multipliers = observedMultipliers(regression, regression.terms);
  }

  override removeColumns(indices: Int32Array): void {
    const { lastValues, problem } = this;
    const kept = remainingIndices(problem.cost.length, indices);
    this.lastValues = lastValues && gather(padded(lastValues, problem.cost.length), kept);
    super.removeColumns(indices);
  }

  /** Gives the multipliers the costs and curvatures that they have in `own`, a master without rays. */
  setObjective({ cost, hessian }: Problem): void {
    this.changeColumns(0, { cost });
    const { length } = this.problem.cost;
    this.problem = { ...this.problem, hessian: hessian && enlarge(hessian, length, length) };
  }

  /** Solves until t meets the constraints of all levels, or only once if the caller lets the rows be missed. */
  async solve(settings: Settings): Promise<Outcome> {
    const isRough = (settings.master?.rowSlack ?? 1) > 1;
    for (;;) {
      if (await this.clock.shouldStop()) return { status: "limit" };
      const outcome = await this.solveOnKnots(settings);
      if (outcome.status !== "optimal" && outcome.status !== "undecided") return { status: outcome.status };
      if (!outcome.values || !outcome.duals) return { status: "undecided" };
      const { added, values, duals } = this.price({ values: outcome.values, duals: outcome.duals }, settings);
      this.lastValues = values;
      if (added > 0 && !isRough) continue;
      if (outcome.status === "undecided") return { status: "undecided", values, duals };
      return { status: "optimal", values, duals, leverage: outcome.leverage?.subarray(0, values.length) };
    }
  }

  dispose(): void {
    this.lastValues = undefined;
  }

  private get bases(): KnotBasis[] {
    return this.knots.map(({ basis }) => basis);
  }

  private async solveOnKnots({ master, ...settings }: Settings): Promise<Outcome> {
    const extended = withTermRows(this.problem, this.bases, this.multipliers);
    const hints = master && {
      ...master,
      values: this.lastValues && padded(this.lastValues, extended.cost.length),
      feasibleDuals: master.feasibleDuals && this.dualsOf(master.feasibleDuals),
    };
    const session = await openSession(this.backend, extended);
    try {
      return await session.solve({ ...settings, ...this.clock.remaining, master: hints });
    } finally {
      session.dispose();
    }
  }

  /** Restates a solution for the caller, and chooses the next knots. */
  private price(point: MasterPoint, { absoluteGap = 0 }: Settings): MasterPoint & { added: number } {
    const { problem, regression, knots } = this;
    const { siteCount, y } = regression;
    const solutions = readTermSolutions(problem, this.bases, point);
    const duals = padded(point.duals.subarray(0, problem.rowLower.length), siteCount + coefficientCount(regression));
    const coefficients = duals.subarray(siteCount);
    knots.forEach((term, k) => term.write(solutions[k], coefficients));
    const multipliers = sumOverPieces(point.values.subarray(0, this.multipliers.count), y.length);
    const cost = (ACCURACY_SHARE * absoluteGap) / knots.length;
    const added = total(
      knots.map((term, k) => term.revise(solutions[k], multipliers, coefficients, absoluteGap, cost)),
    );
    return { added, values: point.values.subarray(0, problem.cost.length), duals };
  }

  /** The duals of all rows for a fit, as the caller knows it. */
  private dualsOf(fit: Float64Array): Float64Array {
    const { siteCount, site } = this.regression;
    const own = fit.slice(0, this.problem.rowLower.length);
    const ofTerms = this.knots.flatMap(({ term, basis }) => {
      const { duals, constant } = basis.dualsOf((z) => fit[siteCount + term.offset + knotBefore(term.levels, z)]);
      const { first = 0, z } = term;
      addConstant(own.subarray(site[first], site[first + z.length - 1] + 1), constant);
      return duals;
    });
    return concat(own, ofTerms);
  }
}

function padded(vector: Float64Array, length: number): Float64Array {
  return concat(vector, filled(length - vector.length, 0));
}
