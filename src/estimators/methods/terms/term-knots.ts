// Row generation for one term. It takes a master's multipliers, and gives the knots that the next master should have.
// See "Terms" in docs/internals/algorithm.md.
import { roughQuantile } from "../../../numeric/sizes.js";
import { curveHeight, knotBefore } from "../../problem/curve.js";
import { levelHeights, type ShapedTerm } from "../../problem/term.js";
import { negligibleViolation } from "../../proof/dual-bound.js";
import { termGains } from "../../proof/term-gains.js";
import { firstLimit, KnotBasis, type TermSolution } from "./basis.js";

/** A term with no more levels than this has them all as knots from the start. */
const FEW_LEVELS = 16;
/** Another starts with so many intervals. */
const FIRST_INTERVALS = 8;
/** Hinges that differ by less than this share of their height are not both held: a master could not order their slopes. */
const SAME_HINGE = 1e-9;

/** The knots of a term that a master has rows for. They are levels, and change as the master's t is priced. */
export class TermKnots {
  basis: KnotBasis;
  private readonly anchor: number;
  private readonly dropped = new Set<number>();

  /** `start` may be the knots of a fit to some of the observations. */
  constructor(
    readonly term: ShapedTerm,
    y: Float64Array,
    start: readonly number[] = firstKnots(term),
  ) {
    const { z } = term;
    this.anchor = roughQuantile(z.length, (i) => z[i], 0.5);
    this.basis = this.basisOn(start, firstLimit(y));
  }

  /** Writes a master's function into the coefficients. */
  write({ heights }: TermSolution, coefficients: Float64Array): void {
    const { term, basis } = this;
    const { levels } = term;
    const target = levelHeights(term, coefficients);
    const curve = basis.curveOf(heights);
    const [knots, shaped] = [basis.knots, basis.knots.map((knot) => curveHeight(curve, term, knot))];
    for (let k = 0, j = 0; k < knots.length; k++) {
      const isLast = k === knots.length - 1;
      const slope = basis.isStepped || isLast ? 0 : (shaped[k + 1] - shaped[k]) / (knots[k + 1] - knots[k]);
      for (; j < levels.length && (isLast || levels[j] < knots[k + 1]); j++) {
        target[j] = shaped[k] + slope * (levels[j] - knots[k]);
      }
    }
  }

  /**
   * Adds the knots whose rays are violated enough to lower the bound by more than `cost`, drops unused knots, and
   * raises a limit that binds. Returns the number of additions and raises.
   */
  revise(
    solution: TermSolution,
    multipliers: Float64Array,
    coefficients: Float64Array,
    absoluteGap: number,
    cost = absoluteGap,
  ): number {
    const { term, basis } = this;
    const gains = termGains(term, multipliers);
    const entering = this.bestKnots(gains, negligibleViolation(term, coefficients, cost));
    const kept = entering.length > 0 ? this.knotsToKeep(solution, gains) : basis.knots;
    this.basis = this.basisOn([...kept, ...entering], basis.nextLimit(solution, absoluteGap));
    const held = new Set(basis.knots);
    return this.basis.knots.filter((knot) => !held.has(knot)).length + Number(this.basis.limit > basis.limit);
  }

  /**
   * A violation at an existing knot is only the master's error, so a new knot must be violated by more. Each interval
   * offers its most violated level, and the levels halfway from there to its ends if they are violated too, which saves
   * rounds.
   */
  private bestKnots(gains: Float64Array, negligible: number): number[] {
    const { levels } = this.term;
    const starts = this.basis.knots.map((knot) => knotBefore(levels, knot));
    const least = starts.reduce((most, j) => Math.max(most, gains[j]), negligible);
    return starts.flatMap((from, k) => {
      const to = starts.at(k + 1) ?? levels.length;
      let best = from;
      for (let j = from + 1; j < to; j++) if (gains[j] > gains[best]) best = j;
      const offered = new Set([best, (from + best) >> 1, (best + to) >> 1]);
      return [...offered].filter((j) => gains[j] > least).map((j) => levels[j]);
    });
  }

  /**
   * Drops a knot whose ray's weight exceeds its step or kink, as there is then none. Between close knots every kink is
   * shallow, so they are also compared for the ray that rises by 1, whose weight is minus its gain. Dropping a knot only
   * once prevents cycling.
   */
  private knotsToKeep({ heights, rayWeights }: TermSolution, gains: Float64Array): number[] {
    const { knots, isStepped } = this.basis;
    return knots.filter((knot, k) => {
      if (k === 0 || (k === knots.length - 1 && !isStepped) || this.dropped.has(knot)) return true;
      const kink = this.basis.kinkAt(k, heights);
      const gain = gains[knotBefore(this.term.levels, knot)];
      if (kink >= rayWeights[k - 1] || kink * rayWeights[k - 1] >= gain ** 2) return true;
      this.dropped.add(knot);
      return false;
    });
  }

  /** A monotone term needs only steps, and they take half as many rows and entries as ramps between levels would. */
  private basisOn(knots: readonly number[], limit: number): KnotBasis {
    const { term } = this;
    const sorted = [...new Set([term.levels[0], ...knots])].sort((a, b) => a - b);
    const isStepped = term.curvature === 0;
    return new KnotBasis(term, isStepped ? sorted : distinctHinges(term, sorted), isStepped, this.anchor, limit);
  }
}

/** The first and last levels, and those of the increasing knots whose hinges differ from their neighbours'. */
function distinctHinges({ levels, curvature, direction }: ShapedTerm, knots: readonly number[]): number[] {
  const [first, last] = [levels[0], levels[levels.length - 1]];
  const kept = [first];
  for (const knot of knots) {
    const height = Math.min(
      direction === -curvature ? Infinity : last - knot,
      direction === curvature ? Infinity : knot - first,
    );
    if (Math.min(knot - kept[kept.length - 1], last - knot) > SAME_HINGE * height) kept.push(knot);
  }
  return last > first ? [...kept, last] : kept;
}

function firstKnots({ levels }: ShapedTerm): number[] {
  if (levels.length <= FEW_LEVELS) return Array.from(levels);
  return Array.from({ length: FIRST_INTERVALS }, (_, k) => levels[Math.floor((k * levels.length) / FIRST_INTERVALS)]);
}
