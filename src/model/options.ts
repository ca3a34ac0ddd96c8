import { ModelError } from "../errors.js";
import type { BlockLabel, VariableType } from "./store.js";

/** Variables are continuous and free unless these say otherwise. */
export interface VariableOptions<Keys extends readonly unknown[] = []> {
  /** The lower bound, or in a family a function of the keys. **The default is −Infinity, and not 0.** */
  readonly lower?: number | ((...keys: Keys) => number);
  /** The upper bound, or in a family a function of the keys. The default is Infinity. */
  readonly upper?: number | ((...keys: Keys) => number);
  /** The default is "continuous". A binary variable is an integer between 0 and 1. */
  readonly type?: VariableType;
  /** It may be 0 as well as between its bounds, like an order with a least size. */
  readonly semicontinuous?: boolean;
}

/** What `model.constrain` takes after the comparison. */
export interface ConstraintOptions {
  /** Shown in printing, conflicts and model files. By default `c0`, `c1`, … */
  readonly name?: string;
  /** The block it belongs to in a decomposition. Constraints without one link the blocks. */
  readonly block?: BlockLabel;
}

export const VARIABLE_OPTIONS = ["lower", "upper", "type", "semicontinuous"];
export const CONSTRAINT_OPTIONS = ["name", "block"];

/** A misspelled option would otherwise change the model in silence. */
export function requireKnownOptions(options: object, known: readonly string[], owner: string): void {
  if (typeof options !== "object") throw new ModelError(`The options of ${owner} must be an object.`);
  for (const option in options) {
    if (!known.includes(option)) {
      throw new ModelError(`Unknown option "${option}" of ${owner}; the options are ${known.join(", ")}.`);
    }
  }
}
