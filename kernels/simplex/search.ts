import { maxNorm } from "../interior/vectors";
import { Floats, Ints } from "../memory";
import { optimize, Verdict } from "./optimize";
import { Tableau } from "./tableau";

/** So small that even a big-M lets nothing through. */
const INTEGRALITY = 1e-9;
/** Below this share of its terms, a sum is round-off. */
const ROUND_OFF = 1e-11;
/** A branch that can gain less than this share of the best cost is closed. */
const TIE = 1e-11;
const MOST_DEPTH = 500;

/**
 * A plain depth-first branch and bound. Each branch is closed by a bound or a contradiction that is computed from the
 * rows themselves, so an inexact tableau can weaken the result but not falsify it.
 */
export class Search {
  /** The least bound of the branches that were closed or given up. */
  least: f64 = Infinity;
  private nodes: i32 = 0;

  /** `best` is the best point so far, which costs `value`. Once that is below the target, the lesser limit applies. */
  constructor(
    private tableau: Tableau,
    private integer: Ints,
    private best: Floats,
    public value: f64,
    private target: f64,
    private quickNodes: i32,
    private mostNodes: i32,
  ) {}

  explore(inherited: f64, depth: i32): void {
    const tableau = this.tableau;
    const isSpent = this.nodes++ > (this.value < this.target ? this.quickNodes : this.mostNodes) || depth > MOST_DEPTH;
    const verdict = isSpent || !this.mayImprove(inherited) ? Verdict.Undecided : optimize(tableau);
    if (verdict == Verdict.Infeasible && isContradiction(tableau)) return;
    const bound = verdict == Verdict.Optimal ? max(inherited, lagrangian(tableau, tableau.duals, 1, 1)) : inherited;
    const isOpen = verdict == Verdict.Optimal && this.mayImprove(bound);
    const j = isOpen ? this.mostFractional() : -1;
    if (j < 0) {
      if (isOpen) this.offer();
      this.least = min(this.least, bound);
      return;
    }
    const lower = tableau.lower[j];
    const upper = tableau.upper[j];
    const below = floor(tableau.values[j]);
    const isUpFirst = tableau.values[j] - below >= 0.5;
    for (let child = 0; child < 2; child++) {
      const isUp = isUpFirst == (child == 0);
      tableau.lower[j] = isUp ? below + 1 : lower;
      tableau.upper[j] = isUp ? upper : below;
      this.explore(bound, depth + 1);
    }
    tableau.lower[j] = lower;
    tableau.upper[j] = upper;
  }

  private mayImprove(bound: f64): bool {
    return this.value == Infinity || bound < this.value - TIE * (1 + abs(this.value));
  }

  private mostFractional(): i32 {
    const tableau = this.tableau;
    let best = -1;
    for (let r = 0, most = INTEGRALITY; r < tableau.size; r++) {
      const j = tableau.basis[r];
      const value = min(max(tableau.values[j], tableau.lower[j]), tableau.upper[j]);
      if (!this.integer[j] || abs(value - nearest(value)) <= most) continue;
      best = j;
      most = abs(value - nearest(value));
    }
    return best;
  }

  private offer(): void {
    const tableau = this.tableau;
    let value: f64 = 0;
    for (let j = 0; j < tableau.count; j++) value += tableau.cost[j] * tableau.values[j];
    if (value >= this.value) return;
    this.value = value;
    for (let j = 0; j < tableau.count; j++) this.best[j] = tableau.values[j];
  }
}

/** The least of costWeight × cost − sign × multipliersᵀ rows within the bounds, less what rounding may have added. */
function lagrangian(tableau: Tableau, multipliers: Floats, sign: f64, costWeight: f64): f64 {
  const largest = maxNorm(multipliers);
  let least: f64 = 0;
  let size: f64 = 0;
  for (let j = 0; j < tableau.count; j++) {
    const rate = costWeight * tableau.cost[j] - sign * tableau.timesColumn(multipliers, j);
    const end = rate > 0 ? tableau.lower[j] : tableau.upper[j];
    if (rate == 0 || (!isFinite(end) && abs(rate) <= ROUND_OFF * (largest + abs(costWeight * tableau.cost[j]))))
      continue;
    least += rate * end;
    size += abs(rate * end);
  }
  return costWeight == 0 ? least - ROUND_OFF * size : least;
}

function isContradiction(tableau: Tableau): bool {
  return lagrangian(tableau, tableau.inverseRow, 1, 0) > 0 || lagrangian(tableau, tableau.inverseRow, -1, 0) > 0;
}
