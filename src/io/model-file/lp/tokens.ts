import { expected, ParseError } from "../diagnostics.js";
import type { Draft } from "../draft/draft.js";
import { type LpDialect, type LpToken, Scanner } from "./scanner.js";

export type LpComparison = "<=" | ">=" | "=";

type Word = Pick<LpToken, "text" | "line">;

const COMPARISONS: Partial<Record<string, LpComparison>> = {
  "<=": "<=",
  "=<": "<=",
  "<": "<=",
  ">=": ">=",
  "=>": ">=",
  ">": ">=",
  "=": "=",
  "==": "=",
};

/** Legal as a name, but more likely `2 (x + y)`, `x/2` or `x+y`. */
const LIKE_ARITHMETIC = /^\([^)]*$|\/[\d.]+$|^[^[(]*[+\-*^]/;

/** The tokens of an LP file with one of lookahead, and the small phrases that every section is made of. */
export class Tokens {
  current: LpToken;
  next: LpToken;
  /** Few files do, and the others are spared a look for one at each constraint. */
  readonly maySpellSets: boolean;
  private readonly scanner: Scanner;

  constructor(
    text: string,
    dialect: LpDialect,
    readonly draft: Draft,
  ) {
    this.maySpellSets = text.includes("::");
    this.scanner = new Scanner(text, dialect, draft.warnings);
    this.current = this.scanner.scan();
    this.next = this.scanner.scan();
  }

  is(kind: LpToken["kind"]): boolean {
    return this.current.kind === kind;
  }

  advance(): LpToken {
    const taken = this.current;
    this.current = this.next;
    this.next = this.scanner.scan();
    return taken;
  }

  /** Passes a symbol if it stands here. */
  skip(symbol: string): boolean {
    const found = this.is("symbol") && this.current.text === symbol;
    if (found) this.advance();
    return found;
  }

  /** Passes the text that a sticky pattern matches, from this token or the next, whatever tokens that is made of. */
  match(pattern: RegExp, from = this.current): RegExpExecArray | undefined {
    const match = this.scanner.match(pattern, from);
    if (match) [this.current, this.next] = [this.scanner.scan(), this.scanner.scan()];
    return match;
  }

  expected(wanted: string): ParseError {
    const { kind, text, line } = this.current;
    if (kind === "eof") return new ParseError(line, `expected ${wanted}, but the file ends with no End line`);
    return expected(line, wanted, kind === "label" ? `${text}:` : text);
  }

  /** No word is reserved: a keyword is a variable where a sign or a comparison continues it. */
  atSectionEnd(): boolean {
    const { current, next } = this;
    if (current.kind === "eof") return true;
    if (current.kind !== "name" || !current.section || next.kind === "comparison") return false;
    if (next.kind !== "sign" || next.startsLine) return true;
    return (current.section === "constraints" || current.section === "bounds") && !this.atKnownVariable();
  }

  atKnownVariable(): boolean {
    return this.is("name") && this.draft.columns.indices.has(this.current.text);
  }

  /** The product of any signs here. */
  sign(): number {
    let sign = 1;
    while (this.is("sign")) if (this.advance().text === "-") sign = -sign;
    return sign;
  }

  number(wanted: string): number {
    const sign = this.sign();
    if (!this.is("number")) throw this.expected(wanted);
    const value = Number(this.advance().text);
    // Only the words for infinity are NaN here. Adding 0 turns −0 into 0.
    return sign * (Number.isNaN(value) ? Infinity : value) + 0;
  }

  comparison(wanted: string): LpComparison {
    const comparison = this.is("comparison") ? COMPARISONS[this.current.text] : undefined;
    if (!comparison) throw this.expected(wanted);
    this.advance();
    return comparison;
  }

  variable(): number {
    if (!this.is("name")) throw this.expected("a variable");
    return this.columnOf(this.advance());
  }

  /** A variable in a list. Writers do list variables that they never use, but a mistyped name looks the same. */
  mentioned(name: Word): number {
    const { columns, warnings } = this.draft;
    if (!columns.indices.has(name.text))
      warnings.add(name.line, name.text, "is in neither the objective nor a constraint");
    return this.columnOf(name);
  }

  columnOf({ text, line }: Word): number {
    const { columns, warnings } = this.draft;
    const known = columns.indices.get(text);
    if (known !== undefined) return known;
    if (LIKE_ARITHMETIC.test(text)) warnings.add(line, text, "is read as the name of one variable");
    return columns.add(text, line);
  }
}
