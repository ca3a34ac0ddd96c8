// The loop of the knot method. It takes a series and a function to start from, and gives the best function and the best
// bound after each round of master and pricing.
import { total } from "../../../numeric/vectors.js";
import { Expansion } from "../../problem/expansion.js";
import { coefficientCount, totalLoss } from "../../problem/regression.js";
import { type BoundProof, trivialProof } from "../../proof/certificate.js";
import { prove, recharged } from "../../proof/dual-bound.js";
import type { GapMeasure } from "../../proof/gap.js";
import type { MethodTask } from "../method.js";
import type { TermSolution } from "../terms/basis.js";
import { TermKnots } from "../terms/term-knots.js";
import { type MasterPoint, readTermSolutions, withTermRows } from "../terms/term-rows.js";
import { withUnitCurvature } from "../unit-curvature.js";
import { Hinges } from "./hinges.js";
import { knotMaster, solveMaster } from "./master.js";
import { lineBetween, makeConvex, type Polyline, residualsFrom } from "./polyline.js";
import { Pooling } from "./pooling.js";
import type { Series } from "./series.js";

/** The master is solved to this share of the gap that is sought: its t must be accurate to price well. */
const MASTER_GAP_SHARE = 1e-2;
/** A round that changes nothing tightens the master by this factor, at most `MOST_STALLED_ROUNDS` times. */
const STALL_TIGHTENING = 1e-2;
const MOST_STALLED_ROUNDS = 2;
/** The observations this far from either end start as knots. */
const END_RANKS = [1, 2, 3, 5, 8, 13, 21];

/** A function to start from. */
export interface Start {
  readonly line: Polyline;
  /** The knots of each term, present if the function is a fit of similar data. It then guides the first pooling. */
  readonly termKnots?: readonly (readonly number[])[];
}

/** Generates knots for one series: solve the master on the knots so far, price all hinges and steps, add the best. */
export class KnotSearch {
  best: { line: Polyline; residuals: Float64Array; loss: number; scale: number };
  proof: BoundProof;
  readonly terms: readonly TermKnots[];
  private knots: readonly number[];
  /** The residuals that decide what is pooled. */
  private poolingResiduals: Float64Array | undefined;
  private stalls = 0;
  private readonly dropped = new Set<number>();
  private pooling: Pooling;
  /** Under a deviance: the least squares of this round. */
  private expansion: Expansion | undefined;
  private readonly hinges: Hinges;

  constructor(
    private readonly task: MethodTask,
    private readonly series: Series,
    private readonly measure: GapMeasure,
    { line: start, termKnots }: Start,
  ) {
    // The fit bends most near its ends, where a coarser sample has missed all but the last point.
    const nearEnds = (sorted: Float64Array): number[] =>
      END_RANKS.filter((rank) => termKnots && rank < sorted.length).flatMap((rank) => [
        sorted[rank],
        sorted[sorted.length - 1 - rank],
      ]);
    const { x, isLevel } = series;
    this.knots = isLevel ? [x[0]] : [...new Set([...Array.from(start.knots), ...nearEnds(x)])].sort((a, b) => a - b);
    this.terms = series.terms.map(
      (term, k) => new TermKnots(term, series.y, termKnots && [...termKnots[k], ...nearEnds(term.levels)]),
    );
    const residuals = residualsFrom(series, start);
    this.best = { line: start, residuals, loss: totalLoss(series, residuals), scale: measure.scale(residuals) };
    this.poolingResiduals = termKnots && residuals;
    this.proof = trivialProof(series.x.length);
    this.pooling = new Pooling(series);
    this.hinges = new Hinges(series);
  }

  get gap(): number {
    return Math.max(0, this.best.loss - this.proof.bound) / this.best.scale;
  }

  get isFinished(): boolean {
    return this.gap <= this.measure.searchTolerance || this.stalls > MOST_STALLED_ROUNDS;
  }

  /** Keeps a function if it is the best so far, and returns its residuals and loss. */
  offer(line: Polyline): { line: Polyline; residuals: Float64Array; loss: number } {
    const convex = makeConvex(this.series, line);
    const residuals = residualsFrom(this.series, convex);
    const loss = totalLoss(this.series, residuals);
    if (loss < this.best.loss) this.best = { line: convex, residuals, loss, scale: this.measure.scale(residuals) };
    return { line: convex, residuals, loss };
  }

  async round(): Promise<void> {
    this.expansion = Expansion.at(this.series, this.best);
    this.proof = recharged(this.proof, this.series);
    if (this.expansion) this.pooling = new Pooling({ ...this.series, ...this.expansion.model });
    const { task, series, pooling, knots } = this;
    const bases = this.terms.map(({ basis }) => basis);
    pooling.group(series.isLevel ? [...bases[0].knots, Infinity] : knots, this.poolingResiduals);
    const { variables } = pooling;
    const master = knotMaster(series, knots, variables);
    // Only a term in x itself is ever pooled.
    const zOf = (term: number, j: number): number => series.terms[term].z[variables[j].row];
    const places = series.isLevel ? variables : undefined;
    const extended = withTermRows(master, bases, { count: variables.length, zOf, places });
    const solver = this.expansion ? { ...task, backend: withUnitCurvature(task.backend) } : task;
    const point = await task.clock.time("master", () => solveMaster(extended, solver, this.absoluteGap));
    if (point) await task.clock.time("pricing", () => this.price(point, readTermSolutions(master, bases, point)));
    else this.stalls = Infinity;
  }

  private get absoluteGap(): number {
    return this.best.scale * this.measure.steeringTolerance * MASTER_GAP_SHARE * STALL_TIGHTENING ** this.stalls;
  }

  /** Improves both bounds from a master's solution, and chooses the next knots. */
  private price({ values, duals }: MasterPoint, solutions: readonly TermSolution[]): void {
    const { series, knots, pooling, terms } = this;
    const { x, linear, isLevel } = series;
    const coefficients = new Float64Array(coefficientCount(series));
    coefficients.set(duals.subarray(knots.length, knots.length + linear.width));
    terms.forEach((term, k) => term.write(solutions[k], coefficients));
    const line = isLevel
      ? { knots: [x[0], x[x.length - 1]], heights: [duals[0], duals[0]], coefficients }
      : { knots, heights: duals.subarray(0, knots.length), coefficients };
    const residuals = residualsFrom(series, line);
    const multipliers = pooling.spread(values, this.expansion?.modelResiduals(residuals) ?? residuals);
    // The terms are priced first, because `hinges.price` changes t, and the change would look like violations of their
    // constraints.
    const added = total(terms.map((term, k) => term.revise(solutions[k], multipliers, coefficients, this.absoluteGap)));
    const { entering, cost } = this.hinges.price(multipliers, knots);
    const proof = prove(series, { multipliers, cost, coefficients });
    if (proof.isFeasible && proof.bound > this.proof.bound) this.proof = proof;
    const isMoving = this.stepToward(line);
    this.poolingResiduals = this.best.residuals;
    const rayWeights = values.subarray(pooling.variables.length);
    if (entering.length + added + pooling.releaseCrossed(residuals) === 0) this.stalls += isMoving ? 0 : 1;
    else if (!isLevel) this.knots = [...this.knotsToKeep(line, rayWeights), ...entering].sort((a, b) => a - b);
  }

  /** Offers a master's function. Returns whether that was a Newton step which changes the next master. */
  private stepToward(line: Polyline): boolean {
    const { best, expansion, absoluteGap } = this;
    const proposal = this.offer(line);
    if (!expansion) return false;
    const length = expansion.lengthToward(proposal);
    if (length < 1) this.offer(lineBetween(best.line, proposal.line, length));
    return best.loss - this.best.loss > absoluteGap;
  }

  /**
   * Drops a knot whose ray weight exceeds its kink. By complementary slackness one of the two is zero, so the fit is
   * straight there. Each knot is dropped only once, which prevents cycling.
   */
  private knotsToKeep({ knots, heights }: Polyline, rayWeights: Float64Array): number[] {
    return Array.from(knots).filter((knot, k) => {
      if (k === 0 || k === knots.length - 1 || this.dropped.has(knot)) return true;
      const share = (knot - knots[k - 1]) / (knots[k + 1] - knots[k - 1]);
      if (heights[k - 1] + share * (heights[k + 1] - heights[k - 1]) - heights[k] >= rayWeights[k - 1]) return true;
      this.dropped.add(knot);
      return false;
    });
  }
}
