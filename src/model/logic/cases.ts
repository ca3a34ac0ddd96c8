import { heightAt, type CurveSegment, segmentAt, stretchesOf } from "../algebra/curve.js";
import { type Curve, type Logic, NO_LOGIC, type OrderedSet, type ColumnRange, unlessEmpty } from "./logic.js";
import type { Names } from "../names.js";
import type { Problem } from "../problem.js";
import { joinRows, MatrixBuilder, multiply, transpose } from "../../numeric/sparse.js";
import { concat } from "../../numeric/vectors.js";

/*
 * Logic is a choice among cases, each of which is plain rows and bounds. A point meets the logic if it is feasible in
 * the case that it is nearest to, so it is judged with no big-M, and with the tolerances of any other row.
 */

/** The first of the neighbours in a set that hold the most of the point. */
export function windowOf({ type, columns }: OrderedSet, values: Float64Array): number {
  const size = (k: number): number => (k < columns.length ? Math.abs(values[columns[k]]) : 0);
  const held = (k: number): number => size(k) + (type === 2 ? size(k + 1) : 0);
  let best = 0;
  for (let k = 1; k + type <= columns.length; k++) if (held(k) > held(best)) best = k;
  return best;
}

/** Whether the column is nearer to its range than to zero. */
export function isOn({ column, lower, upper }: ColumnRange, values: Float64Array): boolean {
  return Math.max(lower - values[column], values[column] - upper) < Math.abs(values[column]);
}

/** The position, among the curve's stretches, of the one that the point is on. */
export function stretchOf({ column, segments, side }: Curve, argument: number, values: Float64Array): number {
  const segment = segmentAt(segments, argument, { value: values[column], side });
  return stretchesOf(segments, side).findIndex((stretch) => stretch.includes(segment));
}

/** The problem in the case of its logic that the point is nearest to. Rows for the lines of its curves come last. */
export function inCaseOf(problem: Problem, values: Float64Array): Problem {
  const { logic, ...plain } = problem;
  if (!logic) return problem;
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  for (const { row, column, value, lower, upper } of logic.indicators) {
    if (Math.round(values[column]) === value) [rowLower[row], rowUpper[row]] = [lower, upper];
  }
  const bounded = narrowed({ ...plain, rowLower, rowUpper }, [
    ...logic.sets.flatMap((set) => set.columns.toSpliced(windowOf(set, values), set.type).map(zero)),
    ...logic.semicontinuous.map((range) => (isOn(range, values) ? range : zero(range.column))),
  ]);
  return logic.curves.length > 0 ? onStretches(bounded, linesAt(problem, values)) : bounded;
}

/**
 * One problem for each case of a part of the logic, with the rest of the logic. Together they hold every point. `part`
 * has one indicator, set, semi-continuous variable or curve.
 */
export function casesOf(problem: Problem, part: Logic): Problem[] {
  const { indicators, sets, semicontinuous, curves } = problem.logic ?? NO_LOGIC;
  const others = <Kind>(all: readonly Kind[], [only]: readonly Kind[]): Kind[] => all.filter((it) => it !== only);
  const logic = unlessEmpty({
    indicators: others(indicators, part.indicators),
    sets: others(sets, part.sets),
    semicontinuous: others(semicontinuous, part.semicontinuous),
    curves: others(curves, part.curves),
  });
  const rest = { ...problem, logic };
  return [
    ...part.indicators.flatMap(({ row, column, value, lower, upper }) => {
      const at = (state: number): Problem => narrowed(rest, [{ column, lower: state, upper: state }]);
      const sides = { rowLower: rest.rowLower.with(row, lower), rowUpper: rest.rowUpper.with(row, upper) };
      return [{ ...at(value), ...sides }, at(1 - value)];
    }),
    ...part.sets.flatMap(({ columns, type }) =>
      columns.slice(type - 1).map((_, first) => narrowed(rest, columns.toSpliced(first, type).map(zero))),
    ),
    ...part.semicontinuous.flatMap((range) => [narrowed(rest, [zero(range.column)]), narrowed(rest, [range])]),
    ...part.curves.flatMap((curve) =>
      stretchesOf(curve.segments, curve.side).map((stretch) => onStretches(rest, [{ curve, stretch }])),
    ),
  ];
}

function zero(column: number): ColumnRange {
  return { column, lower: 0, upper: 0 };
}

/** The problem with these columns within these ranges too. Its bounds may then cross. */
export function narrowed(problem: Problem, ranges: readonly ColumnRange[]): Problem {
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (const range of ranges) {
    lower[range.column] = Math.max(lower[range.column], range.lower);
    upper[range.column] = Math.min(upper[range.column], range.upper);
  }
  return { ...problem, lower, upper };
}

/** The names of `inCaseOf(problem, values)`. A line is named as the column of its curve. */
export function namesInCase(problem: Problem, values: Float64Array, names: Names): Names {
  const owner = (line: number): number =>
    linesAt(problem, values).flatMap(({ curve, stretch }) => stretch.map(() => curve.column))[line];
  const count = problem.rowLower.length;
  return {
    column: (column) => names.column(column),
    row: (row) => (row < count ? names.row(row) : names.column(owner(row - count))),
  };
}

interface Lines {
  readonly curve: Curve;
  readonly stretch: readonly CurveSegment[];
}

function linesAt({ matrix, logic }: Problem, values: Float64Array): Lines[] {
  const activity = multiply(matrix, values);
  return (logic?.curves ?? []).map((curve) => {
    const position = stretchOf(curve, activity[curve.row], values);
    return { curve, stretch: stretchesOf(curve.segments, curve.side)[position] };
  });
}

/** The problem with each argument held on its stretch, and each value by the lines there. */
function onStretches(problem: Problem, chosen: readonly Lines[]): Problem {
  const { starts, rows: columns, values } = transpose(problem.matrix);
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  const lines = new MatrixBuilder(problem.cost.length);
  const [least, most]: number[][] = [[], []];
  for (const { curve, stretch } of chosen) {
    const { row, column, side } = curve;
    [rowLower[row], rowUpper[row]] = [stretch[0].from, stretch[stretch.length - 1].to];
    for (const segment of stretch) {
      lines.add(column, 1);
      for (let p = starts[row]; p < starts[row + 1]; p++) lines.add(columns[p], -segment.slope * values[p]);
      lines.endColumn();
      least.push(side < 0 ? -Infinity : heightAt(segment, 0));
      most.push(side > 0 ? Infinity : heightAt(segment, 0));
    }
  }
  return {
    ...problem,
    rowLower: concat(rowLower, least),
    rowUpper: concat(rowUpper, most),
    matrix: joinRows(problem.matrix, transpose(lines.build())),
  };
}
