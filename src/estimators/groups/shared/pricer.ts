// The pricing step for a stack of levels. It takes the master's duals, and gives each level's rays from its own
// envelope, with the feasible fit that those envelopes make.
import { noColumns } from "../../../decomp/loop/column-pool.js";
import type { ColumnSet, Pricing } from "../../../decomp/loop/roles.js";
import type { Clock } from "../../../numeric/clock.js";
import { joinColumns, type SparseMatrix } from "../../../numeric/sparse.js";
import { concat } from "../../../numeric/vectors.js";
import { Envelope } from "../../methods/envelope/envelope.js";
import { coefficientCount, residualsOf, totalLoss } from "../../problem/regression.js";
import type { Steepness } from "../../proof/dual-bound.js";
import type { GapMeasure } from "../../proof/gap.js";
import type { SiteRange, Stack } from "./stack.js";

/** An envelope labels a ray by its site times this, plus a hash of its supports. */
const LABELS_PER_SITE = 2 ** 32;

/** A fit of all levels, by its coefficients and residuals, with its total loss and the scale for its gap. */
export interface Candidate {
  readonly coefficients: Float64Array;
  readonly residuals: Float64Array;
  readonly loss: number;
  readonly scale: number;
}

export class LevelPricer {
  best: Candidate;
  /** The height and the slopes of each site's envelope. */
  private readonly planes: Float64Array;
  /** For each level, the supports at which its envelopes last ended. The next search starts from them. */
  private readonly supports: Int32Array[][] = [];

  constructor(
    private readonly stack: Stack,
    private readonly measure: GapMeasure,
    private readonly clock: Clock,
  ) {
    const { regression } = stack;
    this.best = this.candidate(new Float64Array(coefficientCount(regression)), regression.y);
    this.planes = new Float64Array(regression.siteCount * (regression.sites.width + 1));
  }

  readonly steepness: Steepness = (site, axis) =>
    Math.abs(this.planes[site * (this.stack.regression.sites.width + 1) + axis + 1]);

  async price(duals: Float64Array): Promise<Pricing<ColumnSet<number>>> {
    const { regression, siteRanges } = this.stack;
    const { siteCount, linear, shape } = regression;
    const [heights, coefficients] = [duals.slice(0, siteCount), duals.slice(siteCount)];
    const none = noColumns(siteCount + linear.width);
    const sets: ColumnSet<number>[] = [];
    for (const [level, range] of siteRanges.entries()) {
      if (range.end - range.first === 1 && !shape.throughOrigin) continue;
      const rays = await this.lowerToEnvelope(level, range, heights.subarray(range.first, range.end));
      if (!rays) return { columns: none, bound: -Infinity, duals };
      sets.push(rays);
    }
    const residuals = residualsOf(regression, heights, coefficients);
    const loss = totalLoss(regression, residuals);
    if (loss < this.best.loss) this.best = this.candidate(coefficients, residuals);
    const columns = {
      labels: sets.flatMap(({ labels }) => labels),
      cost: Float64Array.from(sets.flatMap(({ cost }) => Array.from(cost))),
      matrix: joinColumns(none.matrix, ...sets.map(({ matrix }) => matrix)),
    };
    return { columns, bound: -loss, duals: concat(heights, coefficients) };
  }

  private candidate(coefficients: Float64Array, residuals: Float64Array): Candidate {
    const loss = totalLoss(this.stack.regression, residuals);
    return { coefficients, residuals, loss, scale: this.measure.scale(residuals) };
  }

  /**
   * Lowers a level's heights in place, and returns its rays, or nothing if it was stopped. The levels take turns in one
   * instance of the kernel, since an engine has no room for hundreds.
   */
  private lowerToEnvelope(
    level: number,
    { first, end }: SiteRange,
    heights: Float64Array,
  ): Promise<ColumnSet<number> | undefined> {
    const { sites, siteCount, linear, shape } = this.stack.regression;
    const own = { width: sites.width, values: sites.values.subarray(first * sites.width, end * sites.width) };
    const task = { regression: { sites: own, siteCount: end - first, shape }, clock: this.clock };
    return Envelope.use(task, (envelope) =>
      envelope.withHelpers(async () => {
        const cells = [envelope.global, ...envelope.local];
        this.supports.at(level)?.forEach((supports, k) => cells[k].supports.set(supports));
        const lowered = await envelope.evaluate(heights);
        if (!lowered) return undefined;
        for (const cell of envelope.local) if (!(await envelope.update(cell))) return undefined;
        this.supports[level] = cells.map(({ supports }) => supports.slice());
        this.planes.set(envelope.global.planes.subarray(0, heights.length * envelope.size), first * envelope.size);
        heights.set(lowered);
        const { labels, cost, matrix } = envelope.listRays(siteCount + linear.width);
        // Under constant returns each level has one more point, the origin.
        const shift = LABELS_PER_SITE * (first + level);
        return { labels: labels.map((label) => label + shift), cost: cost.slice(), matrix: movedDown(matrix, first) };
      }),
    );
  }
}

/** A copy, since the kernel's arrays go to the next level. */
function movedDown(matrix: SparseMatrix, by: number): SparseMatrix {
  const { starts, rows, values } = matrix;
  return { ...matrix, starts: starts.slice(), rows: rows.map((row) => row + by), values: values.slice() };
}
