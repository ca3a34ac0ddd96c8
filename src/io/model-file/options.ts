import * as t from "io-ts";
import { oneOf } from "../../schema/codecs.js";
import { MODEL_FORMAT } from "./format.js";

export const MODEL_FILE_OPTIONS = t.partial({
  /** The format of the file. By default the content decides. */
  format: MODEL_FORMAT,
  /** Whether to minimize or maximize, whatever the file says. */
  sense: oneOf("minimize", "maximize"),
});

/** How to read a model file. */
export interface ModelFileOptions extends Readonly<t.TypeOf<typeof MODEL_FILE_OPTIONS>> {}

export const WRITE_OPTIONS = t.partial({
  /** States indicators, sets and semi-continuous variables as rows and binary variables, which every solver reads. */
  plain: t.boolean,
});

/** How to write a model file. */
export interface WriteOptions extends Readonly<t.TypeOf<typeof WRITE_OPTIONS>> {}
