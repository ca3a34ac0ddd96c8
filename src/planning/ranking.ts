import type { Solution } from "../backends/result.js";
import { SolverError } from "../errors.js";
import { type Expression, type Relation, sum, type Variable } from "../model/algebra/expression.js";
import { senseSign } from "../model/algebra/objective.js";
import { holds } from "../model/logic/disjunctions.js";
import type { BoundPair } from "../model/store.js";
import type { WorkingCopy } from "./working-copy.js";

/*
 * The best solutions in order, by binary partition (Hamacher and Queyranne, 1985). The points are divided into regions, and
 * each region's best has been listed. The next in the list is the best of their runners-up. Its region is then split on a
 * variable in which its two best differ. So a solve has one no-good cut, however long the list is.
 */

interface Region {
  /** The ranges to which it narrows some of the variables. */
  readonly ranges: ReadonlyMap<Variable, BoundPair>;
  readonly best: Solution;
  /** Absent until the region is the most promising. */
  readonly runnerUp?: Solution;
  /** The cost of the runner-up, or until that is known a lower bound on it. */
  readonly cost: number;
}

/** Lists the solutions of a working copy that differ in some of its integer variables. */
export class Ranking {
  /** The most promising comes last. */
  private regions: Region[] | undefined;

  constructor(
    private readonly copy: WorkingCopy,
    private readonly variables: readonly Variable[],
  ) {}

  /** The next solution, or why there is none. */
  async next(): Promise<Solution | "complete" | "limit"> {
    if (!this.regions) {
      this.regions = [];
      const best = await this.solveWith([]);
      if (typeof best === "object" && this.variables.length > 0) {
        this.add({ ranges: new Map(), best, cost: this.costOf(best) });
      }
      return best;
    }
    for (let region = this.regions.pop(); region; region = this.regions.pop()) {
      const { ranges, best } = region;
      if (region.runnerUp) return this.split(region, region.runnerUp);
      const narrowed = Array.from(ranges, ([x, [lower, upper]]) => x.between(lower, upper));
      const cut = sum(this.variables, (x) => distance(x, Math.round(best.value(x)), rangeOf(x, region))).ge(1);
      const runnerUp = await this.solveWith([...narrowed, cut]);
      if (runnerUp === "limit") return runnerUp;
      if (runnerUp !== "complete") this.add({ ranges, best, runnerUp, cost: this.costOf(runnerUp) });
    }
    return "complete";
  }

  private split(region: Region, runnerUp: Solution): Solution {
    const { ranges, best, cost } = region;
    const x = this.variables.find((own) => Math.abs(best.value(own) - runnerUp.value(own)) > 0.5);
    if (!x)
      throw new SolverError("A plan came back although it was cut off; its integers are too large to tell apart.");
    const [low, high] = best.value(x) < runnerUp.value(x) ? [best, runnerUp] : [runnerUp, best];
    const [[lower, upper], value] = [rangeOf(x, region), Math.round(low.value(x))];
    this.add({ ranges: new Map(ranges).set(x, [Math.min(lower, value), value]), best: low, cost });
    this.add({ ranges: new Map(ranges).set(x, [value + 1, Math.max(upper, value + 1)]), best: high, cost });
    return runnerUp;
  }

  /** Among equals the newest comes first, so a runner-up that ties with its bound is listed without another solve. */
  private add(region: Region): void {
    this.regions?.splice(this.regions.findLastIndex(({ cost }) => cost >= region.cost) + 1, 0, region);
  }

  private costOf({ objective }: Solution): number {
    return senseSign(this.copy.model.store.objective.sense) * objective;
  }

  private async solveWith(comparisons: readonly Relation[]): Promise<Solution | "complete" | "limit"> {
    const { model } = this.copy;
    const rows = comparisons.map((comparison) => model.constrain(comparison));
    const result = await this.copy.solve();
    model.remove(rows);
    if (result.status === "failure") throw new SolverError(result.message);
    if (result.status === "unbounded") throw new SolverError("The model is unbounded, so no plan is the best.");
    return result.status === "optimal" ? result : result.status === "limit" ? "limit" : "complete";
  }
}

function rangeOf(x: Variable, { ranges }: Region): BoundPair {
  return ranges.get(x) ?? (x.semicontinuous ? [Math.min(0, x.lower), Math.max(0, x.upper)] : [x.lower, x.upper]);
}

/** It can be at least 1 where x has another value, and is otherwise 0. Only a value inside the range needs binaries. */
function distance(x: Variable, value: number, [lower, upper]: BoundPair): Expression {
  if (value - 1 < lower) return x.minus(value);
  if (value + 1 > upper) return x.negated().plus(value);
  return holds(x.le(value - 1), "solutions").plus(holds(x.ge(value + 1), "solutions"));
}
