import { type Comparison, type Place, TemplateFault, type Token, tokensOf } from "./tokens.js";

/*
 * The grammar, from the loosest binding to the tightest:
 *
 *     relation  =  sum (<= | >= | =) sum  |  sum <= sum <= sum  |  sum >= sum >= sum
 *     sum       =  product ((+ | -) product)*
 *     product   =  signed ((* | / | nothing) signed)*      "nothing" only after a number, and before ${…} or (
 *     signed    =  (+ | -)* power
 *     power     =  (number | ${…} | "(" sum ")") (^ signed | ²)?
 *
 * Dijkstra's shunting yard puts it in postfix order. It needs no recursion, so no depth of brackets overflows the stack.
 */

/** "beside" is a product without its sign, and "beside a divisor" is one such as `1 / 2 ${x}`. */
export type Binary = "+" | "-" | "*" | "/" | "^" | "beside" | "beside a divisor";

/** One step of a stack machine. "coefficient" checks that a number is on top, and leaves it there. */
export interface Step {
  readonly action: Binary | "negate" | "coefficient" | "number" | "value";
  /** The number, or the position of the value. */
  readonly argument: number;
  readonly place: Place;
}

/** The steps leave one operand for each side of the comparisons. */
export interface Formula {
  readonly steps: readonly Step[];
  readonly comparisons: readonly { readonly sign: Comparison; readonly place: Place }[];
  readonly end: Place;
}

const PRECEDENCE = { "(": 0, "+": 1, "-": 1, "*": 2, "/": 2, beside: 2, "beside a divisor": 2, negate: 3, "^": 4 };

/** Throws a `TemplateFault` for text that is not a formula. */
export function parse(parts: readonly string[]): Formula {
  const parser = new Parser();
  for (const token of tokensOf(parts)) parser.read(token);
  const part = parts.length - 1;
  return { steps: parser.steps, comparisons: parser.comparisons, end: { part, offset: parts[part].trimEnd().length } };
}

class Parser {
  readonly steps: Step[] = [];
  readonly comparisons: Formula["comparisons"][number][] = [];
  /** Operators that wait for their right side, and open brackets. */
  private readonly waiting: { readonly action: keyof typeof PRECEDENCE; readonly place: Place }[] = [];
  private isAfterOperand = false;

  read(token: Token): void {
    if (this.isAfterOperand) this.readOperator(token);
    else this.readOperand(token);
  }

  private readOperand(token: Token): void {
    const { kind, place } = token;
    if (kind === "number" || kind === "value") {
      this.steps.push({ action: kind, argument: kind === "number" ? token.number : place.part, place });
      this.isAfterOperand = true;
    } else if (kind === "(" || kind === "-") this.waiting.push({ action: kind === "-" ? "negate" : kind, place });
    else if (kind !== "+") throw new TemplateFault("A number or a ${…} is missing here.", place);
  }

  private readOperator(token: Token): void {
    const { kind, place } = token;
    switch (kind) {
      case "number":
        throw new TemplateFault("An operator is missing before this number.", place);
      case "value":
      case "(":
        this.release(PRECEDENCE.negate);
        this.steps.push({ action: "coefficient", argument: 0, place });
        this.beginBinary(this.waiting.at(-1)?.action === "/" ? "beside a divisor" : "beside", place);
        return this.readOperand(token);
      case "²":
        this.steps.push({ action: "number", argument: 2, place }, { action: "^", argument: 0, place });
        return;
      case ")":
        this.release(PRECEDENCE["+"]);
        if (!this.waiting.pop()) throw new TemplateFault("This bracket was never opened.", place);
        return;
      case "end":
        return this.endSide("This bracket is never closed.");
      case "<=":
      case ">=":
      case "=":
        this.endSide("This bracket must be closed before the comparison.");
        return this.addComparison(kind, place);
      default:
        return this.beginBinary(kind, place);
    }
  }

  private beginBinary(action: Binary, place: Place): void {
    // Powers group to the right.
    if (action !== "^") this.release(PRECEDENCE[action]);
    this.waiting.push({ action, place });
    this.isAfterOperand = false;
  }

  private addComparison(sign: Comparison, place: Place): void {
    const { comparisons } = this;
    if (comparisons.length > 1 || comparisons.some((first) => first.sign !== sign || sign === "=")) {
      throw new TemplateFault("The only chains of comparisons are a <= x <= b and a >= x >= b.", place);
    }
    comparisons.push({ sign, place });
    this.isAfterOperand = false;
  }

  private endSide(ifOpen: string): void {
    this.release(PRECEDENCE["+"]);
    const bracket = this.waiting.at(-1);
    if (bracket) throw new TemplateFault(ifOpen, bracket.place);
  }

  /** Emits the waiting operators that bind at least so tightly, back to the last open bracket. */
  private release(precedence: number): void {
    for (let last = this.waiting.at(-1); last; last = this.waiting.at(-1)) {
      if (last.action === "(" || PRECEDENCE[last.action] < precedence) return;
      this.steps.push({ action: last.action, argument: 0, place: last.place });
      this.waiting.pop();
    }
  }
}
