import { Floats, floats } from "../memory";

export type Singles = StaticArray<f32>;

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

  constructor(
    public y: Floats,
    /** How far each row's dual should move, relative to the others. */
    public rowScales: Floats,
  ) {
    this.reach = floats(y.length).fill(f64.MAX_VALUE);
    this.extrapolated = new StaticArray<f32>((y.length + 3) & ~3);
  }
}
