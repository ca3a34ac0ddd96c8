import { InputError } from "../errors.js";
import type { Variable } from "../model/expression.js";
import { formatValue } from "../model/format.js";
import type { Constraint } from "../model/model.js";
import type { BlockLabel } from "../model/store.js";

export type StabilizationName = "none" | "smoothing" | "box";

/** The state of a decomposition after a round. `objective` and `bound` enclose the optimum. */
export interface Progress {
  /** "feasibility" until the master has a feasible point. */
  readonly phase: "feasibility" | "optimality";
  readonly round: number;
  /** That of the best feasible point; infinite until there is one. */
  readonly objective: number;
  /** The best Lagrangian bound; infinite while every pricing has found a ray. */
  readonly bound: number;
  /** The distance between the two, relative to the objective without its constant. */
  readonly gap: number;
  /** How many columns have been generated. */
  readonly columns: number;
  readonly seconds: number;
}

/** An optimal point of a block, or a ray along which it improves without end. Variables left out are zero. */
export type BlockAnswer =
  { readonly point: Iterable<readonly [Variable, number]> } | { readonly ray: Iterable<readonly [Variable, number]> };

/**
 * Optimizes Σ cost(variable) × variable over one block's constraints and bounds, in the sense of the model.
 * Returning undefined leaves this call to the LP solver.
 */
export type BlockPricer = (
  cost: (variable: Variable) => number,
) => BlockAnswer | undefined | Promise<BlockAnswer | undefined>;

/** A variable ≥ 0 that the model does not hold: its objective coefficient, and its terms in linking constraints. */
export interface ImplicitColumn {
  readonly cost: number;
  readonly coefficients: ReadonlyMap<Constraint, number>;
}

/** A family of columns too large to write down, known only through its pricer. */
export interface ImplicitBlock {
  /** Limits on the sum of its columns' weights. By default there are none. */
  readonly total?: { readonly lower?: number; readonly upper?: number };
  /**
   * Returns a column that optimizes costWeight × cost − Σ dual(constraint) × coefficient in the sense of the model,
   * and any others worth trying. `costWeight` is 0 while a feasible point is sought, and otherwise 1.
   */
  price(
    dual: (constraint: Constraint) => number,
    costWeight: number,
  ): readonly ImplicitColumn[] | Promise<readonly ImplicitColumn[]>;
}

export interface DecomposeOptions {
  /** Wentges's smoothing (the default), the penalized box of du Merle et al., or none. */
  readonly stabilization?: StabilizationName;
  /** The relative gap at which to stop. Default 1e-8. If it is too wide to verify an optimum, the status is "limit". */
  readonly gap?: number;
  readonly maxRounds?: number;
  readonly onProgress?: (progress: Progress) => void;
  /** Pricers that replace the LP solver, by the label of their block. */
  readonly pricers?: Readonly<Record<BlockLabel, BlockPricer>>;
  readonly implicitBlocks?: readonly ImplicitBlock[];
}

type Rule = readonly [description: string, accepts: (value: unknown) => boolean];

const RULES: Record<keyof DecomposeOptions, Rule> = {
  stabilization: ['"none", "smoothing" or "box"', (value) => ["none", "smoothing", "box"].some((it) => it === value)],
  gap: ["a number, 0 or more", isSize],
  maxRounds: ["a whole number, 0 or more", (value) => isSize(value) && Math.floor(value) === value],
  onProgress: ["a function", isFunction],
  pricers: [
    "a plain object with a function for each block",
    (value) => isObject(value) && !(value instanceof Map) && Object.values(value).every(isFunction),
  ],
  implicitBlocks: [
    "a list of objects, each with a price function and, if it has a total, 0 ≤ lower ≤ upper",
    (value) => Array.isArray(value) && value.every(isImplicitBlock),
  ],
};

/** Throws on a misspelled option or an unusable value. */
export function checkDecomposeOptions(options: DecomposeOptions): void {
  if (!isObject(options)) {
    throw new InputError(`decompose must be true, false or an object of options, not ${formatValue(options)}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      throw new InputError(`Unknown option "${name}" of decompose; the options are ${Object.keys(RULES).join(", ")}.`);
    }
    const [description, accepts] = RULES[name as keyof DecomposeOptions];
    if (value === undefined || accepts(value)) continue;
    const given = isObject(value) ? "" : `, not ${formatValue(value)}`;
    throw new InputError(`decompose.${name} must be ${description}${given}.`);
  }
}

function isImplicitBlock(block: unknown): boolean {
  if (!isObject(block) || !isFunction(block.price)) return false;
  const { total = {} } = block;
  if (!isObject(total)) return false;
  const { lower = 0, upper = Infinity } = total;
  return isSize(lower) && isSize(upper) && lower <= upper && lower < Infinity;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function isFunction(value: unknown): boolean {
  return typeof value === "function";
}

function isSize(value: unknown): value is number {
  return typeof value === "number" && value >= 0;
}
