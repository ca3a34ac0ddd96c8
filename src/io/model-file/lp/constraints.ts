import { ParseError } from "../diagnostics.js";
import type { Draft } from "../draft/draft.js";
import { readCondition, readGeneralConstraint, readSet } from "./logic.js";
import { finiteNumber, readSum } from "./terms.js";
import type { LpComparison, Tokens } from "./tokens.js";

const MIRRORED = { "<=": ">=", ">=": "<=", "=": "=" } as const;
const RIGHT_SIDE = "a number on the right-hand side";

export interface RowSides {
  readonly lower?: number;
  readonly upper?: number;
}

/** The sides that `… comparison value` gives. */
export function rightSide(comparison: LpComparison, value: number): RowSides {
  return comparison === "<="
    ? { upper: value }
    : comparison === ">="
      ? { lower: value }
      : { lower: value, upper: value };
}

/** The sides that `value comparison …` gives, with the second comparison if one follows, as in `1 <= x <= 2`. */
export function readRange(tokens: Tokens, value: number, comparison: LpComparison): RowSides {
  const left = rightSide(MIRRORED[comparison], value);
  if (!tokens.is("comparison")) return left;
  const { line } = tokens.current;
  if (tokens.comparison("a comparison") !== comparison || comparison === "=") {
    throw new ParseError(line, "expected both comparisons of a range to be <=, or both to be >=");
  }
  return { ...left, ...rightSide(comparison, tokens.number(RIGHT_SIDE)) };
}

/** Under Gurobi's General Constraints, only an indicator is a row. */
export function readConstraints(tokens: Tokens, labels: Set<string>, isGeneral = false): void {
  const { draft } = tokens;
  for (let isFirst = true; !tokens.atSectionEnd(); isFirst = false) {
    if (readSet(tokens)) continue;
    const { line, startsLine } = tokens.current;
    const name = tokens.is("label") ? tokens.advance().text : "";
    const isConditional = readCondition(tokens);
    if (isGeneral && !isConditional) {
      readGeneralConstraint(tokens, name || undefined);
      continue;
    }
    const followsRightSide = !isFirst && !name && !startsLine && !isConditional;
    const { lower = -Infinity, upper = Infinity } = readConstraint(tokens, followsRightSide);
    if (tokens.skip("->") || tokens.skip("<->"))
      throw new ParseError(line, "expected a condition such as z = 1 before the arrow");
    if (labels.has(name)) draft.warnings.add(line, name, "names more than one constraint");
    draft.addRow(name, lower, upper, line);
    if (name) labels.add(name);
  }
}

function readConstraint(tokens: Tokens, followsRightSide: boolean): RowSides {
  const { line } = tokens.current;
  const left = tokens.is("comparison") ? { constant: 0, hasVariables: false } : readSum(tokens, "row");
  // In `x <= 1 - y`, the `- y` must not pass for the start of a constraint that goes on in the next line.
  if (followsRightSide && !(tokens.is("comparison") && tokens.current.line === line)) {
    throw new ParseError(line, `expected only ${RIGHT_SIDE}; move the other terms to the left`);
  }
  const comparison = tokens.comparison("+, - or a comparison");
  if (left.hasVariables) return rightSide(comparison, tokens.number(RIGHT_SIDE) - finiteNumber(left.constant, line));

  const sign = tokens.sign();
  const { next } = tokens;
  const isEmptyRow = tokens.is("number") && (next.startsLine || next.kind === "label" || next.kind === "eof");
  if (isEmptyRow) return rightSide(comparison, sign * tokens.number(RIGHT_SIDE) - finiteNumber(left.constant, line));
  const constant = finiteNumber(readSum(tokens, "row", sign).constant, line);
  const { lower = -Infinity, upper = Infinity } = readRange(tokens, left.constant, comparison);
  return { lower: lower - constant, upper: upper - constant };
}

/** Row k is called `ck`, as in a model built in code, unless a label has taken that name. */
export function nameUnlabelledRows({ rowNames }: Draft, labels: ReadonlySet<string>): void {
  rowNames.forEach((label, row) => {
    if (label) return;
    rowNames[row] = `c${row}`;
    while (labels.has(rowNames[row])) rowNames[row] += "_";
  });
}
