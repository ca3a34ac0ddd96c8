import { dot, indicesWhere } from "../../numeric/vectors.js";
import { type Item, solveKnapsack } from "./knapsack.js";
import { loosened, type QuickPricer, type Subtask } from "./pricer.js";
import { areAdjacent, type Graph, solveStableSet } from "./stable-set.js";

/* Pricers over bounded integers that need no backend. */

/** The share of a row's terms by which it may be exceeded, so that 0.1 + 0.2 fits into 0.3. */
export const CAPACITY_SLACK = 1e-12;

const MOST_COMPANIONS = 8;

/** So many steps of one variable away from where it weighs least. */
interface Steps extends Item {
  readonly column: number;
  readonly change: number;
}

/** For the one row Σ weights × x ≤ capacity. Weights may have any sign. */
export function knapsackPricer(weights: Float64Array, capacity: number): QuickPricer {
  return ({ objective: { reducedCosts }, box: { lower, upper }, target, clock }) => {
    const values = new Float64Array(reducedCosts.length);
    let room = capacity;
    let size = Math.abs(capacity);
    for (let j = 0; j < reducedCosts.length; j++) {
      values[j] = weights[j] < 0 || (weights[j] === 0 && reducedCosts[j] < 0) ? upper[j] : lower[j];
      room -= weights[j] * values[j];
      size += Math.abs(weights[j] * values[j]);
    }
    room += CAPACITY_SLACK * size;
    if (room < 0) return { kind: "infeasible" };

    const items: Steps[] = [];
    for (let column = 0; column < reducedCosts.length; column++) {
      const sign = Math.sign(weights[column]);
      const profit = -sign * reducedCosts[column];
      if (!(profit > 0)) continue;
      const weight = sign * weights[column];
      // Any number of steps is a sum of some of 1, 2, 4, … and a remainder.
      let left = Math.min(upper[column] - lower[column], Math.floor(room / weight));
      for (let steps = 1; left > 0; left -= steps, steps = Math.min(2 * steps, left)) {
        items.push({ profit: steps * profit, weight: steps * weight, column, change: sign * steps });
      }
    }
    const start = dot(reducedCosts, values);
    const { chosen, bound } = solveKnapsack(items, room, start - loosened(target), clock);
    for (const { column, change } of chosen) values[column] += change;
    return { kind: "point", values, least: start - bound };
  };
}

/** For binary variables of which no two adjacent ones may both be 1. Those without neighbours may have any bounds. */
export function stableSetPricer(graph: Graph): QuickPricer {
  const isLoose = graph.map((neighbours) => neighbours.every((bits) => bits === 0));
  return ({ objective: { reducedCosts }, box: { lower, upper }, target, clock }) => {
    const values = reducedCosts.map((reduced, j) => (isLoose[j] && reduced < 0 ? upper[j] : lower[j]));
    const vertices = [...reducedCosts.keys()].filter((j) => !isLoose[j]);
    const forced = vertices.filter((j) => lower[j] === 1);
    const isAllowed = (j: number): boolean => !forced.some((other) => areAdjacent(graph, j, other));
    if (!forced.every(isAllowed)) return { kind: "infeasible" };

    const start = dot(reducedCosts, values);
    const free = vertices.filter((j) => reducedCosts[j] < 0 && lower[j] < upper[j] && isAllowed(j));
    const profits = reducedCosts.map((reduced) => -reduced);
    const { chosen, bound } = solveStableSet(graph, free, profits, start - loosened(target), clock);
    for (const j of chosen) values[j] = 1;
    return { kind: "point", values, least: start - bound };
  };
}

/** The better of two pricers, for a binary variable at 0 and at 1. */
export function withSetup(column: number, off: QuickPricer, on: QuickPricer): QuickPricer {
  return (subtask) => {
    const { box, objective } = subtask;
    if (box.lower[column] === box.upper[column]) return (box.lower[column] === 0 ? off : on)(subtask);
    const [first, second] = [off(subtask), on(subtask)];
    if (first.kind !== "point" || second.kind !== "point") return first.kind === "point" ? first : second;
    const { values } =
      dot(objective.reducedCosts, second.values) < dot(objective.reducedCosts, first.values) ? second : first;
    return { kind: "point", values, least: Math.min(first.least, second.least) };
  };
}

/**
 * Points that leave alone the variables which made the earlier ones pay, such as bins of other items. A master needs
 * such sets of columns to change its solution, and would otherwise take a round for each.
 */
export function companionsBy(
  pricer: QuickPricer,
): (subtask: Subtask, point: Float64Array, count: number) => Float64Array[] {
  return ({ objective, box: { lower, upper }, clock }, first, count) => {
    const points: Float64Array[] = [];
    const box = { lower, upper: count > 0 ? upper.slice() : upper };
    for (let point = first; points.length < Math.min(count, MOST_COMPANIONS); points.push(point)) {
      const paying = indicesWhere(point.length, (j) => point[j] > lower[j] && objective.reducedCosts[j] < 0);
      for (const j of paying) box.upper[j] = lower[j];
      const next = paying.length > 0 ? pricer({ objective, box, target: Infinity, asProof: false, clock }) : undefined;
      if (next?.kind !== "point") break;
      point = next.values;
    }
    return points;
  };
}
