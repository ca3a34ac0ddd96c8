import * as t from "io-ts";
import { isObject } from "./calls.js";

type Optional<Codec extends t.Mixed> = t.UnionC<[Codec, t.UndefinedC]>;

type Members<Fields extends t.Props> = {
  readonly [Key in keyof Fields as undefined extends t.TypeOf<Fields[Key]> ? never : Key]: t.TypeOf<Fields[Key]>;
} & {
  readonly [Key in keyof Fields as undefined extends t.TypeOf<Fields[Key]> ? Key : never]?: t.TypeOf<Fields[Key]>;
};

/** The declaration of an object: its type, its check, and the list of its fields. */
export type RecordOf<Fields extends t.Props> = t.Type<Members<Fields>, unknown> & { readonly fields: Fields };

/** Decoding drops undeclared keys, so that a stray one in a file can replace nothing. */
export function record<Fields extends t.Props>(fields: Fields, description = "an object"): RecordOf<Fields> {
  const codec: t.Mixed = t.strict(fields, description);
  return Object.assign(codec as t.Type<Members<Fields>, unknown>, { fields });
}

/** For data that a person may write, where a misspelled key must not pass in silence. Decoding copies nothing. */
export function closedRecord<Fields extends t.Props>(fields: Fields): RecordOf<Fields> {
  const codecs = Object.entries(fields);
  const description = `an object with no keys but ${Object.keys(fields).join(", ")}`;
  const isClosed = (value: unknown): value is Record<string, unknown> =>
    isObject(value) && Object.keys(value).every((key) => Object.hasOwn(fields, key));
  const is = (value: unknown): value is Members<Fields> =>
    isClosed(value) && codecs.every(([key, codec]) => codec.is(value[key]));
  const validate: t.Validate<unknown, Members<Fields>> = (value, path) => {
    if (is(value)) return t.success(value);
    return (isClosed(value) ? t.type(fields).validate(value, path) : t.failure(value, path)) as t.Validation<never>;
  };
  return Object.assign(new t.Type<Members<Fields>, unknown>(description, is, validate, t.identity), { fields });
}

/** The first fault of a failed decoding, as in "variables.3.lower must be a finite number". */
export function describeFault([{ context }]: t.Errors): string {
  // A union adds a step for the alternative that it tried, with the same value as the step before.
  const steps = context.slice(1).filter((step, k) => !Object.is(step.actual, context[k].actual));
  return `${steps.map((step) => step.key).join(".") || "it"} must be ${(steps.at(-1) ?? context[0]).type.name}`;
}

export function optional<Codec extends t.Mixed>(codec: Codec): Optional<Codec> {
  return t.union([codec, t.undefined], codec.name);
}

/** The members of `source` that `fields` names, without those that are undefined. */
export function pick<Source, Key extends keyof Source>(
  source: Source,
  fields: Readonly<Record<Key, unknown>>,
): Pick<Source, Key> {
  const entries = (Object.keys(fields) as Key[]).map((key) => [key, source[key]] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Pick<Source, Key>;
}

/** A table with the same keys, each entry converted. */
export function mapFields<Table extends object, Result>(
  table: Table,
  convert: (entry: Table[keyof Table]) => Result,
): { [Key in keyof Table]: Result } {
  const entries = (Object.keys(table) as (keyof Table)[]).map((key) => [key, convert(table[key])]);
  return Object.fromEntries(entries) as { [Key in keyof Table]: Result };
}
