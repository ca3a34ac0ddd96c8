// The lower convex envelope kernel. Its host, src/estimators/methods/envelope/envelope.ts, documents these calls.
import { addressOf, Floats, Ints } from "../memory";
import { parallel, thread, threadCount } from "../pool";
import { BlockSimplex } from "./block-simplex";
import { PointTree } from "./point-tree";
import { Facets, LONGEST_RUN, Sweep } from "./sweep";

export { floats, ints, reset } from "../memory";
export { currentEpoch, endEpoch, faultRecord, serve, setThreads } from "../pool";

/** A point can cost n d³ operations. Runs are cut to about this many, so that the host soon gets its turn. */
const WORK_PER_RUN: f64 = 4e8;

/** What the tasks share. Helpers see no globals of the owner. */
class Envelope {
  facets: Facets | null = null;

  constructor(
    public tree: PointTree,
    public sweeps: StaticArray<Sweep>,
    /** The runs are the nodes of one level of the tree, from this one on. */
    public firstRun: i32,
    /** Each is a tolerance, an intercept and d slopes. */
    public queries: Floats,
    public answers: Ints,
  ) {}

  answer(query: i32): void {
    const start = query * (this.queries.length / this.answers.length);
    this.answers[query] = this.sweeps[thread].probe.deepest(1, addressOf(this.queries, start + 1), this.queries[start]);
  }
}

let envelope!: Envelope;

export function prepare(
  points: Floats,
  heights: Floats,
  slopeCosts: Floats,
  apex: i32,
  queries: Floats,
  answers: Ints,
  neighbourCount: i32,
): i32 {
  const count = heights.length;
  const dimension = points.length / count;
  const tree = new PointTree(points, count, dimension);
  const sweeps = new StaticArray<Sweep>(threadCount);
  for (let k = 0; k < threadCount; k++) {
    const simplex = new BlockSimplex(points, count, dimension, heights, slopeCosts, apex);
    sweeps[k] = new Sweep(tree, simplex, count, dimension + 1, apex, neighbourCount);
  }
  const runLength = min<f64>(LONGEST_RUN, WORK_PER_RUN / (f64(count) * f64(dimension * dimension * dimension)));
  envelope = new Envelope(tree, sweeps, tree.firstCell(i32(runLength)), queries, answers);
  return envelope.firstRun;
}

export function facets(cellSize: i32, bases: Ints, weights: Floats, planes: Floats, neighbours: Ints): Facets {
  return new Facets(cellSize, bases, weights, planes, neighbours);
}

export function setHeights(heights: Floats): void {
  envelope.tree.setHeights(heights);
}

export function evaluate(facets: Facets, from: i32, to: i32): void {
  envelope.facets = facets;
  parallel<Envelope>(envelope, envelope.firstRun + from, envelope.firstRun + to, (shared, node) => {
    shared.sweeps[thread].run(node, changetype<Facets>(shared.facets));
  });
}

export function evaluateApex(facets: Facets): void {
  envelope.sweeps[0].runApex(facets);
}

export function answerQueries(count: i32): void {
  parallel<Envelope>(envelope, 0, count, (shared, query) => shared.answer(query));
}

export function approach(reach: f64, clearance: Floats): void {
  envelope.sweeps[0].probe.approach(1, addressOf(envelope.queries, 1), reach, clearance);
}
