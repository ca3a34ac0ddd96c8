import type { Clock } from "../../numeric/clock.js";
import { List } from "../../numeric/list.js";

/** A gain below this share of all profits is round-off, and not worth a search. */
const NEGLIGIBLE = 1e-13;
/** How many packings a search may visit once it has one that is good enough, and in any case. */
const QUICK_WORK = 2e4;
const MOST_WORK = 5e6;
/** The space of a search with more work than this is not kept for the next. */
const KEPT_WORK = 2e5;
/** How many packings it may hold at once. Weights of many digits double their number with each item. */
const MOST_PACKINGS = 2 ** 17;

/** Profits and weights are positive. */
export interface Item {
  readonly profit: number;
  readonly weight: number;
}

export interface Selection<Chosen> {
  readonly chosen: Chosen[];
  /** No selection has a larger profit. It is that of `chosen`, unless the search ended early. */
  readonly bound: number;
}

/**
 * The most profitable items that fit, by dynamic programming over an expanding core (Pisinger, 1997). From the greedy
 * packing it tries to add or remove one item at a time, those nearest to the greedy cut first. Weights need not be
 * whole or small. It may end early, with a profit above `enough` or with its work or time used up. It reorders `items`.
 */
export function solveKnapsack<Chosen extends Item>(
  items: Chosen[],
  capacity: number,
  enough: number,
  clock: Pick<Clock, "expired">,
): Selection<Chosen> {
  items.sort((a, b) => b.profit * a.weight - a.profit * b.weight);
  let cut = 0;
  let room = capacity;
  let profit = 0;
  for (; cut < items.length && items[cut].weight <= room; cut++) {
    room -= items[cut].weight;
    profit += items[cut].profit;
  }
  if (cut === items.length) return { chosen: items, bound: profit };

  const density = (k: number): number => (k < 0 ? Infinity : k < items.length ? items[k].profit / items[k].weight : 0);
  const relaxed = profit + room * density(cut);
  const lightestFrom = items.map(({ weight }) => weight).concat(Infinity);
  for (let k = items.length - 1; k >= cut; k--) lightestFrom[k] = Math.min(lightestFrom[k], lightestFrom[k + 1]);

  packings.reset(room, profit, NEGLIGIBLE * relaxed);
  let below = cut - 1;
  let above = cut;
  let bound: number | undefined;
  while (packings.count > 0 && (below >= 0 || above < items.length)) {
    const isSpent = packings.best > enough || packings.work > MOST_WORK || packings.count > MOST_PACKINGS;
    if (packings.work > QUICK_WORK && (isSpent || clock.expired)) {
      bound = relaxed;
      break;
    }
    const sign = above < items.length && (below < 0 || above - cut < cut - below) ? 1 : -1;
    const k = sign > 0 ? above++ : below--;
    const { weight, profit: gain } = items[k];
    if (!packings.mayWin(relaxed + sign * (gain - weight * density(cut)))) continue;
    // Once nothing more can be removed, a packing without room for the lightest item is final.
    const leastRoom = below < 0 ? lightestFrom[above] : -Infinity;
    packings.vary(k, sign * weight, sign * gain, density(above), density(below), leastRoom);
  }
  const changed = packings.changesOfBest();
  bound ??= packings.best;
  if (packings.work > KEPT_WORK) packings = new Packings();
  return { chosen: items.filter((_, k) => k < cut !== changed.has(k)), bound };
}

/** The packings that no other dominates and that can still win, by decreasing room and increasing profit. */
class Packings {
  count = 0;
  work = 0;
  best = 0;
  private bestTrail = -1;
  private margin = 0;
  /** For each packing its room, its profit, and the last entry of its trail of changes. */
  private current = new Float64Array(3);
  private next = new Float64Array(0);
  /** For each change its item, and the entry before it. */
  private readonly trails = new List(Int32Array);

  reset(room: number, profit: number, margin: number): void {
    if (this.current.length < 3) this.current = new Float64Array(3);
    this.current.set([room, profit, -1]);
    this.count = 1;
    this.work = this.trails.length = 0;
    this.best = profit;
    this.bestTrail = -1;
    this.margin = margin;
  }

  mayWin(profit: number): boolean {
    return profit > this.best + this.margin;
  }

  /** Merges the packings with themselves after a change. Room can still be filled, or made, at the given rates. */
  vary(item: number, weight: number, profit: number, fillRate: number, shedRate: number, leastRoom: number): void {
    const end = 3 * this.count;
    if (this.next.length < 2 * end) this.next = new Float64Array(4 * end);
    const { current, next, trails } = this;
    let filled = 0;
    let richest = -Infinity;
    for (let kept = 0, changed = 0; kept < end || changed < end;) {
      const isChanged = kept === end || (changed < end && current[changed] - weight > current[kept]);
      const from = isChanged ? changed : kept;
      if (isChanged) changed += 3;
      else kept += 3;
      const worth = isChanged ? current[from + 1] + profit : current[from + 1];
      if (worth <= richest) continue;
      richest = worth;
      const room = isChanged ? current[from] - weight : current[from];
      if (!this.mayWin(worth + room * (room < 0 ? shedRate : room < leastRoom ? 0 : fillRate))) continue;
      let trail = current[from + 2];
      if (isChanged) {
        trails.push(item);
        trails.push(trail);
        trail = trails.length - 2;
      }
      if (room >= 0 && worth > this.best) {
        this.best = worth;
        this.bestTrail = trail;
      }
      if (room < leastRoom) continue;
      next[filled++] = room;
      next[filled++] = worth;
      next[filled++] = trail;
    }
    this.work += this.count;
    this.count = filled / 3;
    this.current = next;
    this.next = current;
  }

  changesOfBest(): Set<number> {
    const changed = new Set<number>();
    for (let at = this.bestTrail; at >= 0; at = this.trails.data[at + 1]) changed.add(this.trails.data[at]);
    return changed;
  }
}

/** Pricing solves millions of small knapsacks, so they share their work space. */
let packings = new Packings();
