import { Floats, floats } from "../memory";
import { Program } from "./program";

export type Singles = StaticArray<f32>;

/*
 * A lane is a stream of blocks of four columns, one in each slot of a vector. A block starts with these vectors, at
 * these offsets in bytes. For each entry of its longest column there follow the rows, as addresses in Δy, and the values.
 */
const CHANGE: usize = 0;
const LEAST: usize = 16;
const MOST: usize = 32;
/** A step takes a change Δ to damping · Δ + drift + gain · aᵀΔy. */
const DAMPING: usize = 48;
const DRIFT: usize = 64;
const GAIN: usize = 80;
/** In the first of four slots. */
const BLOCK_BYTES: usize = 96;
const HEADER: usize = 112;
const ENTRY: usize = 32;

/** A run of columns, which one task steps. It keeps its own share of every sum over columns. */
export class Lane {
  /** A Δx. */
  activityChange: Singles;
  /** A x at the anchor, and Σ_j |A_ij|. */
  activity: Floats;
  rowSizes: Floats;
  /** ‖Δx‖², in the metric of the steps. */
  distance: f64 = 0;
  private begin: usize;
  private end: usize;

  constructor(
    private program: Program,
    private from: i32,
    private to: i32,
    /** The Δy to step against. */
    private dualChange: Singles,
  ) {
    const paddedRows = dualChange.length;
    this.activityChange = new StaticArray<f32>(paddedRows);
    this.activity = floats(paddedRows);
    this.rowSizes = floats(paddedRows);
    let bytes: usize = 0;
    for (let first = from; first < to; first += 4) bytes += blockBytes(program, first, to);
    this.begin = changetype<usize>(new StaticArray<u8>(i32(bytes)));
    this.end = this.begin + bytes;
  }

  /** Restates the columns in terms of changes from the anchor (x, y), with the step sizes of Pock and Chambolle. */
  pack(x: Floats, y: Floats, primalWeight: f64): void {
    const program = this.program;
    const starts = program.starts;
    const rowScales = program.rowScales;
    const activity = this.activity;
    const rowSizes = this.rowSizes;
    const duals = changetype<usize>(this.dualChange);
    for (let first = this.from, block = this.begin; first < this.to; first += 4) {
      const bytes = blockBytes(program, first, this.to);
      // Shorter columns are filled up with zeros in the first row.
      for (let entry = block + HEADER; entry < block + bytes; entry += ENTRY)
        v128.store(entry, i32x4.splat(i32(duals)));
      for (let j = first, slot = block; j < min(first + 4, this.to); j++, slot += 4) {
        let reducedCost = program.cost[j] + program.curvature[j] * x[j];
        let size: f64 = 0;
        for (let p = starts[j], entry = slot + HEADER; p < starts[j + 1]; p++, entry += ENTRY) {
          const row = program.rows[p];
          const value = program.values[p];
          store<usize>(entry, duals + (usize(row) << 2));
          store<f32>(entry, f32(value), 16);
          reducedCost -= value * y[row];
          size += abs(value) * rowScales[row];
          activity[row] += value * x[j];
          rowSizes[row] += abs(value);
        }
        const step = primalWeight / (size > 0 ? size : 1);
        const damping = 1 / (1 + step * program.curvature[j]);
        store<f32>(slot, f32(program.lower[j] - x[j]), LEAST);
        store<f32>(slot, f32(program.upper[j] - x[j]), MOST);
        store<f32>(slot, f32(damping), DAMPING);
        store<f32>(slot, f32(-damping * step * reducedCost), DRIFT);
        store<f32>(slot, f32(damping * step), GAIN);
      }
      store<usize>(block, bytes, BLOCK_BYTES);
      block += bytes;
    }
  }

  /** Takes the projected step Δ → Δ' against Δy, keeps ofNew · Δ' + ofOld · Δ, and adds up its activity. */
  step(ofNew: f32, ofOld: f32): void {
    const sums = changetype<usize>(this.activityChange);
    memory.fill(sums, 0, usize(this.activityChange.length) << 2);
    const toSums = sums - changetype<usize>(this.dualChange);
    const newShare = f32x4.splat(ofNew);
    const oldShare = f32x4.splat(ofOld);
    for (let block = this.begin, end = this.end; block < end;) {
      const next = block + load<usize>(block, BLOCK_BYTES);
      let product = f32x4.splat(0);
      for (let entry = block + HEADER; entry < next; entry += ENTRY) {
        let gathered = v128.load32_zero(load<usize>(entry));
        gathered = v128.load32_lane(load<usize>(entry, 4), gathered, 1);
        gathered = v128.load32_lane(load<usize>(entry, 8), gathered, 2);
        gathered = v128.load32_lane(load<usize>(entry, 12), gathered, 3);
        product = f32x4.add(product, f32x4.mul(gathered, v128.load(entry, 16)));
      }
      const old = v128.load(block, CHANGE);
      let moved = f32x4.add(f32x4.mul(old, v128.load(block, DAMPING)), v128.load(block, DRIFT));
      moved = f32x4.add(moved, f32x4.mul(product, v128.load(block, GAIN)));
      moved = f32x4.pmin(f32x4.pmax(moved, v128.load(block, LEAST)), v128.load(block, MOST));
      const change = f32x4.add(f32x4.mul(newShare, moved), f32x4.mul(oldShare, old));
      v128.store(block, change, CHANGE);
      if (v128.any_true(f32x4.abs(change))) {
        for (let entry = block + HEADER; entry < next; entry += ENTRY) {
          const terms = f32x4.mul(change, v128.load(entry, 16));
          const a = toSums + load<usize>(entry);
          const b = toSums + load<usize>(entry, 4);
          const c = toSums + load<usize>(entry, 8);
          const d = toSums + load<usize>(entry, 12);
          addTo(a, f32x4.extract_lane(terms, 0));
          addTo(b, f32x4.extract_lane(terms, 1));
          addTo(c, f32x4.extract_lane(terms, 2));
          addTo(d, f32x4.extract_lane(terms, 3));
        }
      }
      block = next;
    }
  }

  /** Adds the changes to x. One that has reached a bound lands on it exactly. */
  unpack(x: Floats): void {
    const program = this.program;
    for (let first = this.from, block = this.begin; first < this.to; first += 4) {
      for (let j = first, slot = block; j < min(first + 4, this.to); j++, slot += 4) {
        const change = load<f32>(slot, CHANGE);
        if (change == 0) continue;
        if (change <= load<f32>(slot, LEAST)) x[j] = program.lower[j];
        else if (change >= load<f32>(slot, MOST)) x[j] = program.upper[j];
        else x[j] += change;
        this.distance += (f64(change) * change * load<f32>(slot, DAMPING)) / load<f32>(slot, GAIN);
      }
      block += load<usize>(block, BLOCK_BYTES);
    }
  }
}

function blockBytes(program: Program, first: i32, to: i32): usize {
  let longest = 0;
  for (let j = first; j < min(first + 4, to); j++) longest = max(longest, program.starts[j + 1] - program.starts[j]);
  return HEADER + ENTRY * longest;
}

function addTo(address: usize, term: f32): void {
  store<f32>(address, load<f32>(address) + term);
}
