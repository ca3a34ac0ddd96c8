import { SparseLu } from "../../numeric/sparse-lu.js";
import { MatrixBuilder } from "../../numeric/sparse.js";
import { maxNorm } from "../../numeric/vectors.js";

/** A system is not factored if the squares of its lines' lengths add up to more than this. */
const MOST_WORK = 3e7;
/** A few lines that are longer than this come last, and cause no more fill for their length. */
const DENSE_LINE = 500;

/** A sparse symmetric system of equations, collected entry by entry. */
export class SymmetricSystem {
  readonly right: Float64Array;
  private readonly lines: Map<number, number>[];
  private additions = 0;

  constructor(size: number) {
    this.right = new Float64Array(size);
    this.lines = Array.from({ length: size }, () => new Map<number, number>());
  }

  /** Adds to an entry and to its mirror image, and so twice to the diagonal. A negative index is passed over. */
  add(i: number, j: number, value: number): void {
    if (i < 0 || j < 0) return;
    this.lines[i].set(j, (this.lines[i].get(j) ?? 0) + value);
    this.lines[j].set(i, (this.lines[j].get(i) ?? 0) + value);
  }

  hasRoomFor(additions: number): boolean {
    return (this.additions += additions) <= MOST_WORK / 10;
  }

  /** Undefined if it is singular, or too large. */
  solve(): Float64Array | undefined {
    const { lines } = this;
    if (lines.reduce((work, { size }) => work + size * Math.min(size, DENSE_LINE), 0) > MOST_WORK) return undefined;
    const builder = new MatrixBuilder(lines.length);
    for (const line of lines) {
      line.forEach((value, i) => builder.add(i, value));
      builder.endColumn();
    }
    const units = Float64Array.from(lines, (line) => maxNorm([...line.values()]) || 1);
    return SparseLu.factor(builder.build(), units)?.solve(this.right);
  }
}
