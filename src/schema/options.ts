import * as t from "io-ts";
import { InputError } from "../errors.js";
import { isObject } from "./calls.js";
import { option } from "./mentions.js";

/**
 * A checked copy of a caller's options, so that the caller may reuse the object while the work goes on. Throws an
 * InputError for the first option that is unknown or malformed. `owner` is the option that holds these, if any.
 */
export function readOptions<Fields extends t.Props>(
  { props }: t.PartialC<Fields>,
  given: unknown,
  owner?: string,
): t.TypeOf<t.PartialC<Fields>> {
  if (!t.UnknownRecord.is(given)) throw new InputError(`the options must be an object, not ${show(given)}`);
  const known = Object.keys(props);
  const path = (name: string): string => (owner ? `${owner}.${name}` : name);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`unknown option "${path(unknown)}"; the options are ${known.join(", ")}`);
  }
  const options: Record<string, unknown> = {};
  for (const name of known) {
    const value = given[name];
    if (value === undefined) continue;
    const decoded = props[name].decode(value);
    if (decoded._tag === "Left")
      throw new InputError(`${option(path(name))} must be ${props[name].name}, not ${show(value)}`);
    options[name] = decoded.right;
  }
  return options;
}

/** For an option that is a list or a plain object of values: `readOptions` copies it too. */
export function copied<Value>(codec: t.Type<Value>): t.Type<Value> {
  const copy = (value: unknown): unknown =>
    Array.isArray(value) ? value.slice() : isObject(value) ? { ...value } : value;
  const validate: t.Validate<unknown, Value> = (value, path) =>
    codec.is(value) ? t.success(copy(value) as Value) : t.failure(value, path);
  return new t.Type(codec.name, codec.is, validate, t.identity);
}

const LONGEST_SHOWN = 80;

function show(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value !== "string" && !isObject(value)) return String(value);
  try {
    const text = JSON.stringify(value);
    return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  } catch {
    return "such an object";
  }
}
