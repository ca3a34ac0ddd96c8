import { jointPart } from "../../estimators/function/function-data.js";
import { referenceOf } from "../../estimators/function/linear-terms.js";
import type { FittedTerm } from "../../estimators/function/terms.js";
import type { ColumnNames } from "../../estimators/problem/observations.js";
import { jointColumns } from "../../estimators/problem/term-shape.js";
import type { SummarizedFit } from "../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../estimators/result/summary.js";
import { equationsOf, segmentsOf } from "../../io/pieces.js";
import {
  describeReference,
  encodingOf,
  inOwnUnits,
  levelEffects,
  linearColumns,
  rateLabel,
  responseLabel,
  scaleLabel,
} from "../../io/table/encode/encoding.js";
import { decodeValue } from "../../io/table/encode/single-value.js";
import { formatNumber } from "../system/output.js";

/** More segments or planes than this are too many to read. */
export const MOST_LISTED = 12;
const DIGITS = 5;
const EFFECT_DIGITS = 3;
const UNKNOWN = "not determined";

export type Line = [label: string, value: string | undefined];

const short = (value: number | string): string => (typeof value === "number" ? formatNumber(value, DIGITS) : value);

export function describeColumn(names: ColumnNames, name: string): string {
  const kind = encodingOf(names, name)?.kind;
  return kind === "date" || kind === "time" ? `${name} (in days)` : scaleLabel(names, name);
}

/** The coefficients of the numeric columns, then a line for each category. */
export function linearLines(fit: SummarizedFit<FitStatus>): Line[] {
  const { names, coefficients, origin, undetermined } = fit;
  function describeTerm(name: string): string {
    const k = names.linear.indexOf(name);
    const column = describeColumn(names, name);
    if (undetermined?.terms.includes(name)) return `${column} ${UNKNOWN}`;
    const from = origin?.[k] ? ` from ${decodeValue(origin[k], encodingOf(names, name))}` : "";
    return `${formatNumber(coefficients[k])} × ${column}${from}`;
  }
  const terms = linearColumns(names).filter((name) => !encodingOf(names, name)?.levels);
  const categories = Object.entries(levelEffects(fit)).map(([name, effects]): Line => {
    const levels = encodingOf(names, name)?.levels?.map((level, k) => {
      const size = effects[level];
      if (k === 0) return `${level} 0 (baseline)`;
      return `${level} ${Number.isNaN(size) ? UNKNOWN : (size > 0 ? "+" : "") + formatNumber(size)}`;
    });
    return ["effects", `${name}: ${levels?.join(", ")}`];
  });
  return [["linear", terms.map(describeTerm).join(", ")], ...categories];
}

/** Whether the fit, or its f beside terms, has one predictor. */
export function hasSegments({ names, terms }: SummarizedFit<FitStatus>): boolean {
  return names.x.length === 1 || jointColumns(names.x, terms).length === 1;
}

/** A line for each term: its shape, and how much it moves y. */
export function termLines(fit: SummarizedFit<FitStatus>): Line[] {
  const { names, terms = [], undetermined } = fit;
  const cells = terms.map((term) => [
    describeColumn(names, term.column),
    term.shape,
    undetermined?.slopes ? UNKNOWN : describeEffect(fit, term),
  ]);
  return inColumns(cells).map((text, k): Line => [k === 0 ? "terms" : "", text]);
}

/** A term's ends and extremes. The only predictor has its fitted values there, and any other term what it adds. */
function describeEffect(fit: SummarizedFit<FitStatus>, { column, knots, heights }: FittedTerm): string {
  const { names } = fit;
  const isAlone = names.x.length === 1;
  const height = (k: number): string =>
    isAlone
      ? short(inOwnUnits(names, names.y, fit.predict([knots[k]], referenceOf(fit))))
      : `${heights[k] > 0 ? "+" : ""}${formatNumber(heights[k], EFFECT_DIGITS)}`;
  const held = isAlone && names.linear.length > 0 ? `, with ${describeReference(fit)}` : "";
  const [lowest, highest] = [1, -1].map((sign) =>
    heights.reduce((best, height, k) => (sign * height < sign * heights[best] ? k : best), 0),
  );
  if (lowest === highest) return isAlone ? `level, at ${names.y} ${height(0)}${held}` : "level";
  const shown = [...new Set([0, lowest, highest, knots.length - 1])].sort((a, b) => a - b);
  const isTurn = (k: number): boolean => k === 0 || k === knots.length - 1 || heights[k] !== heights[knots.length - 1];
  const at = (k: number): string => `${height(k)} at ${short(decodeValue(knots[k], encodingOf(names, column)))}`;
  return `${isAlone ? `${names.y} ` : ""}${shown.filter(isTurn).map(at).join(", ")}${held} (${knots.length} knots)`;
}

/** Rows of three cells, with the first two padded to the widest. */
function inColumns(cells: readonly string[][]): string[] {
  const widths = [0, 1].map((k) => cells.reduce((widest, row) => Math.max(widest, row[k].length), 0));
  return cells.map((row) => row.map((cell, k) => cell.padEnd(widths.at(k) ?? 0)).join("   "));
}

/** The number of planes, and the function itself where it is short enough to read. */
export function planeLines(fit: SummarizedFit<FitStatus>): Line[] {
  if (fit.terms?.length === fit.names.x.length) {
    // A lone term is shown with the constant in it.
    if (fit.terms.length === 1) return [];
    return [["constant", fit.undetermined ? UNKNOWN : formatNumber(fit.planes[0].value)]];
  }
  const [heading, ...pieces] = hasSegments(fit) ? segments(fit) : equations(fit);
  if (pieces.length === 0 || pieces.length > MOST_LISTED) return [["planes", String(fit.planes.length)]];
  return [["planes", `${fit.planes.length}; ${heading}`], ...pieces.map((piece): Line => ["", piece])];
}

function segments(fit: SummarizedFit<FitStatus>): string[] {
  const { x } = jointPart(fit).names;
  const y = rateLabel(fit.names);
  const cells = segmentsOf(fit).map(({ from, to, start, end, slope }) => [
    `${x[0]} ${short(from)} to ${short(to)}`,
    `${y} ${short(start)} to ${short(end)}`,
    `slope ${short(slope)}`,
  ]);
  const held = describeReference(fit);
  const scale = `slopes of ${responseLabel(fit)} in ${describeColumn(fit.names, x[0])}`;
  return [
    `the segments, with ${scale}${held && `, at ${held}`}${fit.terms ? ", before the terms" : ""}`,
    ...inColumns(cells),
  ];
}

function equations(fit: SummarizedFit<FitStatus>): string[] {
  const { names, planes, shape, error } = fit;
  const term = (slope: number, k: number): string =>
    slope === 0
      ? ""
      : ` ${slope < 0 ? "-" : "+"} ${formatNumber(Math.abs(slope))} × ${describeColumn(names, names.x[k])}`;
  const extreme = planes.length === 1 ? "" : ` the ${shape === "convex" ? "greatest" : "least"} of`;
  const terms = error === "multiplicative" ? " exp(the linear terms) times" : " the linear terms plus";
  return [
    `${responseLabel(fit)} is${fit.terms ? " the terms plus" : names.linear.length > 0 ? terms : ""}${extreme}`,
    ...equationsOf(fit).map(({ intercept, slopes }) => formatNumber(intercept) + slopes.map(term).join("")),
  ];
}
