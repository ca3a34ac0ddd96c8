import { Floats, floats } from "../memory";
import { MEMORY, stepScale } from "./step-scale";

export type Singles = StaticArray<f32>;

/** A dual's reach is this multiple of its last move plus the typical one. */
const REACH: f64 = 4;

/** What all lanes share in a round: the duals y that it starts from, and the terms on which it steps. */
export class Anchor {
  /** Lengthens the steps of the columns by this factor, and shortens those of the duals. */
  primalWeight: f64 = 1;
  /** 1, or 0 to seek only a point that meets the rows. */
  objectiveFactor: f64 = 1;
  /** How far each dual may be expected to move in this round, at most. */
  reach: Floats;
  /** 2 Δy' − Δy, which the columns step against. Its length is a multiple of 4. */
  extrapolated: Singles;
  /** How far each row's dual should move, relative to the others. */
  rowScales: Floats;
  private pace: Singles;

  constructor(
    public y: Floats,
    /** The row scales at the typical pace. The host may change them between rounds. */
    private evenScales: Floats,
  ) {
    this.reach = floats(y.length).fill(f64.MAX_VALUE);
    this.extrapolated = new StaticArray<f32>((y.length + 3) & ~3);
    this.rowScales = floats(y.length);
    this.pace = new StaticArray<f32>(y.length).fill(1);
  }

  scaleRows(): void {
    for (let row = 0; row < this.y.length; row++)
      this.rowScales[row] = this.evenScales[row] * stepScale(this.pace[row]);
  }

  /** Adds the changes to the duals, and forecasts the next round's from them. */
  move(changes: Singles): void {
    const y = this.y;
    let squares: f64 = 0;
    for (let row = 0; row < y.length; row++) squares += f64(changes[row]) * changes[row];
    const typical = sqrt(squares / y.length);
    const perTypical = typical > 0 ? f64(1.0 - MEMORY) / typical : 0;
    for (let row = 0; row < y.length; row++) {
      const size = f64(abs(changes[row]));
      y[row] += changes[row];
      this.reach[row] = REACH * (size + typical);
      this.pace[row] = MEMORY * this.pace[row] + f32(size * perTypical);
    }
  }
}
