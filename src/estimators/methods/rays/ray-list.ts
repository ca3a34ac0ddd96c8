import type { ColumnSet } from "../../../decomp/loop/roles.js";
import type { Envelope, Facets } from "../envelope/envelope.js";

/** Smaller weights in a convex combination are round-off. */
const LEAST_WEIGHT = 1e-13;
/** How exactly a ray must write its site as a combination of others, in standardized coordinates. */
const BLOCK_TOLERANCE = 2e-10;
/** A site this close to the envelope, relative to its height, is on it. */
const ON_ENVELOPE = 1e-13;

/** Collects the rays of an envelope as columns, each labelled by a key that packs its site with its supports. */
export class RayList {
  private readonly keys: number[] = [];
  private readonly cost: Float64Array;
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly values: Float64Array;

  constructor(
    private readonly envelope: Envelope,
    private readonly rowCount: number,
  ) {
    const most = envelope.pointCount + envelope.minHeights.length;
    this.cost = new Float64Array(most);
    this.starts = new Int32Array(most + 1);
    this.rows = new Int32Array(most * (envelope.size + 1));
    this.values = new Float64Array(this.rows.length);
  }

  get columns(): ColumnSet<number> {
    const { keys: labels, rowCount } = this;
    const starts = this.starts.subarray(0, labels.length + 1);
    const [rows, values] = [
      this.rows.subarray(0, starts[labels.length]),
      this.values.subarray(0, starts[labels.length]),
    ];
    const matrix = { rowCount, columnCount: labels.length, starts, rows, values };
    return { labels, cost: this.cost.subarray(0, labels.length), matrix };
  }

  /**
   * Adds one ray for each site above the envelope. The deepest rays share the same few low sites, so they improve the
   * master little and make its factorization dense. A ray within a cell of neighbours is therefore preferred, unless it
   * is much shallower.
   */
  addBest(from: number, to: number): void {
    const { heights, global, local } = this.envelope;
    const levels = [...local, global];
    const discounts = levels.map(({ discount }) => discount);
    for (let site = from; site < to; site++) {
      let best: Facets | undefined;
      for (let level = 0, bestScore = 0; level < levels.length; level++) {
        const depth = heights[site] - levels[level].lowered[site] - ON_ENVELOPE * (1 + Math.abs(heights[site]));
        if (depth * discounts[level] <= bestScore || !this.satisfiesBlock(levels[level], site)) continue;
        bestScore = depth * discounts[level];
        best = levels[level];
      }
      if (best) this.addRay(best, site);
    }
  }

  /** The rays that hold up heights which lie below every allowed plane through the origin. */
  addMinHeightRays(heights: Float64Array): void {
    this.envelope.minHeights.forEach((floor, site) => {
      if (heights[site] >= floor) return;
      const entry = this.starts[this.keys.length];
      this.rows[entry] = site;
      this.values[entry] = -1;
      this.endColumn(-1 - site, -floor, entry + 1);
    });
  }

  /** Whether a site's weights satisfy its block's rows. A ray that does not would mislead the master. */
  private satisfiesBlock({ supports, weights }: Facets, site: number): boolean {
    const { size, points, pointCount, origin } = this.envelope;
    const width = size - 1;
    // What the site holds of itself is no part of the ray, and the master may multiply the rest by any weight.
    let length = 0;
    for (let p = site * size; p < (site + 1) * size; p++) if (supports[p] !== site) length += Math.abs(weights[p]);
    const tolerance = BLOCK_TOLERANCE * Math.min(1, length);
    for (let k = 0; k < width; k++) {
      let moment = 0;
      for (let p = site * size; p < (site + 1) * size; p++) {
        const support = supports[p];
        if (weights[p] <= LEAST_WEIGHT && support !== origin) continue;
        if (support < pointCount) moment += weights[p] * (points[support * width + k] - points[site * width + k]);
        else if (support === pointCount + k) moment += weights[p];
        else if (support === pointCount + width + k) moment -= weights[p];
      }
      if (!(Math.abs(moment) <= tolerance)) return false;
    }
    return true;
  }

  /** The site comes first among the rows of its ray. The origin has no row. */
  private addRay({ supports, weights }: Facets, site: number): void {
    const { rows, values } = this;
    const { size, slopeCosts, pointCount, origin } = this.envelope;
    const first = this.starts[this.keys.length];
    let end = site === origin ? first : first + 1;
    let cost = 0;
    // Summing the weights again makes the column exactly indifferent to a constant.
    let outflow = 0;
    let hash = 0;
    for (let p = site * size; p < (site + 1) * size; p++) {
      const support = supports[p];
      if (support === origin) outflow += weights[p];
      if (support === origin || weights[p] <= LEAST_WEIGHT || support >= pointCount + slopeCosts.length) continue;
      hash = (hash + scramble(support + 1)) >>> 0;
      if (support >= pointCount) {
        cost += weights[p] * slopeCosts[support - pointCount];
      } else if (support !== site) {
        rows[end] = support;
        values[end++] = -weights[p];
        outflow += weights[p];
      }
    }
    if (site !== origin) [rows[first], values[first]] = [site, outflow];
    this.endColumn(hash * pointCount + site, cost, end);
  }

  private endColumn(key: number, cost: number, end: number): void {
    this.cost[this.keys.length] = cost;
    this.starts[this.keys.push(key)] = end;
  }
}

function scramble(value: number): number {
  const once = Math.imul(value, 0x9e3779b1);
  const twice = Math.imul(once ^ (once >>> 15), 0x85ebca6b);
  return (twice ^ (twice >>> 13)) >>> 0;
}
