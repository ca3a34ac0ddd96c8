import * as t from "io-ts";
import { oneOf, strings } from "../../schema/codecs.js";
import { optional, record } from "../../schema/record.js";

export const DATE_ORDER = oneOf("dmy", "mdy", "ymd");

const ENCODING = record({
  /** The name of the table's column. */
  column: t.string,
  /** Natural logarithms, days since 1970-01-01, days since midnight, or a linear term for each level but the first. */
  kind: oneOf("log", "date", "time", "category"),
  /** The levels of a category. The first is the baseline. */
  levels: optional(strings),
  /** How the table wrote dates such as 01/02/2024, if it had any. */
  order: optional(DATE_ORDER),
});

export const ENCODINGS = t.readonlyArray(ENCODING, "an array of encodings");

/** How a table's column became the numbers that were fitted. The estimators only pass it on to the result. */
export interface Encoding extends t.TypeOf<typeof ENCODING> {}

/** The order of day, month and year in a date such as 01/02/2024. */
export type DateOrder = t.TypeOf<typeof DATE_ORDER>;
