import { ModelError } from "../../errors.js";

interface Printable {
  toString(): string;
}

/**
 * Makes `x > 0.5`, `2 * x` and `Math.max(x, 0)` throw, where JavaScript would give false or NaN. `x + 1` cannot be
 * told from joining text, which must go on working.
 */
export function refuseArithmetic({ prototype }: { prototype: Printable }, advice: string): void {
  function convert(this: Printable, hint: string): string {
    const text = this.toString();
    if (hint !== "number") return text;
    const start = text.length > 60 ? `${text.slice(0, 60)}…` : text;
    throw new ModelError(`JavaScript's operators and Math cannot take ${start}, which is not a number. ${advice}.`);
  }
  Object.defineProperty(prototype, Symbol.toPrimitive, { value: convert, writable: true, configurable: true });
}
