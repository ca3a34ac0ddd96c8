import { isObject } from "../../schema/calls.js";
import { byName, INSPECT, MEMBERS_SHOWN } from "./inspect.js";
import type { Layout } from "../layout.js";

/** The fields of a result that are data. `JSON.stringify` would make `{}` of a Map, so one with entries becomes their list. */
export function plainFields(result: object): object {
  const fields = Object.entries(result).filter(([, value]) => typeof value !== "function");
  return Object.fromEntries(
    fields.map(([name, value]) => [name, value instanceof Map && value.size > 0 ? pairsOf(value) : value]),
  );
}

function pairsOf(map: Map<unknown, unknown>): unknown[] {
  const isPlain = (key: unknown): key is object => isObject(key) && !("toJSON" in key);
  return Array.from(map, ([key, value]) => [isPlain(key) ? plainFields(key) : key, value]);
}

/**
 * The members by which `JSON.stringify` and `console.log` show a solution: its plain fields, and its values and duals
 * by name. They read `this`, so they also serve a result that is spread into a larger one.
 */
export function printable(layout: Layout, values: Float64Array, duals?: Float64Array): object {
  function plain(result: object, limit: number): object {
    const named = (count: number, nameAt: (index: number) => string, numbers: Float64Array): object => ({
      // Adding 0 turns −0 into 0.
      ...byName(Math.min(count, limit), nameAt, (index) => numbers[index] + 0),
      ...(count > limit && { "…": `${count - limit} more` }),
    });
    return {
      ...plainFields(result),
      values: named(layout.variableCount, layout.column, values),
      ...(duals && limit === Infinity && { duals: named(layout.constraintCount, layout.row, duals) }),
    };
  }
  return {
    toJSON(this: object): object {
      return plain(this, Infinity);
    },
    [INSPECT](this: object): object {
      return plain(this, MEMBERS_SHOWN);
    },
  };
}
