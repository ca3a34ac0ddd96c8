import { InputError } from "../errors.js";
import type { Model } from "../model/model.js";
import { decodeText } from "./decode-text.js";

/** CPLEX LP, or MPS (free or fixed when reading, free when writing). */
export type ModelFormat = "lp" | "mps";

/** The model in an LP or MPS file, with its names. Without a format, the content decides. */
export async function readModel(content: Uint8Array | string, format?: ModelFormat): Promise<Model> {
  if (format !== undefined) checkFormat(format);
  const text = decodeText(content);
  const { parseModel } = await import("./model-file-read.js");
  return parseModel(text, format ?? (/^ROWS\s*$/im.test(text) && /^COLUMNS\s*$/im.test(text) ? "mps" : "lp"));
}

/** The text of an LP or MPS file. A name that the format cannot hold is escaped, and stays unique. */
export async function writeModel(model: Model, format: ModelFormat): Promise<string> {
  checkFormat(format);
  const { printModel } = await import("./model-file-write.js");
  return printModel(model, format);
}

function checkFormat(format: string): void {
  if (format !== "lp" && format !== "mps") throw new InputError(`the format must be "lp" or "mps", not "${format}"`);
}
