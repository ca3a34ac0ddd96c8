import { ModelError } from "../../errors.js";
import { brief, Expression, type Operand, type Relation } from "../algebra/expression.js";
import { formatValue } from "../algebra/format.js";
import { evaluateExpression, evaluateRelation } from "./evaluate.js";
import { type Formula, parse } from "./parse.js";
import { type Place, TemplateFault } from "./tokens.js";

/**
 * An expression, written as a formula with `+ - * / ^` and brackets. A number multiplies a value or a bracket that
 * follows it. Only numbers and expressions may go in `${…}`. A mistake throws a `ModelError` that shows its place.
 *
 * @example
 * model.minimize(expr`(${x} - 3)^2 + 5 (${y} - 1)`);
 */
export function expr(template: TemplateStringsArray, ...values: Operand[]): Expression {
  return run("expr", evaluateExpression, template, values);
}

/**
 * A comparison, written as a formula: two sides as in {@link expr}, joined by `<=`, `>=`, `=` or `==`, or a range
 * between two numbers. It takes effect once it is passed to `model.constrain`, or returned by a rule.
 *
 * @example
 * model.constrain(relation`${stock.at(t)} <= 0.5 * ${stock.at(t - 1)} + 1`);
 * model.constrain(relation`-1 <= (${x} - ${y}) / 2 <= 1.5`);
 */
export function relation(template: TemplateStringsArray, ...values: Operand[]): Relation {
  return run("relation", evaluateRelation, template, values);
}

/** JavaScript passes the same frozen list of strings each time that it comes to one place in the source. */
const parsed = new WeakMap<TemplateStringsArray, Formula>();

/** How many characters a message shows on either side of a mistake. */
const CONTEXT = 60;

function run<Made>(
  tag: string,
  evaluate: (formula: Formula, values: readonly unknown[]) => Made,
  template: TemplateStringsArray,
  values: readonly unknown[],
): Made {
  if (!Array.isArray(template) || template.length !== values.length + 1) throw notATag(tag);
  try {
    let formula = parsed.get(template);
    if (!formula) {
      formula = parse(partsOf(tag, template));
      if (Object.isFrozen(template)) parsed.set(template, formula);
    }
    return evaluate(formula, values);
  } catch (error) {
    if (!(error instanceof TemplateFault)) throw error;
    throw new ModelError(`${error.message}\n${pointAt(error.place, partsOf(tag, template), values)}`);
  }
}

function partsOf(tag: string, template: TemplateStringsArray): string[] {
  // A string with an invalid escape has only its raw form.
  const parts = Array.from(template, (text, k): unknown => text ?? template.raw?.[k]);
  if (parts.every((text) => typeof text === "string")) return parts;
  throw notATag(tag);
}

function notATag(tag: string): ModelError {
  return new ModelError(`${tag} goes directly before a template, with no brackets: ${tag}\`…\`.`);
}

/** The template on one line with its values spelled out, and a caret under the place. */
function pointAt({ part, offset }: Place, parts: readonly string[], values: readonly unknown[]): string {
  const spell = (value: unknown): string => (value instanceof Expression ? brief(value) : formatValue(value));
  const pieces = parts.map((text, k) => (k < values.length ? `${text}\${${spell(values[k])}}` : text));
  const cut = pieces.slice(0, part).join("").length + offset;
  const text = pieces.join("");
  const [before, after] = [text.slice(0, cut), text.slice(cut)].map((half) => half.replace(/\s+/g, " "));
  const head = before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before.trimStart();
  const tail = after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after.trimEnd();
  return `  ${head}${tail}\n  ${" ".repeat(head.length)}^`;
}
