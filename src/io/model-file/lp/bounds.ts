import { readRange, rightSide, type RowSides } from "./constraints.js";
import type { LpToken } from "./scanner.js";
import type { Tokens } from "./tokens.js";

const isFree = ({ kind, text }: LpToken): boolean => kind === "name" && text.toLowerCase() === "free";

export function readBounds(tokens: Tokens): void {
  const { columns } = tokens.draft;
  while (!tokens.atSectionEnd() || (isFree(tokens.next) && !tokens.next.startsLine)) {
    const { line } = tokens.current;
    const [column, { lower, upper }] = readBound(tokens);
    if (lower !== undefined) columns.setBound(column, "lower", lower, line);
    if (upper !== undefined) columns.setBound(column, "upper", upper, line);
  }
}

function readBound(tokens: Tokens): [column: number, sides: RowSides] {
  if (!tokens.is("name")) {
    const value = tokens.number("a bound such as x <= 1");
    const comparison = tokens.comparison("a comparison");
    return [boundedVariable(tokens), readRange(tokens, value, comparison)];
  }
  const column = boundedVariable(tokens);
  if (!isFree(tokens.current))
    return [column, rightSide(tokens.comparison('a comparison or "free"'), tokens.number("a number"))];
  tokens.advance();
  return [column, { lower: -Infinity, upper: Infinity }];
}

function boundedVariable(tokens: Tokens): number {
  if (!tokens.is("name")) throw tokens.expected("a variable");
  return tokens.mentioned(tokens.advance());
}

/** The names under General, Binary or Semi-continuous. */
export function readNames(tokens: Tokens, visit: (name: LpToken) => void): void {
  const isIndented = tokens.current.isIndented;
  const isVariable = (): boolean => {
    // A variable may be spelled like a keyword. A heading then shows by its place: last, or outside an indented list.
    return tokens.atKnownVariable() && tokens.next.kind !== "eof" && (tokens.current.isIndented || !isIndented);
  };
  while (!tokens.atSectionEnd() || isVariable()) {
    if (!tokens.is("name")) throw tokens.expected("a variable");
    visit(tokens.advance());
  }
}

export function makeInteger(tokens: Tokens, name: LpToken): number {
  const column = tokens.mentioned(name);
  tokens.draft.columns.integer.data[column] = 1;
  return column;
}

/** As in CPLEX, a finite bound from the Bounds section stands. */
export function makeBinary(tokens: Tokens, name: LpToken): void {
  const { draft } = tokens;
  const column = makeInteger(tokens, name);
  const [lower, upper] = [draft.columns.lower.data, draft.columns.upper.data];
  if (!Number.isFinite(lower[column])) lower[column] = 0;
  if (!Number.isFinite(upper[column])) upper[column] = 1;
  if (lower[column] <= -1 || upper[column] >= 2) {
    draft.warnings.add(name.line, name.text, "is binary, but keeps its wider bounds, as in CPLEX; others narrow them");
  }
}
