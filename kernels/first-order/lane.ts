import { Floats, floats } from "../memory";
import { Anchor, Singles } from "./anchor";
import { ColumnTable } from "./column-table";
import { Stream } from "./stream";

/** One of some equal parts of the columns, which one task works on. It keeps its own share of every sum over columns. */
export class Lane {
  /** A Δx. */
  activityChange: Singles;
  /** A x at the anchor, or after `measureRays` the rays' part of it. */
  activity: Floats;
  /** Σ_j |A_ij|, over the columns that can move. */
  rowSizes: Floats;
  /** ‖Δx‖², in the metric of the steps. */
  distance: f64 = 0;
  /** Sums over the rays: of weight × cost, and of weight × reduced cost where that is positive. */
  cost: f64 = 0;
  slack: f64 = 0;
  rayStream: Stream;
  private ownStream: Stream;

  constructor(
    private own: ColumnTable,
    private rays: ColumnTable,
    anchor: Anchor,
    private part: i32,
    private parts: i32,
  ) {
    this.activityChange = new StaticArray<f32>(anchor.extrapolated.length);
    this.activity = floats(anchor.y.length);
    this.rowSizes = floats(anchor.y.length);
    this.ownStream = new Stream(own, anchor, own.x.length / parts + 1);
    this.rayStream = new Stream(rays, anchor, rays.x.length / parts + 1);
  }

  pack(): void {
    clear(this.activity);
    clear(this.rowSizes);
    this.clearChange();
    this.ownStream.select(this.startIn(this.own, 0), this.startIn(this.own, 1), this.activity);
    this.rayStream.select(this.startIn(this.rays, 0), this.startIn(this.rays, 1), this.activity);
    this.ownStream.pack(this.rowSizes);
    this.rayStream.pack(this.rowSizes);
  }

  step(ofNew: f32, ofOld: f32): void {
    this.clearChange();
    this.ownStream.step(ofNew, ofOld, this.activityChange);
    this.rayStream.step(ofNew, ofOld, this.activityChange);
  }

  unpack(): void {
    this.distance = this.ownStream.unpack() + this.rayStream.unpack();
  }

  updatePaces(typicalMove: f64): void {
    this.rayStream.updatePaces(this.startIn(this.rays, 0), this.startIn(this.rays, 1), typicalMove);
  }

  measureRays(duals: Floats): void {
    const rays = this.rays;
    const activity = this.activity;
    clear(activity);
    let cost: f64 = 0;
    let slack: f64 = 0;
    for (let j = this.startIn(rays, 0), end = this.startIn(rays, 1); j < end; j++) {
      const weight = rays.x[j];
      let reducedCost = rays.cost[j];
      for (let p = j * rays.width, last = p + rays.width; p < last; p++) {
        reducedCost -= rays.values[p] * duals[rays.rows[p]];
        activity[rays.rows[p]] += rays.values[p] * weight;
      }
      cost += weight * rays.cost[j];
      slack += (weight * (reducedCost + abs(reducedCost))) / 2;
    }
    this.cost = cost;
    this.slack = slack;
  }

  /** Where this lane's columns start, or with `ahead` 1 the next one's. */
  private startIn(table: ColumnTable, ahead: i32): i32 {
    return table.startOfPart(this.part + ahead, this.parts);
  }

  private clearChange(): void {
    memory.fill(changetype<usize>(this.activityChange), 0, usize(this.activityChange.length) << 2);
  }
}

function clear(array: Floats): void {
  memory.fill(changetype<usize>(array), 0, usize(array.length) << 3);
}
