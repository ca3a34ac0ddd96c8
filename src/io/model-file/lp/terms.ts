import { ParseError } from "../diagnostics.js";
import type { Tokens } from "./tokens.js";

type Place = "objective" | "row";

/** Gurobi's mark for a variable whose cost follows under PWLObj. */
const PIECEWISE_COST = /^__pwl\((.+)\)$/;

/** What is left of a sum once its variables have gone into the objective or the next row. */
interface Sum {
  readonly constant: number;
  readonly hasVariables: boolean;
}

/** Reads terms for as long as signs join them. `sign` belongs to the first. */
export function readSum(tokens: Tokens, place: Place, sign = tokens.sign()): Sum {
  let [constant, hasVariables] = [0, false];
  for (; ; sign = tokens.sign()) {
    const value = readTerm(tokens, place, sign);
    constant += value ?? 0;
    hasVariables ||= value === undefined;
    if (!tokens.is("sign")) return { constant, hasVariables };
  }
}

/** Returns the term's value if it is a constant. */
function readTerm(tokens: Tokens, place: Place, sign: number): number | undefined {
  const { line } = tokens.current;
  if (tokens.skip("[")) {
    readQuadratic(tokens, place, sign);
    return undefined;
  }
  const hasNumber = tokens.is("number");
  const isHeading = !tokens.current.isIndented && !atVariable(tokens);
  if (!hasNumber && (!tokens.is("name") || isHeading)) throw tokens.expected("a number or a variable");
  const value = hasNumber ? sign * tokens.number("a number") : sign;
  if (hasNumber && !atVariable(tokens)) return value;
  const { columns, entries, rowNames } = tokens.draft;
  const costly = place === "objective" ? PIECEWISE_COST.exec(tokens.current.text)?.[1] : undefined;
  if (costly !== undefined) {
    if (value !== 1) throw new ParseError(line, `expected no factor before ${tokens.current.text}`);
    tokens.columnOf({ text: costly, line: tokens.advance().line });
    return undefined;
  }
  const column = tokens.variable();
  if (place === "objective") columns.addCost(column, value, line);
  else entries.add(rowNames.length, column, finiteNumber(value, line), line);
  if (tokens.skip("^") || tokens.skip("*")) {
    throw new ParseError(line, `expected quadratic terms to stand in [ … ]${place === "row" ? "" : " / 2"}`);
  }
  return undefined;
}

/** Where a variable may stand but need not, tells one such as `bin` or `max` from the keyword of the next section. */
export function atVariable(tokens: Tokens): boolean {
  const { current, next } = tokens;
  if (!tokens.is("name")) return false;
  if (!tokens.atSectionEnd()) return true;
  if (next.section === "constraints" && current.section !== "constraints") return true;
  return !current.startsLine && next.startsLine && (next.kind === "sign" || next.section !== undefined);
}

/** What follows `[`: terms such as `3 x ^ 2` and `2 x * y`, then `]`, and in the objective `/ 2`. */
function readQuadratic(tokens: Tokens, place: Place, outerSign: number): void {
  const { quadratic, quadraticRows, rowNames } = tokens.draft;
  for (let isFirst = true; !tokens.skip("]"); isFirst = false) {
    if (!isFirst && !tokens.is("sign")) throw tokens.expected("+, - or ]");
    const sign = outerSign * tokens.sign();
    const { line } = tokens.current;
    const value = tokens.is("number") ? sign * finiteNumber(tokens.number("a number"), line) : sign;
    const left = tokens.variable();
    // SCIP once wrote the products of a constraint with no sign between their factors.
    const isProduct = tokens.skip("*") || (place === "row" && tokens.is("name"));
    if (!isProduct) passTwo(tokens, "^", '"^ 2" or "*"');
    const right = isProduct ? tokens.variable() : left;
    if (place === "row") {
      quadraticRows.add(rowNames.length, left, right, value, line);
      continue;
    }
    quadratic.add(left, right, left === right ? value : value / 2, line);
    if (left !== right) quadratic.add(right, left, value / 2, line);
  }
  if (place === "objective") passTwo(tokens, "/", '"/ 2" after the quadratic terms');
  else if (tokens.skip("/"))
    throw new ParseError(tokens.current.line, 'expected no "/ 2" after the quadratic terms of a constraint');
}

function passTwo(tokens: Tokens, symbol: string, wanted: string): void {
  if (!tokens.skip(symbol) || Number(tokens.current.text) !== 2) throw tokens.expected(wanted);
  tokens.advance();
}

export function finiteNumber(value: number, line: number): number {
  if (!Number.isFinite(value)) throw new ParseError(line, `expected a finite number, not ${value}`);
  return value;
}
