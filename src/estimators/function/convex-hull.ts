// Takes points in any dimension, and tells whether another lies in their convex hull. It seeks a separating hyperplane
// of least norm, by the method of numeric/least-norm.ts.
import { LeastNorm } from "../../numeric/least-norm.js";
import { dot } from "../../numeric/vectors.js";

/** A point nearer to the hull than this share of the bounding box is in it. */
const ON_HULL = 1e-9;
/** The work of pruning interior points is counted in multiplications, not timed, so that it repeats exactly. */
const WORK_PER_SECOND = 2.5e8;
const WORK_PER_STEP = 150;
const MOST_SECONDS = 8;
/** Testing a point takes about d² steps. Pruning is skipped if testing all would take this multiple of the budget. */
const HOPELESS = 5;

type Points = readonly (readonly number[])[];

/** The convex hull of points in any dimension, as a membership test. */
export class ConvexHull {
  private readonly origin: number[];
  private readonly widths: number[];
  /** The members, scaled to the unit box, one after another. */
  private readonly members: number[] = [];
  private readonly query: Float64Array;
  private readonly solver: LeastNorm;
  private work = 0;

  /** The bounding box of `all` sets the scale. The hull starts as that of `members`. */
  constructor(all: Points, members = all) {
    const { lower, upper } = boundingBox(all);
    this.origin = lower;
    this.widths = upper.map((most, k) => most - lower[k] || Math.abs(most) || 1);
    this.query = new Float64Array(lower.length);
    this.solver = new LeastNorm(lower.length);
    for (const point of members) this.add(point);
  }

  /**
   * Some of the points, with the same hull. Trying the outermost first leaves few that are not vertices.
   * In many dimensions that takes long and gains little, so after about `seconds` the rest are kept untried.
   */
  static support(points: Points, seconds = Infinity): Points {
    const budget = WORK_PER_SECOND * Math.min(seconds, MOST_SECONDS);
    // Sorting the points is wasted where few of them could be tried.
    if (points.length * points[0].length ** 2 * WORK_PER_STEP > HOPELESS * budget) return points;
    const hull = new ConvexHull(points, []);
    const reach = points.map((point) => hull.scaled(point).reduce((total, value) => total + (value - 0.5) ** 2, 0));
    const outermostFirst = [...points.keys()].sort((a, b) => reach[b] - reach[a]).map((index) => points[index]);
    return outermostFirst.filter((point) => {
      if (hull.work > budget) return true;
      if (hull.contains(point)) return false;
      hull.add(point);
      return true;
    });
  }

  /** A point q is outside exactly when some ξ has ξᵀ(X_j − q) ≤ −1 for all j. The least such ξ has norm 1 / distance. */
  contains(point: ArrayLike<number>): boolean {
    this.scaled(point);
    const { point: normal } = this.solver;
    return !this.solver.solve(this.separate) || dot(normal, normal) * ON_HULL ** 2 > 1;
  }

  private readonly separate = (direction: Float64Array, normal: Float64Array): number => {
    const { members, query } = this;
    const dimension = query.length;
    let furthest = -Infinity;
    let found = 0;
    this.work += members.length + WORK_PER_STEP;
    for (let start = 0; start < members.length; start += dimension) {
      let along = 0;
      for (let k = 0; k < dimension; k++) along += direction[k] * (members[start + k] - query[k]);
      if (along <= furthest) continue;
      furthest = along;
      found = start;
    }
    // Any margin proves that the point is outside.
    if (furthest < -0.5) return 0;
    for (let k = 0; k < dimension; k++) normal[k] = members[found + k] - query[k];
    return furthest + 1;
  };

  private add(point: ArrayLike<number>): void {
    this.members.push(...this.scaled(point));
  }

  private scaled(point: ArrayLike<number>): Float64Array {
    const { query } = this;
    for (let k = 0; k < query.length; k++) query[k] = (point[k] - this.origin[k]) / this.widths[k];
    return query;
  }
}

export function boundingBox(points: Points): { lower: number[]; upper: number[] } {
  const [lower, upper] = [[...points[0]], [...points[0]]];
  for (const point of points) {
    for (let k = 0; k < lower.length; k++) {
      lower[k] = Math.min(lower[k], point[k]);
      upper[k] = Math.max(upper[k], point[k]);
    }
  }
  return { lower, upper };
}
