// Takes a height at each site of a stack of levels, and gives each level's own envelope and rays. No ray joins two
// levels, so the decomposition of methods/rays then fits a function for each.
import { noColumns } from "../../../decomp/loop/column-pool.js";
import type { ColumnSet } from "../../../decomp/loop/roles.js";
import type { Clock } from "../../../numeric/clock.js";
import { joinColumns, type SparseMatrix } from "../../../numeric/sparse.js";
import { Envelope } from "../../methods/envelope/envelope.js";
import type { PricingEnvelope } from "../../methods/rays/pricer.js";
import type { Steepness } from "../../proof/dual-bound.js";
import type { SiteRange, Stack } from "./stack.js";

/** An envelope labels a ray by its site times this, plus a hash of its supports. */
const LABELS_PER_SITE = 2 ** 32;

/** The levels take turns in one instance of the kernel, since an engine has no room for hundreds. */
export class LevelEnvelopes implements PricingEnvelope {
  /** A level's local envelopes are brought up to date during its turn. */
  readonly local = [];
  private rays: ColumnSet<number>[] = [];
  /** The height and the slopes of the envelope at each site. */
  private readonly planes: Float64Array;
  /** For each level, the supports at which its searches last ended. The next ones start from them. */
  private readonly supports = new Map<number, Int32Array[]>();

  constructor(
    private readonly stack: Stack,
    private readonly clock: Clock,
  ) {
    const { siteCount, sites } = stack.regression;
    this.planes = new Float64Array(siteCount * (sites.width + 1));
  }

  readonly steepness: Steepness = (site, axis) =>
    Math.abs(this.planes[site * (this.stack.regression.sites.width + 1) + axis + 1]);

  async evaluate(heights: Float64Array): Promise<Float64Array | undefined> {
    const { regression, siteRanges } = this.stack;
    const lowered = heights.slice();
    this.rays = [];
    for (const [level, range] of siteRanges.entries()) {
      if (range.end - range.first === 1 && !regression.shape.throughOrigin) continue;
      if (!(await this.takeTurn(level, range, lowered.subarray(range.first, range.end)))) return undefined;
    }
    return lowered;
  }

  listRays(rowCount: number): ColumnSet<number> {
    const { rays } = this;
    return {
      labels: rays.flatMap(({ labels }) => labels),
      cost: Float64Array.from(rays.flatMap(({ cost }) => Array.from(cost))),
      matrix: joinColumns(noColumns(rowCount).matrix, ...rays.map(({ matrix }) => matrix)),
    };
  }

  update(): Promise<boolean> {
    return Promise.resolve(true);
  }

  withHelpers<T>(work: () => Promise<T>): Promise<T> {
    return work();
  }

  /** Lowers a level's heights in place, and keeps its rays. Returns false if the clock stopped it. */
  private takeTurn(level: number, { first, end }: SiteRange, heights: Float64Array): Promise<boolean> {
    const { sites, shape } = this.stack.regression;
    const own = { width: sites.width, values: sites.values.subarray(first * sites.width, end * sites.width) };
    const task = { regression: { sites: own, siteCount: end - first, shape }, clock: this.clock };
    return Envelope.use(task, (envelope) =>
      envelope.withHelpers(async () => {
        const cells = [envelope.global, ...envelope.local];
        this.supports.get(level)?.forEach((supports, k) => cells[k].supports.set(supports));
        const lowered = await envelope.evaluate(heights);
        if (!lowered) return false;
        for (const cell of envelope.local) if (!(await envelope.update(cell))) return false;
        this.supports.set(
          level,
          cells.map(({ supports }) => supports.slice()),
        );
        this.planes.set(envelope.global.planes.subarray(0, heights.length * envelope.size), first * envelope.size);
        heights.set(lowered);
        const { labels, cost, matrix } = envelope.listRays(heights.length);
        // Under constant returns each level has one more point, the origin.
        const shift = LABELS_PER_SITE * (first + level);
        this.rays.push({
          labels: labels.map((label) => label + shift),
          cost: cost.slice(),
          matrix: movedDown(matrix, first),
        });
        return true;
      }),
    );
  }
}

/** A copy, since the kernel's arrays go to the next level. */
function movedDown(matrix: SparseMatrix, by: number): SparseMatrix {
  const { starts, rows, values } = matrix;
  return { ...matrix, starts: starts.slice(), rows: rows.map((row) => row + by), values: values.slice() };
}
