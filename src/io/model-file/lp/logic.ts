import type { Breakpoint } from "../../../model/algebra/curve.js";
import { ParseError, unsupported } from "../diagnostics.js";
import { finiteNumber } from "./terms.js";
import type { Tokens } from "./tokens.js";

/* These phrases are matched whole, as their colons and brackets would otherwise pass for labels and names. */
const NUMBER = String.raw`([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)`;
const NAME = String.raw`([^\s\\]{1,255}?)`;
const phrase = (source: string): RegExp => new RegExp(source, "iy");

const CONDITION = phrase(String.raw`==?\s*${NUMBER}\s*(<->|->|<-)`);
const SET = phrase(String.raw`(?:${NAME}\s*:\s*)?S(\d)\s*::`);
/** A member is followed by another or ends its line, unlike the start of `c: 2 x >= 1`. */
const MEMBER = phrase(
  String.raw`${NAME}[ \t]*:\s*${NUMBER}(?=[ \t\r]*(?:[\n\\;]|$)|[ \t]+[^\s\\]{1,255}?[ \t]*:|[ \t]+end\b)`,
);
const POINT = phrase(String.raw`\(\s*${NUMBER}\s*,\s*${NUMBER}\s*\)`);
const GUROBI_FUNCTION = phrase(String.raw`PWL\s*\(\s*${NAME}\s*\)\s*:`);

/** Reads `z = 1 ->` if that stands here, as the condition of the next row. */
export function readCondition(tokens: Tokens): boolean {
  const { current, next, draft } = tokens;
  const match = current.kind === "name" && next.kind === "comparison" && tokens.match(CONDITION, next);
  if (!match) return false;
  if (match[2] !== "->") throw unsupported(current.line, `indicator constraints with "${match[2]}"`);
  draft.logic.addCondition(draft.rowNames.length, tokens.columnOf(current), Number(match[1]), current.line);
  return true;
}

/** Reads `name: S2:: x:1 y:2` if that stands here. */
export function readSet(tokens: Tokens): boolean {
  const { line } = tokens.current;
  const heading = tokens.maySpellSets && tokens.match(SET);
  if (!heading) return false;
  const { members } = tokens.draft.logic.addSet(heading[1], Number(heading[2]), line);
  for (let at = tokens.current.line, member; (member = tokens.match(MEMBER)); at = tokens.current.line) {
    members.push({
      column: tokens.mentioned({ text: member[1], line: at }),
      weight: finiteNumber(Number(member[2]), at),
    });
  }
  return true;
}

export function readSets(tokens: Tokens): void {
  while (!tokens.atSectionEnd()) {
    if (!readSet(tokens)) throw tokens.expected("a set such as s: S1:: x:1 y:2, with a weight for each member");
  }
}

/** Gurobi's `y = PWL ( x ) : (0, 0) (1, 2)`, after its label. Its other general constraints have no counterpart. */
export function readGeneralConstraint(tokens: Tokens, name: string | undefined): void {
  const { current, next } = tokens;
  const isEquation = current.kind === "name" && next.text === "=";
  const y = isEquation ? tokens.variable() : undefined;
  if (isEquation) tokens.advance();
  const call = isEquation && tokens.match(GUROBI_FUNCTION);
  if (!call) throw unsupported(current.line, "general constraints other than indicators and PWL");
  const x = tokens.columnOf({ text: call[1], line: current.line });
  tokens.draft.logic.functions.push({ name, line: current.line, x, y, points: readPoints(tokens) });
}

/** CPLEX's `name: y = x 0.5 (0, 0) (1, 1) 2`, with the slopes before and after the breakpoints. */
export function readFunctions(tokens: Tokens): void {
  while (!tokens.atSectionEnd()) {
    const { line } = tokens.current;
    const name = tokens.is("label") ? tokens.advance().text : undefined;
    const y = tokens.variable();
    if (tokens.comparison('"="') !== "=") throw new ParseError(line, 'expected "=" in a piecewise-linear function');
    const x = tokens.variable();
    const before = tokens.number("the slope before the breakpoints");
    const points = readPoints(tokens);
    const after = tokens.number("the slope after the breakpoints");
    const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
    const step = Math.max(1, x1 - x0);
    const all: Breakpoint[] = [[x0 - step, y0 - step * before], ...points, [x1 + step, y1 + step * after]];
    tokens.draft.logic.functions.push({ name, line, x, y, points: all });
  }
}

/** Gurobi's `x: (1, 1) (2, 4)`. */
export function readCosts(tokens: Tokens): void {
  while (!tokens.atSectionEnd()) {
    if (!tokens.is("label")) throw tokens.expected("a variable and a colon");
    const label = tokens.advance();
    tokens.draft.logic.functions.push({ line: label.line, x: tokens.columnOf(label), points: readPoints(tokens) });
  }
}

function readPoints(tokens: Tokens): Breakpoint[] {
  const points: Breakpoint[] = [];
  for (let point; (point = tokens.match(POINT));) points.push([Number(point[1]), Number(point[2])]);
  if (points.length === 0) throw tokens.expected("a breakpoint such as (0, 1)");
  return points;
}
