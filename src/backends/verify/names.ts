/** What a message calls the rows and columns of a problem. */
export interface Names {
  row(index: number): string;
  column(index: number): string;
}

/** For a problem that stands for no model. */
export const BY_INDEX: Names = { row: String, column: String };

/** An error in a message, to the two digits that matter. */
export function roughly(size: number): string {
  const rounded = Number(size.toPrecision(2));
  return rounded !== 0 && (rounded < 1e-3 || rounded >= 1e6) ? rounded.toExponential() : String(rounded);
}
