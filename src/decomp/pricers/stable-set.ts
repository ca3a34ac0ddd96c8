import type { Clock } from "../../numeric/clock.js";
import type { Selection } from "./knapsack.js";

/** How many vertices a search may look at once it has a set that is good enough, and in any case. */
const QUICK_WORK = 2e4;
const MOST_WORK = 5e6;
const NEGLIGIBLE = 1e-13;

/** For each vertex, a bit for each of its neighbours. */
export type Graph = readonly Int32Array[];

export function emptyGraph(size: number): Graph {
  return Array.from({ length: size }, () => new Int32Array((size + 31) >> 5));
}

export function connect(graph: Graph, u: number, v: number): void {
  graph[u][v >> 5] |= 1 << v;
  graph[v][u >> 5] |= 1 << u;
}

export function areAdjacent(graph: Graph, u: number, v: number): boolean {
  return (graph[u][v >> 5] & (1 << v)) !== 0;
}

/**
 * The most profitable set of the given vertices, whose profits are positive, in which no two are adjacent. A branch
 * and bound that begins greedily, and may end early with a set whose profit is above `enough`.
 */
export function solveStableSet(
  graph: Graph,
  vertices: number[],
  profits: Float64Array,
  enough: number,
  clock: Pick<Clock, "expired">,
): Selection<number> {
  let best = { chosen: [] as number[], profit: 0 };
  let work = 0;
  const path: number[] = [];

  /** Returns false if it was cut short. */
  function search(candidates: number[], profit: number): boolean {
    if (profit > best.profit) best = { chosen: [...path], profit };
    if (candidates.length === 0) return true;
    work += candidates.length;
    if (work > QUICK_WORK && (best.profit > enough || work > MOST_WORK || clock.expired)) return false;
    const { order, bounds } = coverByCliques(graph, candidates, profits);
    for (let k = order.length - 1; k >= 0 && profit + bounds[k] > best.profit * (1 + NEGLIGIBLE); k--) {
      const vertex = order[k];
      const compatible: number[] = [];
      for (let i = 0; i < k; i++) if (!areAdjacent(graph, vertex, order[i])) compatible.push(order[i]);
      path.push(vertex);
      const isComplete = search(compatible, profit + profits[vertex]);
      path.pop();
      if (!isComplete) return false;
    }
    return true;
  }

  const byProfit = vertices.toSorted((u, v) => profits[u] - profits[v]);
  const isComplete = search(byProfit, 0);
  const bound = isComplete ? best.profit : (coverByCliques(graph, byProfit, profits).bounds.at(-1) ?? 0);
  return { chosen: best.chosen, bound };
}

/**
 * Pays off the vertices' profits with cliques, of which a stable set can use one vertex each. Vertices are listed as
 * they are paid off, so no stable set among the first k + 1 of them has a profit above `bounds[k]`.
 */
function coverByCliques(
  graph: Graph,
  vertices: readonly number[],
  profits: Float64Array,
): { order: number[]; bounds: number[] } {
  const open = vertices.slice();
  const owed = open.map((vertex) => profits[vertex]);
  const common = new Int32Array(graph[0].length);
  const order: number[] = [];
  const bounds: number[] = [];
  const clique: number[] = [];
  for (let paid = 0, count = open.length; count > 0;) {
    common.fill(-1);
    clique.length = 0;
    let payment = Infinity;
    for (let k = 0; k < count; k++) {
      if ((common[open[k] >> 5] & (1 << open[k])) === 0) continue;
      const neighbours = graph[open[k]];
      for (let word = 0; word < common.length; word++) common[word] &= neighbours[word];
      clique.push(k);
      payment = Math.min(payment, owed[k]);
    }
    paid += payment;
    for (const k of clique) owed[k] -= payment;
    let left = 0;
    for (let k = 0; k < count; k++) {
      if (owed[k] > 0) {
        open[left] = open[k];
        owed[left++] = owed[k];
      } else {
        order.push(open[k]);
        bounds.push(paid);
      }
    }
    count = left;
  }
  return { order, bounds };
}
