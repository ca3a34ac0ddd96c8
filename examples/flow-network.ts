// A multi-commodity flow on a grid: each commodity is a block, and the arcs' shared capacities link them.
import { type BlockPricer, dot, expr, Model, relation, sum, type Variable } from "hullfit";

interface Arc {
  readonly from: number;
  readonly to: number;
}

/** A grid of side × side nodes with arcs both ways. Traffic above an arc's capacity pays a toll. */
export function flowNetwork(side: number, commodities: number): { model: Model; pricers: Record<number, BlockPricer> } {
  // A low-discrepancy sequence: well spread, and the same on every run.
  const spread = (k: number, step: number, count: number): number => Math.floor(((k * step) % 1) * count);
  const nodes = side * side;
  const arcs: Arc[] = [];
  for (let from = 0; from < nodes; from++) {
    const neighbours = [...((from + 1) % side > 0 ? [from + 1] : []), ...(from + side < nodes ? [from + side] : [])];
    for (const to of neighbours) arcs.push({ from, to }, { from: to, to: from });
  }
  const lengths = arcs.map((_, a) => 10 + spread(a * a, 0.6180339887, 40));
  const capacity = Math.ceil((1.5 * commodities) / side);

  const model = new Model();
  const flow = model.variables("flow", [commodities, arcs.length], { lower: 0 });
  const excess = model.variables("excess", [arcs.length], { lower: 0 });
  const pricers: Record<number, BlockPricer> = {};
  for (let k = 0; k < commodities; k++) {
    const source = spread(k, 0.7548776662, nodes);
    const sink = (source + 1 + spread(k, 0.569840291, nodes - 1)) % nodes;
    const amount = 1 + (k % 9);
    const variables = arcs.map((_, a) => flow.at(k, a));
    const along = (end: keyof Arc, node: number): Variable[] => variables.filter((_, a) => arcs[a][end] === node);
    for (let node = 0; node < nodes; node++) {
      const supply = node === source ? amount : node === sink ? -amount : 0;
      model.constrain(relation`${sum(along("from", node))} - ${sum(along("to", node))} = ${supply}`, { block: k });
    }
    pricers[k] = (cost) => {
      const path = shortestPath(nodes, arcs, variables.map(cost), source, sink);
      return path && { point: path.map((a) => [variables[a], amount]) };
    };
  }
  const traffic = arcs.map((_, a) => sum(commodities, (k) => flow.at(k, a)));
  traffic.forEach((load, a) =>
    model.constrain(relation`${load} <= ${capacity} + ${excess.at(a)}`, { name: `capacity_${a}` }),
  );
  model.minimize(expr`${dot(lengths, traffic)} + 500 ${sum(excess)}`);
  return { model, pricers };
}

/** The arcs of a shortest path, by Bellman and Ford. Negative lengths are left to the LP solver. */
function shortestPath(
  nodes: number,
  arcs: Arc[],
  lengths: number[],
  source: number,
  sink: number,
): number[] | undefined {
  if (lengths.some((length) => length < 0)) return undefined;
  const distance = new Float64Array(nodes).fill(Infinity);
  const lastArc = new Int32Array(nodes);
  distance[source] = 0;
  for (let improved = true; improved;) {
    improved = false;
    for (const [a, { from, to }] of arcs.entries()) {
      if (distance[from] + lengths[a] >= distance[to]) continue;
      distance[to] = distance[from] + lengths[a];
      lastArc[to] = a;
      improved = true;
    }
  }
  const path: number[] = [];
  for (let node = sink; node !== source; node = arcs[lastArc[node]].from) path.push(lastArc[node]);
  return path;
}
