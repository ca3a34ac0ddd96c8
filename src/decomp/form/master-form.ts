import { admissibleDuals } from "../../backends/verify/optimality.js";
import type { Problem } from "../../model/problem.js";
import type { Clock } from "../../numeric/clock.js";
import { enlarge, multiply } from "../../numeric/sparse.js";
import { clamp, concat, dot } from "../../numeric/vectors.js";
import { type Block, columnKey, hasConvexityRow, type Proposal } from "../blocks/block.js";
import { lagrangian, leastProduct, reducedCostsAt, type Relaxable } from "../blocks/reduced-costs.js";
import type { MasterColumn, Pricing } from "../loop/roles.js";

/** A point gives an upper bound if it is feasible to this tolerance, which is that of the simplex solvers. */
export const FEASIBILITY_TOLERANCE = 1e-7;

/** A proposal with a 1 in the convexity row of its block, where that applies. */
export interface BlockColumn extends MasterColumn {
  readonly block: Block;
  readonly proposal: Proposal;
}

/** A point of the master: the values of the variables in no block, and a weight for each column. */
export interface Combination {
  readonly values: Float64Array;
  readonly columns: readonly BlockColumn[];
  readonly weights: Float64Array;
}

/** "quick" settles for any point that improves the master. "proof" takes no bound that a user's pricer only implies. */
export type Effort = "quick" | "exact" | "proof";

/** A master to minimize, and the blocks that supply its columns. */
export class MasterForm {
  /** The linking rows, then the convexity rows, over the variables in no block. */
  readonly master: Problem;
  readonly linkCount: number;
  private readonly convexityRows = new Map<Block, number>();

  /** `links` has the linking rows, over the variables in no block. */
  constructor(
    private readonly links: Relaxable,
    private readonly blocks: readonly Block[],
    private readonly clock: Clock,
  ) {
    this.linkCount = links.rowLower.length;
    const limited = blocks.filter(hasConvexityRow);
    limited.forEach((block, k) => this.convexityRows.set(block, this.linkCount + k));
    this.master = withTotals(links, limited);
  }

  /**
   * Prices every block. The bound is the Lagrangian one: the least of costWeight × cost + dualsᵀ (bounds − links)
   * over the blocks and the master's variables. It is Infinity if a block has no point.
   */
  async price(point: Float64Array, costWeight: number, effort: Effort = "quick"): Promise<Pricing<BlockColumn[]>> {
    const duals = admissibleDuals(this.master, point);
    const linking = duals.subarray(0, this.linkCount);
    let bound = costWeight * this.links.offset + lagrangian(this.links, linking, costWeight);
    const activity = this.ownActivity(linking, costWeight);
    const columns: BlockColumn[] = [];
    for (const block of this.blocks) {
      if (await this.clock.shouldStop()) return { columns, bound: -Infinity, duals };
      const row = this.convexityRows.get(block);
      const target = effort !== "quick" ? -Infinity : row === undefined ? 0 : duals[row];
      const request = { duals, costWeight, target, asProof: effort === "proof", clock: this.clock };
      const { proposals, least } = await block.price(request);
      const share = leastProduct(least, block.total.lower, block.total.upper);
      if (share === Infinity) return { columns, bound: Infinity, duals };
      bound += share;
      // Pricing itself finds the best duals of the convexity rows.
      if (row !== undefined && Number.isFinite(least)) duals[row] = least;
      for (const proposal of proposals) columns.push(this.columnOf(block, proposal));
      const weight = least < 0 ? block.total.upper : block.total.lower;
      proposals.at(0)?.rows.forEach((link, k) => (activity[link] += weight * proposals[0].values[k]));
    }
    return { columns, bound, duals, subgradient: Number.isFinite(bound) ? this.shortfall(activity, duals) : undefined };
  }

  columnOf(block: Block, proposal: Proposal): BlockColumn {
    const convexityRow = proposal.isRay ? undefined : this.convexityRows.get(block);
    const rows = convexityRow === undefined ? proposal.rows : [...proposal.rows, convexityRow];
    const values = convexityRow === undefined ? proposal.values : [...proposal.values, 1];
    return { key: columnKey(proposal.cost, rows, values), cost: proposal.cost, rows, values, block, proposal };
  }

  /** The cost of a combination, or Infinity if it breaks a row. */
  objectiveOf({ values, columns, weights }: Combination): number {
    const { matrix, cost, offset, rowLower, rowUpper } = this.master;
    const activity = multiply(matrix, values);
    let objective = offset + dot(cost, values);
    columns.forEach((column, k) => {
      if (!(weights[k] > 0)) return;
      objective += weights[k] * column.cost;
      column.rows.forEach((row, p) => (activity[row] += weights[k] * column.values[p]));
    });
    const holds = (level: number, row: number): boolean =>
      Math.max(rowLower[row] - level, level - rowUpper[row]) <= FEASIBILITY_TOLERANCE * (1 + Math.abs(level));
    return activity.every(holds) ? objective : Infinity;
  }

  /** What the master's own variables add to the linking rows where the Lagrangian is least. */
  private ownActivity(duals: Float64Array, costWeight: number): Float64Array {
    const { lower, upper, matrix } = this.links;
    const { reducedCosts } = reducedCostsAt(this.links, duals, costWeight);
    return multiply(
      matrix,
      reducedCosts.map((reduced, j) => clamp(reduced === 0 ? 0 : -reduced * Infinity, lower[j], upper[j])),
    );
  }

  /** How far each linking row is from the bound that its dual presses on. */
  private shortfall(activity: Float64Array, duals: Float64Array): Float64Array {
    const { rowLower, rowUpper } = this.links;
    return activity.map(
      (level, row) => clamp(duals[row] === 0 ? level : -duals[row] * Infinity, rowLower[row], rowUpper[row]) - level,
    );
  }
}

/** The problem with an empty row for the total of each block. */
export function withTotals(problem: Problem, blocks: readonly Pick<Block, "total">[]): Problem {
  const { rowLower, rowUpper, matrix } = problem;
  const ends = (side: "lower" | "upper"): number[] => blocks.map(({ total }) => total[side]);
  return {
    ...problem,
    rowLower: concat(rowLower, ends("lower")),
    rowUpper: concat(rowUpper, ends("upper")),
    matrix: enlarge(matrix, matrix.rowCount + blocks.length, matrix.columnCount),
  };
}

/** The largest finite bound of each row, and at least 1. */
export function rowSizes({ rowLower, rowUpper }: Problem): Float64Array {
  return rowLower.map((lower, row) => Math.max(1, ...[lower, rowUpper[row]].filter(Number.isFinite).map(Math.abs)));
}
