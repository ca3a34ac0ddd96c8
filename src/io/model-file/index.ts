import { InputError } from "../../errors.js";
import type { Model } from "../../model/model.js";
import { readOptions } from "../../schema/options.js";
import { MODEL_FORMAT, type ModelFile, type ModelFormat, type WrittenModel } from "./format.js";
import { MODEL_FILE_OPTIONS, type ModelFileOptions, WRITE_OPTIONS, type WriteOptions } from "./options.js";
import { printModel } from "./write.js";

export type { ModelFile, ModelFileOptions };

/**
 * Reads the model in an LP or MPS file, which may be packed with gzip. Without a format, the content decides. A mistake
 * throws an {@link InputError} that gives its line. {@link readModelFile} also returns the warnings.
 *
 * @example
 * ```ts
 * import { readModel, solve } from "hullfit";
 *
 * const result = await solve(await readModel("Maximize\n 2 x\nSubject To\n cap: x <= 4\nEnd"));
 * if (result.status === "optimal") console.log(result.objective); // 8
 * ```
 */
export async function readModel(content: Uint8Array | string, format?: ModelFormat): Promise<Model> {
  if (format !== undefined) checkFormat(format);
  return (await readModelFile(content, { format })).model;
}

/** Like `readModel`, with the reader's warnings and a choice of sense. */
export async function readModelFile(content: Uint8Array | string, options: ModelFileOptions = {}): Promise<ModelFile> {
  const checked = readOptions(MODEL_FILE_OPTIONS, options);
  // The caller may reuse its buffer as soon as this call returns.
  const copy = content instanceof Uint8Array ? new Uint8Array(content) : content;
  const { parseModel } = await import("./read.js");
  return parseModel(copy, checked);
}

/**
 * Writes a model as the text of an LP or free MPS file. Variables keep their order, and numbers all their digits.
 *
 * A name that the format cannot hold is changed, and stays unique. A space becomes `_`, brackets become parentheses in
 * LP, and any other forbidden character becomes its code point, as in `{e9}`. A name that some solver could take for a
 * keyword or a number gets a leading `_`. Names are cut to 240 bytes, and a repeated one gets `~2`, `~3` and so on.
 */
export async function writeModel(model: Model, format: ModelFormat): Promise<string> {
  return (await writeModelFile(model, format)).text;
}

/** Like `writeModel`, with the writer's warnings and a choice of form. */
export async function writeModelFile(
  model: Model,
  format: ModelFormat,
  options: WriteOptions = {},
): Promise<WrittenModel> {
  checkFormat(format);
  const { plain } = readOptions(WRITE_OPTIONS, options);
  // Nothing is awaited first, so that a later edit cannot reach the file.
  return Promise.resolve(printModel(model, format, plain));
}

function checkFormat(format: unknown): void {
  if (!MODEL_FORMAT.is(format))
    throw new InputError(`the format must be ${MODEL_FORMAT.name}, not "${String(format)}"`);
}
