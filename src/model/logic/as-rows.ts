import { UnsupportedError } from "../../errors.js";
import { clamp } from "../../numeric/vectors.js";
import { heightAt, type CurveSegment, stretchesOf } from "../algebra/curve.js";
import type { End } from "../implied-bounds.js";
import { BY_INDEX, type Names } from "../names.js";
import type { Problem } from "../problem.js";
import type { BlockLabel } from "../store.js";
import { isOn, stretchOf, windowOf } from "./cases.js";
import { type Extended, Extension, type Guess, type Owner } from "./extension.js";
import { LogicBounds, type RowEntry } from "./logic-bounds.js";
import { type Curve, describeLogic, type Indicator, type Logic, NO_LOGIC, type ColumnRange } from "./logic.js";

/*
 * The bridge from logic to a MILP. It takes a problem with indicators, ordered sets, semi-continuous variables and
 * piecewise-linear functions. It gives a plain problem with the same columns and rows first, and then binaries and big-M
 * rows. Each M is the most by which its row can be broken within the bounds of `logic-bounds.ts`.
 */

/** An M is at least this share of the least coefficient beside it, so that round-off does not pass for one. */
const LEAST_M = 1e-3;

/** A part of the logic for which no finite M is known. */
export interface MissingBound {
  readonly part: Logic;
  /** The end of a variable's range that would give one. It is absent if the bounds are finite, but overflow. */
  readonly end: End | undefined;
}

/** A problem's logic as rows. If no bound is missing, every point meets the logic. Otherwise it is a relaxation. */
export interface Restated extends Extended {
  readonly missing: readonly MissingBound[];
}

interface RestateOptions {
  readonly names?: Names;
  /** The logic to restate; the result knows nothing of the rest. By default it is all. */
  readonly part?: Logic;
  /** The same problem with tighter bounds or further rows, which then give each M. Only its points are sure to be kept. */
  readonly within?: Problem;
  /** The block of each row. No added column is shared between blocks. */
  readonly blocks?: readonly (BlockLabel | undefined)[];
}

/** The problem as a plain MILP, without the rows that lack an M. */
export function restateLogic(problem: Problem, options: RestateOptions = {}): Restated {
  const { part = problem.logic ?? NO_LOGIC } = options;
  const bridge = new Bridge(problem, options);
  for (const indicator of part.indicators) bridge.addIndicator(indicator);
  for (const set of part.sets) bridge.addSet(set);
  for (const range of part.semicontinuous) bridge.addSemicontinuous(range);
  for (const curve of part.curves) bridge.addCurve(curve);
  return bridge.finish();
}

/** The problem as a plain MILP with the same optimum. If an M is missing, the error names the variable to bound. */
export function withLogicAsRows(problem: Problem, names: Names = BY_INDEX, part?: Logic): Extended {
  const restated = restateLogic(problem, { names, part });
  if (restated.missing.length === 0) return restated;
  const [{ part: source, end }] = restated.missing;
  const what = describeLogic(source, names);
  if (end === undefined) throw new UnsupportedError(`The bounds of the variables in ${what} overflow; narrow them.`);
  const advice = `Give the variable ${names.column(end >> 1)} ${end % 2 === 0 ? "an upper" : "a lower"} bound`;
  throw new UnsupportedError(`${advice}: ${what} needs one, and none was found through the constraints.`);
}

/** Each M multiplies a binary that is 0 when its row must hold, so that no M, however large, blurs the row then. */
class Bridge {
  private readonly bounds: LogicBounds;
  private readonly extension: Extension;
  private readonly blocks: RestateOptions["blocks"];
  private readonly missing: MissingBound[] = [];
  /** The column that is 1 less each switch, by the switch and the block. */
  private readonly complements = new Map<string, number>();

  constructor(
    private readonly problem: Problem,
    { names = BY_INDEX, within = problem, blocks }: RestateOptions,
  ) {
    this.bounds = new LogicBounds(within, problem.logic ?? NO_LOGIC);
    this.extension = new Extension(problem, names);
    this.blocks = blocks;
  }

  finish(): Restated {
    return { ...this.extension.finish((row) => this.bounds.terms(row)), missing: this.missing };
  }

  addIndicator(indicator: Indicator): void {
    const { row, column, value, lower, upper } = indicator;
    for (const sign of [1, -1]) {
      const side = sign > 0 ? upper : -lower;
      if (side === Infinity) continue;
      // Where the row must hold, the switch's own term is a constant.
      const all = this.bounds.terms(row, sign);
      const terms = all.filter(([other]) => other !== column);
      const limit = side - value * (all.find(([other]) => other === column)?.[1] ?? 0);
      const bigM = this.bigM(terms, limit, { indicators: [indicator] });
      if (bigM === undefined) continue;
      const release = bigM > 0 && value === 1 ? this.complementOf(column, row) : column;
      this.extension.restateRow(row, [...terms, [release, -bigM]], -Infinity, limit);
    }
  }

  /** One binary for each window of neighbours, of which one may open. */
  addSet(set: Logic["sets"][number]): void {
    const { row, type, columns } = set;
    if (columns.length <= type) return;
    const chosen = lastOf((values) => (columns.some((j) => Number.isNaN(values[j])) ? NaN : windowOf(set, values)));
    const windows = columns
      .slice(type - 1)
      .map((_, k) => this.extension.addBinary({ row }, (values) => flag(chosen(values), (own) => own === k)));
    this.extension.restateRow(row, ones(windows), -Infinity, 1);
    columns.forEach((column, k) => {
      this.addZeroUnless({ row }, column, windows.slice(Math.max(0, k + 1 - type), k + 1), { sets: [set] });
    });
  }

  addSemicontinuous(range: ColumnRange): void {
    const { column, lower, upper } = range;
    const on = this.extension.addBinary({ column }, (values) => flag(values[column], () => isOn(range, values)));
    this.addZeroUnless({ column }, column, [on], { semicontinuous: [range] });
    const [sign, nearest] = lower > 0 ? [1, lower] : [-1, -upper];
    this.addAtMost({ column }, [on, nearest], [column, sign]);
  }

  /**
   * The incremental form: the argument fills the segments from the left. Within a stretch the model does so of its own
   * accord, and between two, a binary lets the second begin only when the first is full.
   */
  addCurve(curve: Curve): void {
    const { extension, bounds } = this;
    const { row, column, side } = curve;
    const segments = this.withFiniteEnds(curve);
    if (!segments) return;
    const [argument, value]: RowEntry[][] = [bounds.terms(row), [[column, 1]]];
    const chosen = lastOf((values, at: number) => (Number.isNaN(at) ? NaN : stretchOf(curve, at, values)));
    let before: { amounts: RowEntry[]; entered?: number; end: CurveSegment } | undefined;
    for (const [k, stretch] of stretchesOf(segments, side).entries()) {
      const amounts: RowEntry[] = [];
      for (const { from, to, slope } of stretch.filter((segment) => segment.to > segment.from)) {
        const amount = extension.addAmount({ column }, to - from, (_, at) => clamp(at[row] - from, 0, to - from));
        argument.push([amount, -1]);
        value.push([amount, -slope]);
        amounts.push([amount, to - from]);
      }
      const guess: Guess = (values, activity) => flag(chosen(values, activity[row]), (own) => own >= k);
      const entered = before && extension.addBinary({ column }, guess);
      if (before && entered !== undefined) {
        if (stretch[0].jumps) value.push([entered, heightAt(before.end, before.end.to) - stretch[0].y]);
        for (const [amount, length] of before.amounts) this.addAtMost({ row }, [entered, length], [amount, 1]);
        for (const [amount, length] of amounts) this.addAtMost({ row }, [amount, 1], [entered, length]);
        if (before.entered !== undefined) this.addAtMost({ row }, [entered, 1], [before.entered, 1]);
      }
      before = { amounts, entered, end: stretch[stretch.length - 1] };
    }
    const { from } = segments[0];
    extension.restateRow(row, argument, from, from);
    extension.addRow({ row }, value, heightAt(segments[0], from), heightAt(segments[0], from));
  }

  /** The segments, with the outer two cut off where the argument's range ends, unless that would leave a sliver. */
  private withFiniteEnds(curve: Curve): CurveSegment[] | undefined {
    const { row } = curve;
    const segments = [...curve.segments];
    const end = segments.length - 1;
    const shortest = segments.reduce((least, { x, to }) => (to > x ? Math.min(least, to - x) : least), 1);
    const reach = (sign: number, inner: number, outer: number): number => {
      const terms = this.bounds.terms(row, sign);
      const most = Math.min(sign * outer, Math.max(this.bounds.most(terms), sign * inner + shortest));
      if (!(most < Infinity)) this.noteMissing(terms, { curves: [curve] });
      return sign * most;
    };
    segments[0] = { ...segments[0], from: reach(-1, segments[0].to, segments[0].from) };
    segments[end] = { ...segments[end], to: reach(1, segments[end].from, segments[end].to) };
    return segments[end].to - segments[0].from < Infinity ? segments : undefined;
  }

  /** Holds the column at zero unless one of the binaries is 1. */
  private addZeroUnless(owner: Owner, column: number, binaries: readonly number[], source: Partial<Logic>): void {
    for (const sign of [1, -1]) {
      if (sign * (sign > 0 ? this.problem.upper : this.problem.lower)[column] <= 0) continue;
      const bigM = this.bigM([[column, sign]], 0, source);
      if (bigM === undefined) continue;
      this.addAtMost(owner, [column, sign], ...binaries.map((binary): RowEntry => [binary, bigM]));
    }
  }

  /** The row left ≤ Σ right. */
  private addAtMost(owner: Owner, left: RowEntry, ...right: RowEntry[]): void {
    this.extension.addRow(owner, [left, ...right.map(([column, factor]): RowEntry => [column, -factor])], -Infinity, 0);
  }

  private complementOf(column: number, row: number): number {
    const key = `${column} ${this.blocks?.[row]}`;
    let complement = this.complements.get(key);
    if (complement === undefined) {
      complement = this.extension.addBinary({ row }, (values) => 1 - Math.round(values[column]));
      this.extension.addRow({ row }, ones([column, complement]), 1, 1);
      this.complements.set(key, complement);
    }
    return complement;
  }

  /** By how much the terms can exceed the limit, unless that is without end. */
  private bigM(terms: readonly RowEntry[], limit: number, source: Partial<Logic>): number | undefined {
    const excess = this.bounds.most(terms) - limit;
    if (!(excess < Infinity)) return void this.noteMissing(terms, source);
    if (excess <= 0) return 0;
    return Math.max(excess, LEAST_M * terms.reduce((least, [, entry]) => Math.min(least, Math.abs(entry)), 1));
  }

  private noteMissing(terms: readonly RowEntry[], source: Partial<Logic>): void {
    this.missing.push({ part: { ...NO_LOGIC, ...source }, end: this.bounds.cause(terms) });
  }
}

function ones(columns: readonly number[]): RowEntry[] {
  return columns.map((column) => [column, 1]);
}

/** 1 or 0 by the test, or NaN for what is not known. */
function flag(known: number, test: (known: number) => boolean): number {
  return Number.isNaN(known) ? NaN : Number(test(known));
}

/** The same function, worked out once for the several binaries that ask about one point. */
function lastOf<Rest extends unknown[]>(
  find: (values: Float64Array, ...rest: Rest) => number,
): (values: Float64Array, ...rest: Rest) => number {
  let last: { values: Float64Array; found: number } | undefined;
  return (values, ...rest) => {
    if (last?.values !== values) last = { values, found: find(values, ...rest) };
    return last.found;
  };
}
