import { heightAt } from "../algebra/curve.js";
import { senseSign } from "../algebra/objective.js";
import type { Condition, Curve, Indicator, Logic } from "./logic.js";
import type { Problem } from "../problem.js";
import { clamp } from "../../numeric/vectors.js";
import { type End, endOf, Propagator } from "../implied-bounds.js";

/** A coefficient of a row, with its column. */
export type RowEntry = readonly [column: number, coefficient: number];

/** A row that holds an end's column up to `side`, in which that has this entry. */
interface SupportingRow {
  readonly row: number;
  readonly entry: number;
  readonly side: number;
}

/** A derived bound is widened by this share of its terms, which is more than their rounding. */
const MARGIN = 1e-12;

/** Bounds within which a problem with logic keeps its optimum, and a feasible point if it has one. Each M comes from them. */
export class LogicBounds {
  private readonly propagator: Propagator;
  private readonly limits: Float64Array;
  /** The problem's own, but that those of a curve's argument may be tighter. */
  private readonly sides: Pick<Problem, "rowLower" | "rowUpper">;
  /** For an end that would follow from others, one of those that is infinite. */
  private readonly causes = new Map<End, End>();

  constructor(
    private readonly problem: Problem,
    private readonly logic: Logic,
  ) {
    this.propagator = new Propagator(problem);
    this.limits = this.propagator.limits;
    this.sides = { rowLower: problem.rowLower.slice(), rowUpper: problem.rowUpper.slice() };
    const [choices, needs] = [this.choices(), this.needs()];
    for (let open = Infinity; this.openEnds() < open;) {
      open = this.openEnds();
      const before = this.limits.slice();
      const status = this.propagator.propagate(this.sides);
      if (status === "empty") {
        // With no point to keep, any finite bounds will do.
        this.limits.fill(0);
        return;
      }
      if (status === "creeping") this.limits.set(before);
      for (const cases of choices) this.narrowByCases(cases);
      for (const curve of logic.curves.toReversed()) this.narrowByCurve(curve);
      for (const curve of logic.curves) this.narrowArgument(curve);
      for (const [end, supports] of needs) this.narrowByNeed(end, supports);
    }
  }

  /** The terms of sign × the row. */
  terms(row: number, sign = 1): RowEntry[] {
    const { starts, rows: columns, values } = this.propagator.byRow;
    const terms: RowEntry[] = [];
    for (let p = starts[row]; p < starts[row + 1]; p++) terms.push([columns[p], sign * values[p]]);
    return terms;
  }

  /** The most that the terms can add up to. */
  most(terms: readonly RowEntry[]): number {
    return terms.reduce((total, term) => total + this.mostOf(term), 0);
  }

  /** The end to bound, if the terms can add up to infinity. */
  cause(terms: readonly RowEntry[]): End | undefined {
    const open = terms.find((term) => this.mostOf(term) === Infinity);
    const chain = new Set(open && [endOf(...open)]);
    for (const end of chain) chain.add(this.causes.get(end) ?? end);
    // The model's own variables come before the columns of its pieces.
    return open && [...chain].reduce((first, end) => (end >> 1 < first >> 1 ? end : first));
  }

  private mostOf(term: RowEntry): number {
    return term[1] === 0 ? 0 : Math.abs(term[1]) * this.limits[endOf(term[0], term[1])];
  }

  private openEnds(): number {
    const count = (ends: Float64Array): number => ends.reduce((open, end) => open + Number(!Number.isFinite(end)), 0);
    return count(this.limits) + count(this.sides.rowLower) + count(this.sides.rowUpper);
  }

  private narrow(end: End, limit: number): void {
    if (limit < this.limits[end]) this.limits[end] = limit;
  }

  /** Lists of cases of which one must hold: the two values of a switch, or the switches of a row that wants one on. */
  private choices(): Indicator[][][] {
    const { rowLower, rowUpper } = this.problem;
    const key = ({ column, value }: Condition): number => 2 * column + value;
    const enforced = new Map<number, Indicator[]>();
    for (const indicator of this.logic.indicators) {
      if (!enforced.get(key(indicator))?.push(indicator)) enforced.set(key(indicator), [indicator]);
    }
    const switches = new Set(this.logic.indicators.map(({ column }) => column));
    const lists = Array.from(switches, (column): Condition[] => [
      { column, value: 0 },
      { column, value: 1 },
    ]);
    rowLower.forEach((bound, row) => {
      const terms = bound > 0 || rowUpper[row] < 0 ? this.terms(row) : [];
      if (terms.length > 0 && terms.every(([column]) => switches.has(column))) {
        lists.push(terms.map(([column]) => ({ column, value: 1 })));
      }
    });
    return lists
      .filter((conditions) => conditions.every((condition) => enforced.has(key(condition))))
      .map((conditions) => conditions.map((condition) => enforced.get(key(condition)) ?? []));
  }

  /** An end that every case bounds is bounded by the widest of them. */
  private narrowByCases(cases: readonly Indicator[][]): void {
    const limits = cases.map((indicators) => this.impliedBy(indicators));
    for (const end of limits[0].keys()) {
      this.narrow(
        end,
        limits.reduce((widest, own) => Math.max(widest, own.get(end) ?? Infinity), -Infinity),
      );
    }
  }

  private impliedBy(indicators: readonly Indicator[]): Map<End, number> {
    const limits = new Map<End, number>();
    const narrow = (end: End, limit: number): unknown => limits.set(end, Math.min(limits.get(end) ?? Infinity, limit));
    for (const { row, lower, upper } of indicators) {
      this.propagator.forEachImplied(row, 1, upper, narrow);
      this.propagator.forEachImplied(row, -1, -lower, narrow);
    }
    return limits;
  }

  private narrowByCurve({ row, column, segments }: Curve): void {
    const [down, up] = [this.terms(row, -1), this.terms(row)];
    const [least, most] = [-this.most(down), this.most(up)];
    const ends = segments.flatMap((segment) => [
      { terms: down, height: heightAt(segment, clamp(least, segment.from, segment.to)) },
      { terms: up, height: heightAt(segment, clamp(most, segment.from, segment.to)) },
    ]);
    for (const sign of [1, -1]) {
      const { terms, height } = ends.reduce((best, end) => (sign * end.height > sign * best.height ? end : best));
      this.derive(endOf(column, sign), sign * height + MARGIN * Math.abs(height), terms);
    }
  }

  /** An end segment that goes on stops where it would pass a bound on the function's value. */
  private narrowArgument({ row, column, segments, side }: Curve): void {
    for (const sign of [1, -1]) {
      const { from, to, slope, x, y } = segments[sign > 0 ? segments.length - 1 : 0];
      const sides = sign > 0 ? this.sides.rowUpper : this.sides.rowLower;
      const rise = Math.sign(sign * slope);
      if (Number.isFinite(sides[row]) || rise === 0 || side * rise < 0) continue;
      const run = (this.mostOf([column, rise]) - rise * y) / Math.abs(slope);
      const most = Math.max(sign * x + run, sign > 0 ? from : -to);
      sides[row] = sign * (most + MARGIN * (Math.abs(x) + Math.abs(most) + Math.abs(y / slope)));
    }
  }

  /**
   * A column that nothing gains from raising need be no higher than the rows that hold it up can ask: a shipment no more
   * than the demand, and the column of `abs` no more than its parts. This gives each such end that has no bound, with
   * those rows. Inner pieces have later columns, and come first.
   */
  private needs(): Map<End, SupportingRow[]> {
    const { lower, upper, cost, sense, matrix, hessian } = this.problem;
    const { indicators, sets, semicontinuous, curves } = this.logic;
    const [rowLower, rowUpper] = [this.problem.rowLower.slice(), this.problem.rowUpper.slice()];
    for (const { row, lower: least, upper: most } of indicators) [rowLower[row], rowUpper[row]] = [least, most];
    // The row of a set or a curve is as sensitive as an equation.
    for (const { row } of [...sets, ...curves]) rowLower[row] = rowUpper[row] = 0;
    const restricted = new Set([...curves, ...semicontinuous].map(({ column }) => column));
    const needs = new Map<End, SupportingRow[]>();
    for (let j = cost.length - 1; j >= 0; j--) {
      if (upper[j] - lower[j] < Infinity || restricted.has(j)) continue;
      if (hessian && hessian.starts[j] < hessian.starts[j + 1]) continue;
      const rows = Array.from(matrix.rows.subarray(matrix.starts[j], matrix.starts[j + 1]));
      if (rows.some((row) => rowUpper[row] - rowLower[row] < Infinity)) continue;
      for (const sign of [1, -1].filter((sign) => sign * senseSign(sense) * cost[j] >= 0)) {
        const supports = rows.flatMap((row, k) => {
          const entry = sign * matrix.values[matrix.starts[j] + k];
          const side = entry > 0 ? rowLower[row] : rowUpper[row];
          return entry !== 0 && Number.isFinite(side) ? { row, entry, side } : [];
        });
        if (supports.length > 0) needs.set(endOf(j, sign), supports);
      }
    }
    return needs;
  }

  private narrowByNeed(end: End, supports: readonly SupportingRow[]): void {
    if (this.limits[end] < Infinity) return;
    const { starts, rows: columns, values } = this.propagator.byRow;
    let limit = -this.limits[end ^ 1];
    for (const { row, entry, side } of supports) {
      let height = side / entry;
      for (let p = starts[row]; p < starts[row + 1]; p++) {
        const term: RowEntry = [columns[p], -values[p] / entry];
        if (columns[p] !== end >> 1) height += this.mostOf(term);
        if (height === Infinity) return this.derive(end, height, [term]);
      }
      limit = Math.max(limit, height);
    }
    this.narrow(end, this.problem.integer?.[end >> 1] ? Math.ceil(limit) : limit + MARGIN * Math.abs(limit));
  }

  /** Narrows an end to a limit that comes from these terms, or notes which of them leaves it open. */
  private derive(end: End, limit: number, terms: readonly RowEntry[]): void {
    this.narrow(end, limit);
    const open = terms.find((term) => this.mostOf(term) === Infinity);
    if (open) this.causes.set(end, endOf(...open));
  }
}
