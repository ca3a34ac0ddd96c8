import { Floats, floats } from "../memory";
import { parallel } from "../pool";
import { Anchor, Singles } from "./anchor";
import { ColumnTable } from "./column-table";
import { Lane } from "./lane";

/** Each lane costs a pass over the rows in every step, so there are few, and only for so many rows each. */
const LANES: i32 = 4;
const ROWS_PER_LANE = 1000;
const ROWS_PER_TASK = 4096;

/**
 * The reflected Halpern iteration of the primal–dual hybrid gradient method (Lu and Yang 2024), on
 *
 *     minimize Σ cost_j x_j + curvature_j x_j² / 2   subject to   A x = 0,  lower ≤ x ≤ upper
 *
 * With T one step of that method, it takes z to a (2 T z − z) + (1 − a) z₀. It works on the changes z − z₀ in single
 * precision. The anchor z₀ and its residuals are computed in double precision, so round-off is relative to the distance
 * moved, as in iterative refinement.
 */
export class Halpern {
  private lanes: StaticArray<Lane>;
  private dualChange: Singles;
  private dualSteps: Singles;
  private activity: Singles;
  private ofNew: f32 = 0;
  private ofOld: f32 = 0;
  private typicalMove: f64 = 0;
  private measuredAt: Floats = floats(0);

  constructor(
    own: ColumnTable,
    rays: ColumnTable,
    private anchor: Anchor,
  ) {
    let count = 1;
    while (count < LANES && anchor.y.length >= 2 * count * ROWS_PER_LANE) count *= 2;
    const padded = anchor.extrapolated.length;
    this.lanes = new StaticArray<Lane>(count);
    this.dualChange = new StaticArray<f32>(padded);
    this.dualSteps = new StaticArray<f32>(padded);
    this.activity = new StaticArray<f32>(padded);
    for (let k = 0; k < count; k++) this.lanes[k] = new Lane(own, rays, anchor, k, count);
  }

  /** Anchors the iteration at the present x and y. */
  start(primalWeight: f64, objectiveFactor: f64): void {
    const anchor = this.anchor;
    const lanes = this.lanes;
    anchor.primalWeight = primalWeight;
    anchor.objectiveFactor = objectiveFactor;
    anchor.scaleRows();
    parallel<Halpern>(this, 0, lanes.length, (self, k) => self.lanes[k].pack());
    for (let row = 0; row < anchor.y.length; row++) {
      let activity: f64 = 0;
      let size: f64 = 0;
      for (let k = 0; k < lanes.length; k++) {
        activity += lanes[k].activity[row];
        size += lanes[k].rowSizes[row];
      }
      this.dualChange[row] = 0;
      this.activity[row] = f32(activity);
      // A row whose columns all stay still needs a step that is not endless.
      this.dualSteps[row] = f32(anchor.rowScales[row] / (primalWeight * max(size, 1)));
    }
  }

  reflect(share: f32): void {
    this.step(2 * share, -share);
  }

  /**
   * Takes a plain step, which ends within the bounds, and moves x and y there. Returns the primal weight that balances
   * their moves, or −1 if the steps have overflowed.
   */
  finish(): f64 {
    const anchor = this.anchor;
    const y = anchor.y;
    this.step(1, 0);
    // An overflow in any column has reached the sums of its rows.
    let size: f32 = 0;
    for (let row = 0; row < y.length; row++) {
      size += abs(this.dualChange[row]);
      for (let k = 0; k < this.lanes.length; k++) size += abs(this.lanes[k].activityChange[row]);
    }
    if (!isFinite(size)) return -1;
    parallel<Halpern>(this, 0, this.lanes.length, (self, k) => self.lanes[k].unpack());
    if (anchor.objectiveFactor == 0) return anchor.primalWeight;
    let primal: f64 = 0;
    let dual: f64 = 0;
    for (let k = 0; k < this.lanes.length; k++) primal += this.lanes[k].distance;
    for (let row = 0; row < y.length; row++)
      dual += (f64(this.dualChange[row]) * this.dualChange[row]) / this.dualSteps[row];
    anchor.move(this.dualChange);
    this.updatePaces();
    return anchor.primalWeight * sqrt(primal / dual);
  }

  /** Writes the rays' activity in each row, and then the two sums that `Lane` describes, at these duals. */
  measureRays(duals: Floats, results: Floats): void {
    const lanes = this.lanes;
    this.measuredAt = duals;
    parallel<Halpern>(this, 0, lanes.length, (self, k) => self.lanes[k].measureRays(self.measuredAt));
    results.fill(0);
    for (let k = 0; k < lanes.length; k++) {
      const activity = lanes[k].activity;
      for (let row = 0; row < duals.length; row++) results[row] += activity[row];
      results[duals.length] += lanes[k].cost;
      results[duals.length + 1] += lanes[k].slack;
    }
  }

  private updatePaces(): void {
    let moved: f64 = 0;
    let movers = 0;
    for (let k = 0; k < this.lanes.length; k++) {
      moved += this.lanes[k].rayStream.moved;
      movers += this.lanes[k].rayStream.movers;
    }
    if (movers == 0) return;
    this.typicalMove = moved / movers;
    parallel<Halpern>(this, 0, this.lanes.length, (self, k) => self.lanes[k].updatePaces(self.typicalMove));
  }

  private step(ofNew: f32, ofOld: f32): void {
    this.ofNew = ofNew;
    this.ofOld = ofOld;
    const tasks = (this.activity.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK;
    parallel<Halpern>(this, 0, tasks, (self, task) => self.stepRows(task * ROWS_PER_TASK));
    parallel<Halpern>(this, 0, this.lanes.length, (self, k) => {
      self.lanes[k].step(self.ofNew, self.ofOld);
    });
  }

  private stepRows(first: i32): void {
    const lanes = this.lanes;
    const laneCount = lanes.length;
    const anchored = this.activity;
    const dualChange = this.dualChange;
    const dualSteps = this.dualSteps;
    const extrapolated = this.anchor.extrapolated;
    const newShare = f32x4.splat(this.ofNew);
    const oldShare = f32x4.splat(this.ofOld);
    const end = usize(min(first + ROWS_PER_TASK, anchored.length)) << 2;
    for (let offset = usize(first) << 2; offset < end; offset += 16) {
      let activity = vectorAt(anchored, offset);
      for (let k = 0; k < laneCount; k++) activity = f32x4.add(activity, vectorAt(lanes[k].activityChange, offset));
      const old = vectorAt(dualChange, offset);
      const moved = f32x4.sub(old, f32x4.mul(vectorAt(dualSteps, offset), activity));
      const change = f32x4.add(f32x4.mul(newShare, moved), f32x4.mul(oldShare, old));
      v128.store(changetype<usize>(extrapolated) + offset, f32x4.sub(f32x4.add(moved, moved), old));
      v128.store(changetype<usize>(dualChange) + offset, change);
    }
  }
}

function vectorAt(array: Singles, offset: usize): v128 {
  return v128.load(changetype<usize>(array) + offset);
}
