import { boundsFault } from "../../../model/storage/bounds.js";
import { List } from "../../../numeric/list.js";
import { checkModelSize } from "../../text/limits.js";
import { quote } from "../../text/wording.js";
import { ParseError, type Warnings } from "../diagnostics.js";
import { asBound, FILE_INFINITY } from "../numbers.js";

export type BoundSide = "lower" | "upper";

/** The variables that a file has named so far. A bound that it has not given is NaN. */
export class DraftColumns {
  readonly names: string[] = [];
  readonly indices = new Map<string, number>();
  readonly cost = new List(Float64Array);
  readonly lower = new List(Float64Array);
  readonly upper = new List(Float64Array);
  readonly integer = new List(Uint8Array);
  /** The line of a column's last bound, or else of its first mention. */
  readonly lines = new List(Int32Array);

  constructor(private readonly warnings: Warnings) {}

  add(name: string, line: number): number {
    const column = this.names.push(name) - 1;
    checkModelSize(this.names.length, "variable");
    this.indices.set(name, column);
    this.cost.push(0);
    this.lower.push(NaN);
    this.upper.push(NaN);
    this.integer.push(0);
    this.lines.push(line);
    return column;
  }

  addCost(column: number, value: number, line: number): void {
    if (Math.abs((this.cost.data[column] += value)) < FILE_INFINITY) return;
    throw new ParseError(
      line,
      `expected a cost below ${FILE_INFINITY.toExponential()} in size for ${quote(this.names[column])}`,
    );
  }

  setBound(column: number, side: BoundSide, value: number, line: number): void {
    const bounds = this[side].data;
    if (Number.isFinite(bounds[column]) && bounds[column] !== value) {
      this.warnings.add(line, this.names[column], `is given a second ${side} bound, which replaces the first`);
    }
    bounds[column] = asBound(value);
    this.lines.data[column] = line;
  }

  /** The bounds with their defaults, once the file has ended. */
  finishBounds(): Record<BoundSide, Float64Array> {
    const lower = this.lower.toArray().map((bound) => (Number.isNaN(bound) ? 0 : bound));
    const upper = this.upper.toArray().map((bound) => (Number.isNaN(bound) ? Infinity : bound));
    this.names.forEach((name, column) => {
      const fault = boundsFault(lower[column], upper[column]);
      if (!fault) return;
      const advice = Number.isNaN(this.lower.data[column]) ? "; expected a lower bound too, such as -inf" : "";
      throw new ParseError(this.lines.data[column], `the variable ${quote(name)} ${fault}${advice}`);
    });
    return { lower, upper };
  }
}
