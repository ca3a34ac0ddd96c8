import type { Result, Solution } from "../backends/result.js";
import type { Expression, Relation } from "../model/algebra/expression.js";
import { type Criterion, heldAt } from "./goals.js";
import type { WorkingCopy } from "./working-copy.js";

/** Two values of a goal count as one if they differ by no more than this share of their size. */
const SAME = 1e-9;

/** A solve that gave no optimum, and so ends the search. */
export class Interrupted extends Error {
  constructor(readonly ending: { readonly status: Result["status"]; readonly message?: string }) {
    super(ending.status);
  }
}

/** Three ways to trace the front of two goals. Each optimizes the `free` goal under bounds on the `bounded` one, or a mix. */
export class FrontSearch {
  /** The points that are known to be on the front, from the best for the free goal to the best for the other. */
  readonly found: Solution[] = [];

  constructor(
    private readonly copy: WorkingCopy,
    private readonly free: Criterion,
    private readonly bounded: Criterion,
  ) {}

  /**
   * The corners of a convex, piecewise-linear front, by dichotomic search: between two points, minimize along the normal
   * of their chord. A point below the chord is new, and otherwise the chord is an edge.
   */
  async corners(): Promise<void> {
    const { found, free, bounded } = this;
    await this.findEnds();
    for (let k = 0; k + 1 < found.length;) {
      const point = await this.minimize(this.alongNormal(found[k], found[k + 1]), [], found[k]);
      const isBetween = isBetter(free, point, found[k + 1]) && isBetter(bounded, point, found[k]);
      if (isBetween && this.isBelowChord(point, found[k], found[k + 1])) found.splice(k + 1, 0, point);
      // A solver may return a point from the middle of an edge, which shows once both of its neighbours are known.
      else if (k > 0 && !this.isBelowChord(found[k], found[k - 1], found[k + 1])) found.splice(k, 1);
      else k++;
    }
  }

  /**
   * Every non-dominated pair of values, by the ε-constraint method, where the bounded goal moves in steps. A point takes
   * one solve, because the next one shows that nothing dominates it. Only a tie takes a second.
   */
  async everyValue(step: number): Promise<void> {
    const { found, free, bounded } = this;
    let point = await this.minimize(free.cost, []);
    const end = await this.minimize(bounded.cost, [], point);
    while (point.value(bounded.cost) > end.value(bounded.cost) + step / 2) {
      const next = await this.minimize(free.cost, [bounded.cost.le(point.value(bounded.cost) - step / 2)], end);
      if (next.value(bounded.cost) > point.value(bounded.cost) - step / 4) {
        const message = `The values of a goal are too large to tell steps of ${step} apart; ask for a number of points.`;
        throw new Interrupted({ status: "failure", message });
      }
      const isTie = !isBetter(free, point, next);
      if (!isTie) found.push(point);
      point = isTie ? await this.breakTie(next, free, bounded) : next;
    }
    found.push(point);
  }

  /** The two ends, and the points under evenly spaced bounds between them. A convex front has no ties there. */
  async sample(count: number, isConvex: boolean): Promise<void> {
    const { found, free, bounded } = this;
    await this.findEnds();
    if (found.length === 1) return;
    const end = found[1];
    const [from, to] = found.map((point) => point.value(bounded.cost));
    for (let k = 1; k < count - 1; k++) {
      const [bound, before] = [from + ((to - from) * k) / (count - 1), found[found.length - 2]];
      if (before.value(bounded.cost) <= bound) continue;
      const best = await this.minimize(free.cost, [bounded.cost.le(bound)], end);
      const point = isConvex ? best : await this.breakTie(best, free, bounded);
      if (!isBetter(bounded, end, point) || !isBetter(free, point, end)) return;
      if (isBetter(free, before, point)) found.splice(-1, 0, point);
      else found.splice(-2, 1, point);
    }
  }

  private async findEnds(): Promise<void> {
    const { found, free, bounded } = this;
    const first = await this.breakTie(await this.minimize(free.cost, []), free, bounded);
    found.push(first);
    const last = await this.breakTie(await this.minimize(bounded.cost, [], first), bounded, free);
    if (isBetter(bounded, last, first) && isBetter(free, first, last)) found.push(last);
  }

  /** The best point for `other` among those that are as good as this one for `held`. */
  private breakTie(point: Solution, held: Criterion, other: Criterion): Promise<Solution> {
    return this.minimize(other.cost, [held.cost.le(heldAt(point.value(held.cost), held))], point);
  }

  /** The mix of the goals that is the same at both points. Its larger weight is 1. */
  private alongNormal(left: Solution, right: Solution): Expression {
    const [a, b] = [this.free.cost, this.bounded.cost];
    const [run, drop] = [right.value(a) - left.value(a), left.value(b) - right.value(b)];
    return a.times(drop).plus(b.times(run)).dividedBy(Math.max(run, drop));
  }

  private isBelowChord(point: Solution, left: Solution, right: Solution): boolean {
    const [a, b] = [this.free.cost, this.bounded.cost];
    const [run, drop] = [right.value(a) - left.value(a), left.value(b) - right.value(b)];
    const depth = drop * (left.value(a) - point.value(a)) + run * (left.value(b) - point.value(b));
    return depth > drop * resolution(a, left, right) + run * resolution(b, left, right);
  }

  /** `known` meets the bounds, so with it a verdict of infeasibility is a failure. */
  private async minimize(cost: Expression, bounds: readonly Relation[], known?: Solution): Promise<Solution> {
    const { model } = this.copy;
    model.minimize(cost);
    const rows = bounds.map((bound) => model.constrain(bound, { name: "the bound on a goal" }));
    const result = await this.copy.solve(known);
    model.remove(rows);
    if (result.status === "optimal") return result;
    if (result.status === "failure") throw new Interrupted({ status: "failure", message: result.message });
    if (result.status !== "infeasible" || !known) throw new Interrupted({ status: result.status });
    throw new Interrupted({ status: "failure", message: "A bound on a goal shut out a plan that meets it." });
  }
}

function isBetter({ cost }: Criterion, point: Solution, other: Solution): boolean {
  return point.value(cost) < other.value(cost) - resolution(cost, point, other);
}

/** Whole values are exact. Others have round-off, which near zero is that of terms of size 1e-3. */
function resolution(cost: Expression, ...points: Solution[]): number {
  const values = points.map((point) => Math.abs(point.value(cost)));
  return values.every(Number.isInteger) ? SAME : SAME * Math.max(1e-3, ...values);
}
