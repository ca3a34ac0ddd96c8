import type { CurveSegment, Side } from "../algebra/curve.js";
import type { Names } from "../names.js";

/** The column, which is binary, has this value. */
export interface Condition {
  readonly column: number;
  readonly value: 0 | 1;
}

/** At most `type` of the columns are not zero, and they are neighbours in the list. */
export interface OrderedSet {
  readonly type: 1 | 2;
  readonly columns: readonly number[];
}

/** What makes a constraint more than a row. */
export type RowLogic = Condition | OrderedSet;

/** The row lies between `lower` and `upper` if the condition holds. */
export interface Indicator extends Condition {
  readonly row: number;
  readonly lower: number;
  readonly upper: number;
}

export interface ColumnRange {
  readonly column: number;
  readonly lower: number;
  readonly upper: number;
}

/** The column is a piecewise-linear function of the row. With the side 1 it may be above that, and with −1 below. */
export interface Curve {
  readonly row: number;
  readonly column: number;
  readonly segments: readonly CurveSegment[];
  readonly side: Side;
}

/**
 * What a problem asks beyond its rows and bounds, which are a relaxation of it: the row of an indicator or a set is
 * free, and the bounds of a semi-continuous column take in zero.
 */
export interface Logic {
  readonly indicators: readonly Indicator[];
  readonly sets: readonly (OrderedSet & { readonly row: number })[];
  /** Each of these columns is zero, or in its range. */
  readonly semicontinuous: readonly ColumnRange[];
  readonly curves: readonly Curve[];
}

export const NO_LOGIC: Logic = { indicators: [], sets: [], semicontinuous: [], curves: [] };

export function isOrderedSet(logic: RowLogic | undefined): logic is OrderedSet {
  return logic !== undefined && "columns" in logic;
}

/** The logic, unless there is nothing in it. */
export function unlessEmpty(logic: Logic): Logic | undefined {
  const { indicators, sets, semicontinuous, curves } = logic;
  return indicators.length + sets.length + semicontinuous.length + curves.length > 0 ? logic : undefined;
}

/** Each indicator, set, semi-continuous variable and curve by itself. */
export function partsOf({ indicators, sets, semicontinuous, curves }: Logic): Logic[] {
  return [
    ...indicators.map((only) => ({ ...NO_LOGIC, indicators: [only] })),
    ...sets.map((only) => ({ ...NO_LOGIC, sets: [only] })),
    ...semicontinuous.map((only) => ({ ...NO_LOGIC, semicontinuous: [only] })),
    ...curves.map((only) => ({ ...NO_LOGIC, curves: [only] })),
  ];
}

/** One part of the logic, for a message. */
export function describeLogic({ indicators, sets, semicontinuous, curves }: Logic, names: Names): string {
  if (indicators.length > 0) return `the indicator constraint ${names.row(indicators[0].row)}`;
  if (sets.length > 0) return `the SOS${sets[0].type} constraint ${names.row(sets[0].row)}`;
  if (semicontinuous.length > 0) return `the semi-continuous variable ${names.column(semicontinuous[0].column)}`;
  return `the piecewise-linear function ${names.column(curves[0].column)}`;
}
