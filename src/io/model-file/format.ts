import type { Model } from "../../model/model.js";
import { oneOf } from "../../schema/codecs.js";

export const MODEL_FORMAT = oneOf("lp", "mps");

/** CPLEX LP, or MPS (free or fixed when reading, free when writing). */
export type ModelFormat = (typeof MODEL_FORMAT.choices)[number];

/** A model as a file, with the writer's warnings. */
export interface WrittenModel {
  /** The content of the file. */
  readonly text: string;
  /** Names that had to change, and what another solver may read in another way. */
  readonly warnings: readonly string[];
}

/** The model in a file, with the reader's warnings. */
export interface ModelFile {
  /** The model, with the file's names. */
  readonly model: Model;
  /** What was left out, or read in a way that another solver may not share. */
  readonly warnings: readonly string[];
}
