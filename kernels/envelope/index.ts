// The lower convex envelope kernel. Its host, src/estimators/methods/envelope/envelope.ts, documents these calls.
import { addressOf, Floats, floats, Ints } from "../memory";
import { parallel, thread, threadCount } from "../pool";
import { BlockSimplex } from "./block-simplex";
import { Level } from "./level";
import { LiftedTree } from "./lifted-tree";
import { NeighbourSearch } from "./neighbours";
import { PointTree } from "./point-tree";
import { Probe } from "./probe";
import { RayList } from "./ray-list";
import { RecentVertices } from "./recent";
import { LONGEST_RUN, Sweep } from "./sweep";

export { floats, ints, reset } from "../memory";
export { currentEpoch, endEpoch, faultRecord, serve, setThreads } from "../pool";

/** A point can cost n d³ operations. Runs are cut to about this many, so that the host soon gets its turn. */
const WORK_PER_RUN: f64 = 4e8;

/** What the tasks share. Helpers see no globals of the owner. */
class Envelope {
  /** The first is the whole envelope. */
  levels: Level[] = [];
  /** The one at work. */
  level: Level | null = null;
  isSifting: bool = false;

  constructor(
    public points: Floats,
    public heights: Floats,
    public tree: PointTree,
    public sweeps: StaticArray<Sweep>,
    /** The runs are the nodes of one level of the tree, from this one on. */
    public firstRun: i32,
    /** Each is a tolerance, an intercept and d slopes. */
    public queries: Floats,
    public answers: Ints,
  ) {}

  /**
   * The tasks count the trees of one level after another. A point that its last basis shows to be above the envelope can
   * hold up no other, so sifting leaves it out.
   */
  buildTree(task: i32): void {
    let level = this.levels[0];
    for (let k = 1; task >= level.trees.length; level = this.levels[k++]) task -= level.trees.length;
    const lifted = level.trees[task];
    const cell = level.trees.length + task;
    const simplex = this.sweeps[thread].simplex;
    let count = 0;
    for (let p = this.tree.begin[cell]; p < this.tree.end[cell]; p++) {
      const point = this.tree.order[p];
      if (!this.isSifting || !simplex.isAbove(point, level.bases, level.weights)) lifted.members[count++] = point;
    }
    lifted.build(count);
  }

  answer(query: i32): void {
    const start = query * (this.queries.length / this.answers.length);
    const plane = addressOf(this.queries, start + 1);
    this.answers[query] = this.sweeps[thread].probe.deepest(this.wholeTree, plane, this.queries[start]);
  }

  get wholeTree(): LiftedTree {
    return this.levels[0].trees[0];
  }
}

let envelope!: Envelope;
let rays!: RayList;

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
  const scores = floats(count);
  const sweeps = new StaticArray<Sweep>(threadCount);
  for (let k = 0; k < threadCount; k++) {
    // Keeps the threads' scratch space on different cache lines.
    floats(16);
    const simplex = new BlockSimplex(points, count, dimension, heights, slopeCosts, apex);
    const recent = new RecentVertices(points, dimension, heights);
    const nearest = new NeighbourSearch(tree, neighbourCount);
    sweeps[k] = new Sweep(tree, simplex, new Probe(dimension), recent, nearest, heights, scores, apex);
  }
  const runLength = min<f64>(LONGEST_RUN, WORK_PER_RUN / (f64(count) * f64(dimension * dimension * dimension)));
  envelope = new Envelope(points, heights, tree, sweeps, tree.firstCell(i32(runLength)), queries, answers);
  return envelope.firstRun;
}

export function addLevel(
  cellSize: i32,
  discount: f64,
  bases: Ints,
  weights: Floats,
  lowered: Floats,
  planes: Floats,
  neighbours: Ints,
): Level {
  const tree = envelope.tree;
  const heights = envelope.heights;
  const level = new Level(cellSize, discount, bases, weights, lowered, planes, neighbours);
  const cells = neighbours.length > 0 ? 0 : tree.firstCell(cellSize);
  level.trees = new StaticArray<LiftedTree>(cells);
  for (let k = 0; k < cells; k++) {
    const capacity = tree.end[cells + k] - tree.begin[cells + k];
    level.trees[k] = new LiftedTree(envelope.points, envelope.points.length / heights.length, heights, capacity);
  }
  envelope.levels.push(level);
  return level;
}

export function prepareRays(
  slopeCosts: Floats,
  apex: i32,
  shortfalls: Floats,
  minHeights: Floats,
  keys: Floats,
  cost: Floats,
  starts: Ints,
  rows: Ints,
  values: Floats,
): void {
  const points = envelope.points;
  rays = new RayList(
    points,
    envelope.heights,
    slopeCosts,
    apex,
    shortfalls,
    minHeights,
    keys,
    cost,
    starts,
    rows,
    values,
  );
}

export function takeRaysFrom(level: Level): void {
  rays.addLevel(level);
}

export function listRays(): i32 {
  return rays.list();
}

export function buildTrees(levelCount: i32, isSifting: bool): void {
  let trees = 0;
  for (let k = 0; k < levelCount; k++) trees += envelope.levels[k].trees.length;
  envelope.isSifting = isSifting;
  parallel<Envelope>(envelope, 0, trees, (shared, task) => shared.buildTree(task));
}

export function evaluate(level: Level, from: i32, to: i32): void {
  envelope.level = level;
  parallel<Envelope>(envelope, envelope.firstRun + from, envelope.firstRun + to, (shared, node) => {
    shared.sweeps[thread].run(node, changetype<Level>(shared.level), shared.levels[0]);
  });
}

export function evaluateApex(): void {
  envelope.sweeps[0].runApex(envelope.levels[0]);
}

export function answerQueries(count: i32): void {
  parallel<Envelope>(envelope, 0, count, (shared, query) => shared.answer(query));
}

export function approach(reach: f64, clearance: Floats): void {
  envelope.sweeps[0].probe.approach(envelope.wholeTree, addressOf(envelope.queries, 1), reach, clearance);
}
