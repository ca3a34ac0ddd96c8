import { Floats, Ints, ints } from "../memory";
import { Anchor, Singles } from "./anchor";
import { ColumnTable } from "./column-table";
import { MEMORY, stepScale } from "./step-scale";

/*
 * A stream is a series of blocks of four columns, one in each slot of a vector. A block starts with these vectors, at
 * these offsets in bytes. For each entry there follow the rows, as addresses in Δy, and the values.
 */
const CHANGE: usize = 0;
const LEAST: usize = 16;
/** A step takes a change Δ to damping · Δ + drift + gain · aᵀΔy. */
const DRIFT: usize = 32;
const GAIN: usize = 48;
/** Rays have neither of these two. */
const MOST: usize = 64;
const DAMPING: usize = 80;
const RAY_HEADER: usize = 64;
const BOXED_HEADER: usize = 96;
const ENTRY: usize = 32;

/** A multiplier has one entry where a ray has several, and moves further. Its steps are this many times longer. */
const OWN_SCALE: f64 = 3;

/** A part of a table's columns, laid out for the steps of one round. */
export class Stream {
  /** After `unpack`: Σ |Δx|, and how many columns have moved. */
  moved: f64 = 0;
  movers: i32 = 0;
  /** The columns that take part. */
  private moving: Ints;
  private count: i32 = 0;
  private header: usize;
  private blockBytes: usize;
  private begin: usize;

  constructor(
    private table: ColumnTable,
    private anchor: Anchor,
    capacity: i32,
  ) {
    const header = table.isBoxed ? BOXED_HEADER : RAY_HEADER;
    const blockBytes = header + ENTRY * table.width;
    this.moving = ints(capacity);
    this.header = header;
    this.blockBytes = blockBytes;
    this.begin = heap.alloc(blockBytes * ((capacity + 3) >> 2));
  }

  /**
   * Adds the activity of the columns `from` up to `to`, and lists those that can move. A column at a bound stays there
   * for the round if its reduced cost is beyond the duals' reach. Most multipliers of an absolute loss do.
   */
  select(from: i32, to: i32, activity: Floats): void {
    const table = this.table;
    const rows = table.rows;
    const values = table.values;
    const y = this.anchor.y;
    const reach = this.anchor.reach;
    const isBoxed = table.isBoxed;
    let count = 0;
    for (let j = from; j < to; j++) {
      const x = table.x[j];
      let reducedCost = this.gradient(j);
      let reachable: f64 = 0;
      for (let p = j * table.width, end = p + table.width; p < end; p++) {
        const row = rows[p];
        const value = values[p];
        reducedCost -= value * y[row];
        reachable += abs(value) * reach[row];
        activity[row] += value * x;
      }
      reducedCost *= this.anchor.objectiveFactor;
      const isAtLower = x == (isBoxed ? table.lower[j] : 0);
      const isAtUpper = isBoxed && x == table.upper[j];
      const stays = (i32(isAtLower) & i32(reducedCost > reachable)) | (i32(isAtUpper) & i32(-reducedCost > reachable));
      this.moving[count] = j;
      count += 1 - stays;
    }
    this.count = count;
  }

  /** Restates the listed columns in terms of changes from the anchor, with the step sizes of Pock and Chambolle. */
  pack(rowSizes: Floats): void {
    const table = this.table;
    const rows = table.rows;
    const values = table.values;
    const anchor = this.anchor;
    const y = anchor.y;
    const rowScales = anchor.rowScales;
    const duals = changetype<usize>(anchor.extrapolated);
    // The slots after the last column hold zeros in the first row.
    for (let k = this.count; k & 3; k++) {
      const slot = this.slotOf(k);
      for (let offset: usize = 0; offset < this.blockBytes; offset += 16) store<u32>(slot + offset, 0);
      for (let entry = this.header; entry < this.blockBytes; entry += ENTRY) store<usize>(slot + entry, duals);
    }
    for (let k = 0; k < this.count; k++) {
      const j = this.moving[k];
      const slot = this.slotOf(k);
      const x = table.x[j];
      let reducedCost = this.gradient(j);
      const scale = table.isBoxed ? OWN_SCALE : stepScale(table.pace[j]);
      let size: f64 = 0;
      for (let p = j * table.width, entry = slot + this.header; entry < slot + this.blockBytes; p++, entry += ENTRY) {
        const row = rows[p];
        const value = values[p];
        store<usize>(entry, duals + (usize(row) << 2));
        store<f32>(entry, f32(value), 16);
        reducedCost -= value * y[row];
        size += abs(value) * rowScales[row];
        rowSizes[row] += scale * abs(value);
      }
      reducedCost *= anchor.objectiveFactor;
      let gain = (scale * anchor.primalWeight) / (size > 0 ? size : 1);
      if (table.isBoxed) {
        const damping = 1 / (1 + gain * anchor.objectiveFactor * table.curvature[j]);
        gain *= damping;
        store<f32>(slot, f32(table.upper[j] - x), MOST);
        store<f32>(slot, f32(damping), DAMPING);
      }
      store<f32>(slot, 0, CHANGE);
      store<f32>(slot, f32((table.isBoxed ? table.lower[j] : 0) - x), LEAST);
      store<f32>(slot, f32(-gain * reducedCost), DRIFT);
      store<f32>(slot, f32(gain), GAIN);
    }
  }

  /** Takes the projected step Δ → Δ' against Δy, keeps ofNew · Δ' + ofOld · Δ, and adds its activity to `sums`. */
  step(ofNew: f32, ofOld: f32, sums: Singles): void {
    const toSums = changetype<usize>(sums) - changetype<usize>(this.anchor.extrapolated);
    const isBoxed = this.table.isBoxed;
    const width = this.table.width;
    // With the width a constant, the rays of two and three dimensions get loops of their own, without inner ones.
    if (isBoxed) this.stepBlocks(ofNew, ofOld, toSums, true, width);
    else if (width == 4) this.stepBlocks(ofNew, ofOld, toSums, false, 4);
    else if (width == 5) this.stepBlocks(ofNew, ofOld, toSums, false, 5);
    else this.stepBlocks(ofNew, ofOld, toSums, false, width);
  }

  @inline
  private stepBlocks(ofNew: f32, ofOld: f32, toSums: usize, isBoxed: bool, width: i32): void {
    const header = isBoxed ? BOXED_HEADER : RAY_HEADER;
    const bytes = header + ENTRY * width;
    const newShare = f32x4.splat(ofNew);
    const oldShare = f32x4.splat(ofOld);
    for (let block = this.begin, end = block + bytes * this.blockCount; block < end; block += bytes) {
      const first = block + header;
      const rest = first + ENTRY * (width >= 4 ? 4 : 1);
      let product = Stream.gather(first, 0);
      if (width >= 4) {
        product = f32x4.add(
          f32x4.add(product, Stream.gather(first, 1)),
          f32x4.add(Stream.gather(first, 2), Stream.gather(first, 3)),
        );
      }
      if (width == 5) product = f32x4.add(product, Stream.gather(first, 4));
      else if (width != 4)
        for (let entry = rest; entry < block + bytes; entry += ENTRY)
          product = f32x4.add(product, Stream.gather(entry, 0));
      const old = v128.load(block, CHANGE);
      let moved = f32x4.add(isBoxed ? f32x4.mul(old, v128.load(block, DAMPING)) : old, v128.load(block, DRIFT));
      moved = f32x4.pmax(f32x4.add(moved, f32x4.mul(product, v128.load(block, GAIN))), v128.load(block, LEAST));
      if (isBoxed) moved = f32x4.pmin(moved, v128.load(block, MOST));
      const change = f32x4.add(f32x4.mul(newShare, moved), f32x4.mul(oldShare, old));
      v128.store(block, change, CHANGE);
      Stream.scatter(first, 0, change, toSums);
      if (width >= 4) {
        Stream.scatter(first, 1, change, toSums);
        Stream.scatter(first, 2, change, toSums);
        Stream.scatter(first, 3, change, toSums);
      }
      if (width == 5) Stream.scatter(first, 4, change, toSums);
      else if (width != 4)
        for (let entry = rest; entry < block + bytes; entry += ENTRY) Stream.scatter(entry, 0, change, toSums);
    }
  }

  /** Adds the changes to x. One that has reached a bound lands on it exactly. Returns ‖Δx‖², in the steps' metric. */
  unpack(): f64 {
    const table = this.table;
    const isBoxed = table.isBoxed;
    let distance: f64 = 0;
    let moved: f64 = 0;
    let movers = 0;
    for (let k = 0; k < this.count; k++) {
      const j = this.moving[k];
      const slot = this.slotOf(k);
      const change = load<f32>(slot, CHANGE);
      if (change == 0) continue;
      if (change <= load<f32>(slot, LEAST)) table.x[j] = isBoxed ? table.lower[j] : 0;
      else if (isBoxed && change >= load<f32>(slot, MOST)) table.x[j] = table.upper[j];
      else table.x[j] += change;
      distance += (f64(change) * change * (isBoxed ? load<f32>(slot, DAMPING) : 1)) / load<f32>(slot, GAIN);
      moved += abs(change);
      movers++;
    }
    this.moved = moved;
    this.movers = movers;
    return distance;
  }

  /** Takes this round's moves into the paces of the columns `from` up to `to`. */
  updatePaces(from: i32, to: i32, typicalMove: f64): void {
    const pace = this.table.pace;
    const perTypical = f64(1.0 - MEMORY) / typicalMove;
    for (let j = from; j < to; j++) pace[j] *= MEMORY;
    for (let k = 0; k < this.count; k++)
      pace[this.moving[k]] += f32(perTypical * abs(load<f32>(this.slotOf(k), CHANGE)));
  }

  @inline
  private gradient(j: i32): f64 {
    const table = this.table;
    return table.cost[j] + (table.isBoxed ? table.curvature[j] * table.x[j] : 0);
  }

  @inline
  private get blockCount(): i32 {
    return (this.count + 3) >> 2;
  }

  /** Neighbouring columns share rows. Each slot takes a quarter of the list, so that a block's sums seldom wait. */
  @inline
  private slotOf(k: i32): usize {
    const blocks = this.blockCount;
    const quarter = i32(k >= blocks) + i32(k >= 2 * blocks) + i32(k >= 3 * blocks);
    return this.begin + this.blockBytes * (k - quarter * blocks) + (quarter << 2);
  }

  /** The terms of aᵀΔy for entry k of four columns. */
  @inline
  private static gather(entries: usize, k: usize): v128 {
    const entry = entries + k * ENTRY;
    let duals = v128.load32_zero(load<usize>(entry));
    duals = v128.load32_lane(load<usize>(entry, 4), duals, 1);
    duals = v128.load32_lane(load<usize>(entry, 8), duals, 2);
    duals = v128.load32_lane(load<usize>(entry, 12), duals, 3);
    return f32x4.mul(duals, v128.load(entry, 16));
  }

  @inline
  private static scatter(entries: usize, k: usize, change: v128, toSums: usize): void {
    const entry = entries + k * ENTRY;
    const terms = f32x4.mul(change, v128.load(entry, 16));
    addTo(toSums + load<usize>(entry), f32x4.extract_lane(terms, 0));
    addTo(toSums + load<usize>(entry, 4), f32x4.extract_lane(terms, 1));
    addTo(toSums + load<usize>(entry, 8), f32x4.extract_lane(terms, 2));
    addTo(toSums + load<usize>(entry, 12), f32x4.extract_lane(terms, 3));
  }
}

function addTo(address: usize, term: f32): void {
  store<f32>(address, load<f32>(address) + term);
}
