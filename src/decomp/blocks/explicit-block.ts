import type { Bounds } from "../../model/implied-bounds.js";
import type { Problem } from "../../model/problem.js";
import type { Pricer, Subtask } from "../pricers/pricer.js";
import {
  ANY_TOTAL,
  type Block,
  type BlockPricing,
  type PricingRequest,
  type Proposal,
  type WeightRange,
} from "./block.js";
import type { Part } from "./partition.js";
import { type CostedMatrix, denoise, reducedCostsAt } from "./reduced-costs.js";

/** What identical blocks have in common. */
export interface Subproblem {
  /** The blocks, with their columns in matching order. */
  readonly parts: readonly Part[];
  /** The rows and variables of one of them. */
  readonly region: Problem;
  /** Its variables in the linking rows. */
  readonly links: CostedMatrix;
  readonly pricer: Pricer;
  /** Up to `count` more points that go well with one, for the other blocks to take. */
  readonly companions?: (subtask: Subtask, point: Float64Array, count: number) => Float64Array[];
  /** The origin is the only point needed, since the region is made of rays. */
  readonly isCone: boolean;
}

/** So many blocks whose variables and constraints are in the model, all alike and within the same bounds. */
export class ExplicitBlock<Kind extends Subproblem = Subproblem> implements Block {
  readonly total: WeightRange;

  constructor(
    readonly subproblem: Kind,
    readonly count = subproblem.parts.length,
    readonly box: Bounds = subproblem.region,
  ) {
    this.total = subproblem.isCone ? ANY_TOTAL : { lower: count, upper: count };
  }

  async price({ duals, costWeight, target, asProof, clock }: PricingRequest): Promise<BlockPricing> {
    const { links, pricer, companions, isCone } = this.subproblem;
    const subtask = { objective: reducedCostsAt(links, duals, costWeight), box: this.box, target, asProof, clock };
    const minimum = await pricer(subtask);
    if (minimum.kind === "ray") return { proposals: [propose(links, minimum.values, true)], least: -Infinity };
    if (minimum.kind !== "point") return { proposals: [], least: minimum.kind === "unknown" ? -Infinity : Infinity };
    const points = isCone ? [] : [minimum.values, ...(companions?.(subtask, minimum.values, this.count - 1) ?? [])];
    return { proposals: points.map((point) => propose(links, point)), least: minimum.least };
  }
}

/** The column that a point or ray makes in the linking rows. */
export function propose({ cost, matrix }: CostedMatrix, point: Float64Array, isRay = false): Proposal {
  const variables = { positions: [] as number[], values: [] as number[] };
  const terms: ColumnEntry[] = [];
  let total = 0;
  let size = 0;
  for (let j = 0; j < point.length; j++) {
    if (point[j] === 0) continue;
    variables.positions.push(j);
    variables.values.push(point[j]);
    total += cost[j] * point[j];
    size += Math.abs(cost[j] * point[j]);
    for (let p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) {
      terms.push({ row: matrix.rows[p], value: matrix.values[p] * point[j] });
    }
  }
  const { rows, values } = sumByRow(terms);
  return { cost: denoise(total, size), rows, values, isRay, variables };
}

export interface ColumnEntry {
  readonly row: number;
  readonly value: number;
}

/** The nonzero sums by increasing row, so that equal columns look equal. Sorts the terms. */
export function sumByRow(terms: ColumnEntry[]): Pick<Proposal, "rows" | "values"> {
  if (terms.some(({ row }, k) => k > 0 && row < terms[k - 1].row)) terms.sort((a, b) => a.row - b.row);
  const rows: number[] = [];
  const values: number[] = [];
  for (let k = 0; k < terms.length;) {
    const { row } = terms[k];
    let sum = 0;
    let size = 0;
    for (; k < terms.length && terms[k].row === row; k++) {
      sum += terms[k].value;
      size += Math.abs(terms[k].value);
    }
    // Left in, the remains of a cancellation would let a huge weight on a ray meet any row.
    if (denoise(sum, size) === 0) continue;
    rows.push(row);
    values.push(sum);
  }
  return { rows, values };
}
