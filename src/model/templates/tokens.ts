/** Where something stands in a template: at an offset in one of its strings. A value stands at the end of one. */
export interface Place {
  readonly part: number;
  readonly offset: number;
}

/** A mistake in a template, before its message shows the place. */
export class TemplateFault extends Error {
  constructor(
    message: string,
    readonly place: Place,
  ) {
    super(message);
  }
}

export type Comparison = "<=" | ">=" | "=";

type Sign = Comparison | "+" | "-" | "*" | "/" | "^" | "²" | "(" | ")";

export type Token =
  | { readonly kind: Sign | "value" | "end"; readonly place: Place }
  | { readonly kind: "number"; readonly place: Place; readonly number: number };

/** Every spelling of a sign, with those that a model prints and those that a copied formula has. */
const SIGNS = new Map<string, Sign>([
  ...(["<=", ">=", "=", "+", "-", "*", "/", "^", "²", "(", ")"] as const).map((sign) => [sign, sign] as const),
  ["==", "="],
  ["≤", "<="],
  ["≥", ">="],
  ["−", "-"],
  ["·", "*"],
  ["×", "*"],
  ["**", "^"],
]);

/** A number, a word, a run of the characters that make comparisons, or any other character. */
const LEXEME = /((?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(\p{L}[\p{L}\p{N}_]*)|[<>=!]+|\*\*|\S/gu;

/** The tokens of a template's strings, with one for each value between them and one for the end. */
export function* tokensOf(parts: readonly string[]): Generator<Token> {
  for (const [part, text] of parts.entries()) {
    for (const { 0: lexeme, 1: digits, 2: word, index: offset } of text.matchAll(LEXEME)) {
      const place = { part, offset };
      const kind = SIGNS.get(lexeme);
      if (digits?.endsWith(".") && offset + digits.length === text.length && part < parts.length - 1) {
        throw new TemplateFault("A value cannot supply the digits of a number; put the whole number in ${…}.", place);
      }
      if (kind) yield { kind, place };
      else if (digits) yield { kind: "number", place, number: readNumber(digits, place) };
      else throw new TemplateFault(word ? wordFault(word) : signFault(lexeme), place);
    }
    yield { kind: part < parts.length - 1 ? "value" : "end", place: { part, offset: text.length } };
  }
}

function readNumber(digits: string, place: Place): number {
  const number = Number(digits.replaceAll("_", ""));
  if (Number.isFinite(number)) return number;
  throw new TemplateFault("This number overflows.", place);
}

function wordFault(word: string): string {
  return `"${word}" is only text here. A variable or a call goes inside \${…}, as in \${x} or \${abs(x)}.`;
}

function signFault(sign: string): string {
  if (sign === "<" || sign === ">") return `A model has no strict inequalities; write ${sign}=.`;
  if (/^(!=+|<>|≠)$/.test(sign)) return 'A model has no "not equal"; let a binary variable choose between <= and >=.';
  return `${JSON.stringify(sign)} is not an operator; the operators are + - * / ^ and <= >= =.`;
}
