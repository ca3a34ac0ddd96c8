import { type Bounds, impliedBounds } from "../../model/implied-bounds.js";
import { joinColumns } from "../../numeric/sparse.js";
import { ExplicitBlock } from "../blocks/explicit-block.js";
import type { Node } from "./node.js";
import type { Program } from "./program.js";

/**
 * The node with the bounds that the linking rows imply for its integers, or undefined if there is no point. Pricing
 * then offers no column that could never be used whole, such as a bin with an item that is already packed.
 */
export function propagate({ links, families }: Program, node: Node): Node | undefined {
  // An implicit column could add anything to a row.
  if (families.length > 0) return node;
  const matrix = joinColumns(links.matrix, ...node.classes.map(({ subproblem }) => subproblem.links.matrix));
  const [lower, upper, copies] = [0, 0, 0].map(() => new Float64Array(matrix.columnCount));
  const integer = new Uint8Array(matrix.columnCount);
  let end = 0;
  const place = (box: Bounds, own: Uint8Array | undefined, count: number): number => {
    const first = end;
    lower.set(box.lower, first);
    upper.set(box.upper, first);
    integer.set(own ?? [], first);
    copies.fill(count, first, (end += box.lower.length));
    return first;
  };
  place(node.own, links.integer, 1);
  const firsts = node.classes.map(({ box, subproblem, count }) => place(box, subproblem.region.integer, count));
  const implied = impliedBounds({ ...links, matrix, lower, upper, integer }, copies);
  if (typeof implied === "string") return implied === "empty" ? undefined : node;

  const tightened = (box: Bounds, first: number): Bounds => {
    const moves = (side: keyof Bounds, j: number): boolean =>
      integer[first + j] === 1 && implied[side][first + j] !== box[side][j];
    if (!box.lower.some((_, j) => moves("lower", j) || moves("upper", j))) return box;
    const moved = (side: keyof Bounds): Float64Array =>
      box[side].map((bound, j) => (integer[first + j] ? implied[side][first + j] : bound));
    return { lower: moved("lower"), upper: moved("upper") };
  };
  const classes = node.classes.map((it, k) => {
    const box = tightened(it.box, firsts[k]);
    return box === it.box ? it : new ExplicitBlock(it.subproblem, it.count, box);
  });
  return { ...node, own: tightened(node.own, 0), classes };
}
