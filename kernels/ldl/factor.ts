import { addressOf, Floats, floats, Ints, ints, nones } from "../memory";
import { MAX_WIDTH, Supernodes } from "./supernodes";
import { combineColumns, subtractProducts, subtractTileTimes, subtractTransposeTimes, TILE_STEP } from "./tiles";

/** A pivot that cancels to this share of its diagonal entry is round-off: its row depends on earlier ones. */
const CANCELLED: f64 = 1e-15;
/** Put in place of such a pivot, which sets the row's unknown to zero. */
const HUGE_PIVOT: f64 = 1e64;

/** A left-looking supernodal L D Lᵀ without pivoting, for matrices whose pivots' signs are known beforehand. */
export class Factor {
  /** All panels. The first tile belongs to none: it takes the updates that have no destination. */
  values: Floats;
  private panelStarts: Ints;
  /** By position: the matrix's diagonal, and then D. */
  private pivots: Floats;
  /** For each row of the current panel, the address of its first entry. */
  rowAddress: Ints;
  /** Finished supernodes wait in the list of the next supernode that they update, from their row `nextRow`. */
  private waiting: Ints;
  private nextWaiting: Ints;
  private nextRow: Ints;
  private targets: Ints;
  private columnOffsets: Ints = ints(4);
  private packed: Floats = floats(4 * MAX_WIDTH);
  private work: Floats;

  constructor(public structure: Supernodes) {
    const count = structure.count;
    const panelStarts = ints(count + 1);
    panelStarts[0] = 4 * MAX_WIDTH;
    for (let s = 0; s < count; s++) {
      const height = structure.rowStarts[s + 1] - structure.rowStarts[s];
      panelStarts[s + 1] = panelStarts[s] + height * (structure.first[s + 1] - structure.first[s]);
    }
    this.panelStarts = panelStarts;
    this.values = floats(panelStarts[count]);
    this.pivots = floats(structure.size);
    this.rowAddress = ints(structure.size + 1);
    this.waiting = nones(count);
    this.nextWaiting = ints(count);
    this.nextRow = ints(count);
    this.targets = ints(structure.size + 4);
    this.work = floats(structure.size + 1);
  }

  @inline
  private width(s: i32): i32 {
    return this.structure.first[s + 1] - this.structure.first[s];
  }

  @inline
  private height(s: i32): i32 {
    return this.structure.rowStarts[s + 1] - this.structure.rowStarts[s];
  }

  /** The address of entry (i, k) of panel s. */
  @inline
  private entry(s: i32, i: i32, k: i32): usize {
    return addressOf(this.values, this.panelStarts[s] + (i & ~3) * this.width(s) + 4 * k + (i & 3));
  }

  /** Makes `rowAddress` describe panel s. */
  select(s: i32): void {
    const start = this.structure.rowStarts[s];
    for (let i = 0, height = this.height(s); i < height; i++) {
      this.rowAddress[this.structure.rows[start + i]] = <i32>this.entry(s, i, 0);
    }
    this.rowAddress[this.structure.size] = <i32>addressOf(this.values, 0);
  }

  /** Factors the matrix whose lower triangle is in `values`. */
  factor(): void {
    const structure = this.structure;
    for (let s = 0; s < structure.count; s++) {
      for (let k = 0; k < this.width(s); k++) this.pivots[structure.first[s] + k] = load<f64>(this.entry(s, k, k));
      this.select(s);
      for (let source = this.waiting[s]; source >= 0;) {
        const following = this.nextWaiting[source];
        this.enqueue(source, this.update(s, source));
        source = following;
      }
      this.waiting[s] = -1;
      this.factorPanel(s);
      this.enqueue(s, this.width(s));
    }
  }

  private enqueue(s: i32, nextRow: i32): void {
    if (nextRow == this.height(s)) return;
    const row = this.structure.rows[this.structure.rowStarts[s] + nextRow];
    if (row == this.structure.size) return;
    const target = this.structure.owner[row];
    this.nextRow[s] = nextRow;
    this.nextWaiting[s] = this.waiting[target];
    this.waiting[target] = s;
  }

  /** Subtracts a finished supernode's part of L D Lᵀ from the selected panel. Returns its first row beyond it. */
  private update(target: i32, source: i32): i32 {
    const rows = this.structure.rows;
    const start = this.structure.rowStarts[source];
    const height = this.height(source);
    const from = this.nextRow[source];
    let to = from;
    while (to < height && rows[start + to] < this.structure.first[target + 1]) to++;
    this.aim(source, from);
    for (let strip = from; strip < to; strip += 4) {
      this.subtractStrip(source, strip, min(4, to - strip), this.width(source), this.structure.first[target]);
    }
    return to;
  }

  /** Notes where the source's rows lie in the selected panel, from row `from` on. */
  @inline
  private aim(source: i32, from: i32): void {
    const rows = this.structure.rows;
    const start = this.structure.rowStarts[source];
    const targets = this.targets;
    const rowAddress = this.rowAddress;
    for (let i = from & ~3; i < from; i++) targets[i] = rowAddress[this.structure.size];
    for (let i = from, height = this.height(source); i < height; i++) targets[i] = rowAddress[rows[start + i]];
  }

  /** Updates the columns that `count` ≤ 4 rows of the source stand for, with the source's first `depth` columns. */
  private subtractStrip(source: i32, strip: i32, count: i32, depth: i32, firstColumn: i32): void {
    const pivots = addressOf(this.pivots, this.structure.first[source]);
    const packed = addressOf(this.packed, 0);
    for (let j = 0; j < 4; j++) {
      const used = j < count;
      const i = used ? strip + j : strip;
      const row = this.entry(source, i, 0);
      this.columnOffsets[j] =
        (this.structure.rows[this.structure.rowStarts[source] + i] - firstColumn) * <i32>TILE_STEP;
      for (let k: usize = 0; k < <usize>depth; k++) {
        const scaled = load<f64>(row + k * TILE_STEP) * load<f64>(pivots + (k << 3));
        store<f64>(packed + k * TILE_STEP + ((<usize>j) << 3), used ? scaled : 0);
      }
    }
    const top = strip & ~3;
    subtractProducts(
      this.entry(source, top, 0),
      <usize>this.width(source) * TILE_STEP,
      (this.height(source) - top) >> 2,
      packed,
      depth,
      changetype<usize>(this.targets) + ((<usize>top) << 2),
      changetype<usize>(this.columnOffsets),
    );
  }

  /** Dense L D Lᵀ of one panel, four columns at a time. */
  private factorPanel(s: i32): void {
    const width = this.width(s);
    const first = this.structure.first[s];
    const tileBytes = <usize>width * TILE_STEP;
    if (width > 4) this.aim(s, 4);
    for (let strip = 0; strip < width; strip += 4) {
      const end = min(strip + 4, width);
      if (strip > 0) this.subtractStrip(s, strip, end - strip, strip, first);
      const tileCount = (this.height(s) - strip) >> 2;
      for (let k = strip; k < end; k++) {
        const diagonal = this.pivots[first + k];
        let pivot = load<f64>(this.entry(s, k, k));
        if (!(pivot / diagonal > CANCELLED)) pivot = copysign(HUGE_PIVOT, diagonal);
        this.pivots[first + k] = pivot;
        const column = this.entry(s, strip, k);
        for (let j = k + 1; j < end; j++) {
          const multiplier = load<f64>(this.entry(s, j, k)) / pivot;
          combineColumns(this.entry(s, strip, j), 1, column, multiplier, tileBytes, tileCount);
        }
        combineColumns(column, 1 / pivot, column, 0, tileBytes, tileCount);
      }
    }
  }

  /** Replaces a right-hand side by the solution. */
  solve(vector: Floats): void {
    const structure = this.structure;
    const work = this.work;
    for (let k = 0; k < structure.size; k++) work[k] = vector[structure.order[k]];
    for (let s = 0; s < structure.count; s++) this.forward(s);
    for (let k = 0; k < structure.size; k++) work[k] /= this.pivots[k];
    work[structure.size] = 0;
    for (let s = structure.count - 1; s >= 0; s--) this.backward(s);
    for (let k = 0; k < structure.size; k++) vector[structure.order[k]] = work[k];
  }

  private forward(s: i32): void {
    const work = this.work;
    const width = this.width(s);
    const first = this.structure.first[s];
    const start = this.structure.rowStarts[s];
    const rows = this.structure.rows;
    let tile = this.entry(s, 0, 0);
    for (let top = 0, height = this.height(s); top < height; top += 4, tile += <usize>width * TILE_STEP) {
      const tileRows = changetype<usize>(rows) + ((<usize>(start + top)) << 2);
      subtractTileTimes(tile, min(top, width), addressOf(work, first), addressOf(work, 0), tileRows);
      // The triangle where the tile crosses the diagonal.
      for (let k = top; k < min(top + 3, width); k++) {
        for (let i = k + 1; i < top + 4; i++) {
          work[rows[start + i]] -= load<f64>(tile + <usize>(32 * k + 8 * (i - top))) * work[first + k];
        }
      }
    }
  }

  private backward(s: i32): void {
    const work = this.work;
    const width = this.width(s);
    const first = this.structure.first[s];
    const start = this.structure.rowStarts[s];
    const rows = this.structure.rows;
    let tile = this.entry(s, this.height(s) - 4, 0);
    for (let top = this.height(s) - 4; top >= 0; top -= 4, tile -= <usize>width * TILE_STEP) {
      for (let k = min(top + 3, width) - 1; k >= top; k--) {
        for (let i = k + 1; i < top + 4; i++) {
          work[first + k] -= load<f64>(tile + <usize>(32 * k + 8 * (i - top))) * work[rows[start + i]];
        }
      }
      const tileRows = changetype<usize>(rows) + ((<usize>(start + top)) << 2);
      subtractTransposeTimes(tile, min(top, width), addressOf(work, first), addressOf(work, 0), tileRows);
    }
  }
}
