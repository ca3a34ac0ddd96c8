import { admissibleDuals } from "../../backends/verify/optimality.js";
import type { Problem } from "../../model/problem.js";
import { enlarge } from "../../numeric/sparse.js";
import { clamp, concat, filled } from "../../numeric/vectors.js";
import type { Block, Proposal } from "../blocks/block.js";
import type { ExplicitBlock } from "../blocks/explicit-block.js";
import type { Partition } from "../blocks/partition.js";
import { lagrangian, leastProduct } from "../blocks/rates.js";
import { restrict, withColumns } from "../blocks/subproblems.js";
import type { Column, Pricing } from "../loop/roles.js";

/** Columns that agree to this many digits are the same column. */
const KEY_DIGITS = 10;

export interface BlockColumn extends Column, Proposal {}

/** A point of the master: the values of the variables in no block, and a weight for each column. */
export interface Combination {
  readonly values: Float64Array;
  readonly columns: readonly BlockColumn[];
  readonly weights: Float64Array;
}

/**
 * A point in the original variables. The problem is the original, unless there are implicit blocks: their columns
 * and their convexity rows then follow its own.
 */
export interface Expansion {
  readonly problem: Problem;
  readonly values: Float64Array;
  readonly implicitColumns: readonly BlockColumn[];
}

/** The Dantzig–Wolfe form of an LP to minimize, and the way back to its own variables and duals. */
export class DantzigWolfeForm {
  /** The linking rows, then the convexity rows, over the variables in no block. */
  readonly master: Problem;
  private readonly blocks: readonly Block[];
  private readonly convexityRows = new Map<Block, number>();

  constructor(
    private readonly problem: Problem,
    readonly partition: Partition,
    private readonly explicit: readonly ExplicitBlock[],
    private readonly implicit: readonly Block[],
    private readonly shouldStop: () => Promise<boolean>,
  ) {
    const { masterColumns, linkingRows } = partition;
    this.blocks = [...explicit, ...implicit];
    const limited = this.blocks.filter(({ total }) => total.lower > 0 || total.upper < Infinity);
    limited.forEach((block, k) => this.convexityRows.set(block, linkingRows.length + k));
    this.master = withTotals(restrict(problem, masterColumns, linkingRows), limited);
  }

  get hasImplicitBlocks(): boolean {
    return this.implicit.length > 0;
  }

  /**
   * Prices every block. The bound is the Lagrangian one: the least of costWeight × cost + dualsᵀ (bounds − links)
   * over the blocks and the master's variables. It is Infinity if a block has no point.
   */
  async price(point: Float64Array, costWeight: number, asProof = false): Promise<Pricing<readonly BlockColumn[]>> {
    const duals = admissibleDuals(this.master, point);
    // Pricing itself finds the best duals of the convexity rows.
    let bound = lagrangian(this.master, duals.slice().fill(0, this.partition.linkingRows.length), costWeight);
    const columns: BlockColumn[] = [];
    for (const block of this.blocks) {
      if (await this.shouldStop()) return { columns, bound: -Infinity, duals };
      const { proposals, least } = await block.price(duals, costWeight, asProof);
      const share = leastProduct(least, block.total.lower, block.total.upper);
      if (share === Infinity) return { columns, bound: Infinity, duals };
      bound += share;
      for (const proposal of proposals) columns.push(this.columnOf(block, proposal));
    }
    return { columns, bound, duals };
  }

  expand({ values: own, columns, weights }: Combination): Expansion {
    const { lower, upper } = this.problem;
    const values = filled(lower.length, 0);
    this.partition.masterColumns.forEach((column, k) => (values[column] = own[k]));
    const implicitColumns: BlockColumn[] = [];
    const implicitWeights: number[] = [];
    columns.forEach((column, k) => {
      const weight = Math.max(0, weights[k]);
      const { variables, source } = column;
      if (weight > 0) variables.indices.forEach((j, p) => (values[j] += weight * variables.values[p]));
      if (!source) return;
      implicitColumns.push(column);
      implicitWeights.push(weight);
    });
    // Adding 0 turns −0 into 0.
    const inBounds = values.map((value, j) => clamp(value, lower[j], upper[j]) + 0);
    return { problem: this.extend(implicitColumns), values: concat(inBounds, implicitWeights), implicitColumns };
  }

  /**
   * The combination, expanded, with a dual for every row: the linking duals, and each block's answer to them.
   * The last columns of implicit blocks join at weight zero, so that a check of the duals covers those too.
   */
  async certify(
    combination: Combination,
    masterDuals: Float64Array,
    costWeight = 1,
  ): Promise<(Expansion & { readonly duals: Float64Array }) | undefined> {
    const duals = filled(this.problem.rowLower.length, 0);
    this.partition.linkingRows.forEach((row, k) => (duals[row] = masterDuals[k]));
    for (const block of this.explicit) {
      const own = await block.rowDuals(masterDuals, costWeight);
      if (!own) return undefined;
      block.part.rows.forEach((row, k) => (duals[row] = own[k]));
    }
    const columns = [...combination.columns];
    const totalDuals: number[] = [];
    for (const block of this.implicit) {
      const { proposals, least } = await block.price(masterDuals, costWeight);
      for (const proposal of proposals) columns.push(this.columnOf(block, proposal));
      if (this.convexityRows.has(block)) totalDuals.push(Number.isFinite(least) ? least : 0);
    }
    const weights = concat(combination.weights, filled(columns.length - combination.columns.length, 0));
    return { ...this.expand({ ...combination, columns, weights }), duals: concat(duals, totalDuals) };
  }

  dispose(): void {
    for (const block of this.explicit) block.dispose();
  }

  private columnOf(block: Block, proposal: Proposal): BlockColumn {
    const convexityRow = proposal.isRay ? undefined : this.convexityRows.get(block);
    const rows = convexityRow === undefined ? proposal.rows : [...proposal.rows, convexityRow];
    const values = convexityRow === undefined ? proposal.values : [...proposal.values, 1];
    const digits = [proposal.cost, ...values].map((value) => Number(value.toPrecision(KEY_DIGITS)));
    return { ...proposal, rows, values, key: `${rows.join()} ${digits.join()}` };
  }

  private extend(columns: readonly BlockColumn[]): Problem {
    if (!this.hasImplicitBlocks) return this.problem;
    const { linkingRows } = this.partition;
    const limited = this.implicit.filter((block) => this.convexityRows.has(block));
    const extended = withTotals(this.problem, limited);
    // The convexity rows of implicit blocks come last in both problems.
    const shift = extended.rowLower.length - this.master.rowLower.length;
    const originalRow = (row: number): number => (row < linkingRows.length ? linkingRows[row] : row + shift);
    const moved = columns.map((column) => ({ ...column, rows: column.rows.map(originalRow) }));
    return withColumns(extended, moved);
  }
}

/** The problem with an empty row for the total of each block. */
function withTotals(problem: Problem, blocks: readonly Block[]): Problem {
  const { rowLower, rowUpper, matrix } = problem;
  const ends = (side: "lower" | "upper"): number[] => blocks.map(({ total }) => total[side]);
  return {
    ...problem,
    rowLower: concat(rowLower, ends("lower")),
    rowUpper: concat(rowUpper, ends("upper")),
    matrix: enlarge(matrix, matrix.rowCount + blocks.length, matrix.columnCount),
  };
}
