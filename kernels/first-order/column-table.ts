import { Floats, floats, Ints, ints } from "../memory";
import { Singles } from "./anchor";
import { FIRST_PACE } from "./step-scale";

/** A matrix by columns, as the host keeps it, with the cost of each. */
export class SparseColumns {
  constructor(
    public starts: Ints,
    public rows: Ints,
    public values: Floats,
    public cost: Floats,
  ) {}
}

/** Columns with `width` entries each, and the value x of each. A shorter column is filled up with zeros in row 0. */
export class ColumnTable {
  count: i32 = 0;
  rows: Ints;
  values: Floats;
  cost: Floats;
  x: Floats;
  /** See step-scale.ts. Only rays have their steps scaled by it. */
  pace: Singles;
  /** These three are empty for rays, whose cost is linear and whose weight is ≥ 0. */
  curvature: Floats = floats(0);
  lower: Floats = floats(0);
  upper: Floats = floats(0);

  constructor(
    public width: i32,
    capacity: i32,
  ) {
    this.rows = ints(capacity * width);
    this.values = floats(capacity * width);
    this.cost = floats(capacity);
    this.x = floats(capacity);
    this.pace = new StaticArray<f32>(capacity);
  }

  @inline
  get isBoxed(): bool {
    return this.lower.length > 0;
  }

  /** Makes column j a copy of column k of a matrix, at value 0. */
  set(j: i32, source: SparseColumns, k: i32): void {
    const end = source.starts[k + 1];
    for (let to = j * this.width, last = to + this.width, from = source.starts[k]; to < last; to++, from++) {
      this.rows[to] = from < end ? source.rows[from] : 0;
      this.values[to] = from < end ? source.values[from] : 0;
    }
    this.cost[j] = source.cost[k];
    this.x[j] = 0;
    this.pace[j] = FIRST_PACE;
  }

  @inline
  move(from: i32, to: i32): void {
    const rows = this.rows;
    const values = this.values;
    for (let k = 0, width = this.width; k < width; k++) {
      rows[to * width + k] = rows[from * width + k];
      values[to * width + k] = values[from * width + k];
    }
    this.cost[to] = this.cost[from];
    this.x[to] = this.x[from];
    this.pace[to] = this.pace[from];
  }

  /** Where one of some equal parts of the columns starts. */
  startOfPart(part: i32, parts: i32): i32 {
    return i32((i64(this.count) * part) / parts);
  }
}
