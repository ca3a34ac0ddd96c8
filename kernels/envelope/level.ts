import { Floats, Ints } from "../memory";
import { LiftedTree } from "./lifted-tree";

/** The envelopes within cells of one size. For each point: d + 1 basic columns, their weights, and a supporting plane. */
export class Level {
  /** One for each cell, in the order of the k-d tree, whose nodes from `trees.length` on the cells are. */
  trees: StaticArray<LiftedTree> = new StaticArray<LiftedTree>(0);

  constructor(
    public cellSize: i32,
    /** What a unit of depth is worth at this level. */
    public discount: f64,
    public bases: Ints,
    public weights: Floats,
    /** The height of each point's combination. */
    public lowered: Floats,
    /** The plane's height at the point, which is less only if the simplex method failed, and then its slopes. */
    public planes: Floats,
    /** Unless this is empty, a point's cell is its own: these `cellSize` nearest points, found when first needed. */
    public neighbours: Ints,
  ) {}
}
