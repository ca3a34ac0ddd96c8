import { expected, type Warnings } from "../diagnostics.js";
import { keywordAt, type Section } from "./keywords.js";

/** Gurobi ends a name only at a blank, and so writes names such as `a-b`. Its labels may even hold blanks. */
export type LpDialect = "cplex" | "gurobi";

export interface LpToken {
  /** A label is a name with a colon, which its text leaves out. */
  readonly kind: "name" | "label" | "number" | "sign" | "comparison" | "symbol" | "eof";
  readonly text: string;
  readonly position: number;
  readonly line: number;
  readonly startsLine: boolean;
  readonly isIndented: boolean;
  /** The section that the name would open as a keyword. */
  readonly section?: Section;
}

const BLANK = /\s/;
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const INFINITY = /^inf(inity)?$/i;
const DECIMAL_COMMA = /,\d+/y;
const ARROW = /<?->/y;
const COMPARISON = /[<>=]+/y;
const SYMBOLS = "[]^*/:−–—≤≥";
const NAME_PART = /[^\s\\:<>=+\-^*[\](]*/y;
/** Inside these a name may hold signs, as in `x[-1]` or `y(a-b)`. */
const SUBSCRIPT = /\[(?:[^\n\\^*[\]]|\[[^\n\\[\]]{0,255}\]){0,255}\]|\([^\s\\<>=()]{0,255}\)|\(/y;
const GUROBI_NAME = /[^\s\\]*[^\s\\:]/y;
/** At the start of a line, a colon makes a label of any word, such as `1` or `a-b`. */
const ODD_LABEL = /[^\s\\]{1,255}(?=:\s)/y;
const GUROBI_LABEL = /(?<=\n )[^\n\\<>=]{1,255}(?=: )/y;
const COLON = /\s*:/y;
/** A semicolon between statements starts a comment, unless another statement follows it. */
const SEMICOLON = /;(?:[^\n<>=;]*(?=[\n;]|$))?/y;
const BLOCK_COMMENT = /\\\*[^\n\\]*\n[^\\]*\*\\/y;
const TEXT_AFTER_COMMENT = /^\\\*[^\\]*\*\\\s*([^\s\\].*)/;

/** Cuts an LP file into tokens, one at a time. */
export class Scanner {
  private position = 0;
  private line = 1;
  private lineStart = 0;
  private lastTokenLine = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: LpDialect,
    private readonly warnings: Warnings,
  ) {}

  scan(): LpToken {
    this.skipBlanks();
    const { text, position, line } = this;
    const first = text[position];
    if (position >= text.length) return this.take("eof", position);
    const labelEnd = line > this.lastTokenLine ? this.endOfLabel() : 0;
    if (labelEnd && !keywordAt(text, position)) return this.word(labelEnd);
    if (first === "+" || first === "-" || first === "<" || first === ">" || first === "=") {
      const arrowEnd = this.endOf(ARROW);
      if (arrowEnd) return this.take("symbol", arrowEnd);
      return first === "+" || first === "-"
        ? this.take("sign", position + 1)
        : this.take("comparison", this.endOf(COMPARISON));
    }
    const numberEnd = this.endOf(NUMBER);
    if (numberEnd) return this.number(numberEnd);
    if (SYMBOLS.includes(first)) return this.take("symbol", position + 1);
    const nameEnd = Math.max(labelEnd, this.endOfName());
    const keyword = keywordAt(text, position);
    return keyword && keyword.end >= nameEnd ? this.word(keyword.end, keyword.section) : this.word(nameEnd);
  }

  /** If a sticky pattern matches where an earlier token starts, the next token is the one after the match. */
  match(pattern: RegExp, { position, line }: LpToken): RegExpExecArray | undefined {
    pattern.lastIndex = position;
    const match = pattern.exec(this.text);
    if (!match) return undefined;
    [this.position, this.line, this.lineStart] = [position, line, position];
    this.moveTo(position + match[0].length);
    this.lastTokenLine = this.line;
    return match;
  }

  private number(end: number): LpToken {
    const commaEnd = this.endOf(DECIMAL_COMMA, end);
    if (commaEnd) throw expected(this.line, "a number without a comma", this.text.slice(this.position, commaEnd));
    return this.take("number", end);
  }

  private word(end: number, section?: Section): LpToken {
    const colonEnd = this.endOf(COLON, end);
    const isInfinity = end - this.position <= 8 && INFINITY.test(this.text.slice(this.position, end));
    const token = this.take(colonEnd ? "label" : isInfinity ? "number" : "name", end, section);
    if (colonEnd) this.moveTo(colonEnd);
    return token;
  }

  private endOfLabel(): number {
    return this.endOf(ODD_LABEL) || (this.dialect === "gurobi" ? this.endOf(GUROBI_LABEL) : 0);
  }

  private endOfName(): number {
    if (this.dialect === "gurobi") return this.endOf(GUROBI_NAME);
    for (let end = this.position + 1; ;) {
      end = this.endOf(NAME_PART, end);
      const subscriptEnd = this.endOf(SUBSCRIPT, end);
      if (!subscriptEnd) return end;
      end = subscriptEnd;
    }
  }

  private skipBlanks(): void {
    const { text } = this;
    while (this.position < text.length) {
      const character = text[this.position];
      if (character === " ") this.position++;
      else if (character === "\\") this.skipComment();
      else if (character === ";") this.moveTo(this.endOf(SEMICOLON));
      else if (character === "/" && text[this.position + 1] === "*") {
        const close = text.indexOf("*/", this.position + 2);
        if (close < 0) throw expected(this.line, 'a "*/" to close this comment', undefined);
        this.moveTo(close + 2);
      } else if ((character < " " || character > "~") && BLANK.test(character)) this.moveTo(this.position + 1);
      else return;
    }
  }

  /** A comment ends with its line. Only a later `*\` that no reader could take for anything else makes it longer. */
  private skipComment(): void {
    const { text, position, line } = this;
    const lineEnd = text.indexOf("\n", position);
    const comment = text.slice(position, lineEnd < 0 ? undefined : lineEnd);
    const blockEnd = this.endOf(BLOCK_COMMENT);
    const rest = TEXT_AFTER_COMMENT.exec(comment)?.[1];
    const constant = /^\\\* (constant term = \S+) \*\\/.exec(comment)?.[1];
    if (blockEnd) this.warnings.add(line, comment, "is read as a comment of several lines, which other solvers refuse");
    if (rest) this.warnings.add(line, rest, "is left out, as a comment runs to the end of its line");
    if (constant) this.warnings.add(line, constant, "is a comment, so the objective lacks it, as in other solvers");
    this.moveTo(blockEnd || position + comment.length);
  }

  /** Where a match of a sticky pattern ends, or 0 without one. */
  private endOf(pattern: RegExp, from = this.position): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : 0;
  }

  private take(kind: LpToken["kind"], end: number, section?: Section): LpToken {
    const { position, line } = this;
    const text = this.text.slice(position, end);
    const token = {
      kind,
      text,
      position,
      line,
      startsLine: line > this.lastTokenLine,
      isIndented: position > this.lineStart,
      section,
    };
    this.moveTo(end);
    this.lastTokenLine = this.line;
    return token;
  }

  private moveTo(end: number): void {
    while (this.position < end) {
      if (this.text[this.position++] !== "\n") continue;
      this.lineStart = this.position;
      // The end of the file belongs to its last line.
      if (this.position < this.text.length) this.line++;
    }
  }
}
