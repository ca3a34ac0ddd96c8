import { Floats, Ints } from "../memory";

/**
 *     minimize Σ cost_j x_j + curvature_j x_j² / 2   subject to   A x = 0,  lower ≤ x ≤ upper
 *
 * A is stored by columns. The scales say how far each row's dual should move, relative to the others.
 */
export class Program {
  constructor(
    public starts: Ints,
    public rows: Ints,
    public values: Floats,
    public cost: Floats,
    public curvature: Floats,
    public lower: Floats,
    public upper: Floats,
    public rowScales: Floats,
  ) {}
}
