import * as t from "io-ts";
import { InputError } from "../../errors.js";
import { VARIABLE_TYPES } from "../../model/store.js";
import { isIndex, isObject } from "../../schema/calls.js";
import { Choice, finite, numberThat, numbers, oneOf, satisfying } from "../../schema/codecs.js";
import { closedRecord, describeFault, optional } from "../../schema/record.js";

/*
 * Models and results as data that survives both `postMessage` and JSON. JSON has no infinite number, so an infinite
 * bound is left out, and any other infinite number is written as text.
 */

export const FORMAT = 1;

const format = numberThat(`${FORMAT}, the only format that this release reads`, (value) => value === FORMAT);
const index = numberThat("a whole number ≥ 0", isIndex);
const text = satisfying("a string", t.string.is);
const flag = satisfying("true or false", t.boolean.is);
const listOf = <Item extends t.Mixed>(item: Item): t.ReadonlyArrayC<Item> => t.readonlyArray(item, "an array");
const weighted = listOf(t.tuple([index, finite], "a pair of an index and a number"));
const extended = t.union([finite, oneOf("Infinity", "-Infinity")], 'a number, "Infinity" or "-Infinity"');
const variableType = new Choice(VARIABLE_TYPES);

const BOUNDS = {
  /** The lower bound, if it is finite. */
  lower: optional(finite),
  /** The upper bound, if it is finite. */
  upper: optional(finite),
};

/** Σ coefficient × variable + Σ weight × piece. */
const TERMS = {
  /** The index of each variable in the sum. */
  variables: listOf(index),
  /** The coefficient of each. */
  coefficients: numbers,
  /** Pairs of a position in the model's `pieces` and a weight. */
  pieces: optional(weighted),
};

const SUM = closedRecord({
  ...TERMS,
  /** The constant term. Default 0. */
  constant: optional(finite),
});

const PLAIN_VARIABLE = closedRecord({
  /** The variable's name. */
  name: text,
  ...BOUNDS,
  /** Its type. Default "continuous". */
  type: optional(variableType),
  /** Whether it may also be zero, outside its bounds. */
  semicontinuous: optional(flag),
  /** The value that `fix` holds it at. */
  fixed: optional(finite),
  /** The type that `relax` took. */
  relaxed: optional(variableType),
  /** The bounds that it gets back when it stops being binary. */
  beforeBinary: optional(closedRecord(BOUNDS)),
});

const PLAIN_CONSTRAINT = closedRecord({
  /** The constraint's name. */
  name: text,
  ...TERMS,
  ...BOUNDS,
  /** The quadratic part of its left side. */
  products: optional(
    listOf(
      closedRecord({
        /** The factor before the product. */
        weight: finite,
        /** A linear sum. */
        left: SUM,
        /** The sum that multiplies it. It is left out of a square. */
        right: optional(SUM),
      }),
    ),
  ),
  /** The label of its block, if it has one. */
  block: optional(t.union([text, t.number], "a string or a number")),
  /** It holds only if this binary variable is 1. */
  when: optional(index),
  /** It holds only if this binary variable is 0. */
  unless: optional(index),
  /** Its variables are a special ordered set of this type. */
  sos: optional(t.union([t.literal(1), t.literal(2)], "1 or 2")),
});

/** The line through (x, y) with this slope, for arguments between the bounds. */
const SEGMENT = closedRecord({
  ...BOUNDS,
  /** The slope of the line. */
  slope: finite,
  /** The argument at one point of the line. */
  x: finite,
  /** The value there. */
  y: finite,
  /** Whether the function jumps between the segment before and this one. */
  jumps: optional(flag),
});

const PLAIN_PIECE = closedRecord({
  /** The function that is applied to the parts. The last two are 1 if the parts are all ≥ 0, or all different, or else 0. */
  kind: oneOf("max", "min", "norm", "piecewise", "holds", "allDifferent"),
  /** The sums to take the greatest, the least or the norm of, or the one argument of a piecewise-linear function. */
  parts: listOf(SUM),
  /** The segments of a piecewise-linear function, from left to right. */
  segments: optional(listOf(SEGMENT)),
  /** It prints as name(operands). By default the operands are the parts. */
  name: text,
  /** The sums that it prints with. */
  operands: optional(listOf(SUM)),
});

export const PLAIN_MODEL = closedRecord({
  /** The version of this form. */
  format,
  /** In the order of their indices, by which everything else refers to them. */
  variables: listOf(PLAIN_VARIABLE),
  /** In the order of their indices. */
  constraints: listOf(PLAIN_CONSTRAINT),
  /** A sum, plus ½ xᵀHx, plus the weighted squares of pieces. */
  objective: closedRecord({
    /** Whether it is minimized or maximized. */
    sense: oneOf("minimize", "maximize"),
    ...SUM.fields,
    /** The entries [i, j, value] of H with i ≤ j. */
    hessian: optional(listOf(t.tuple([index, index, finite], "two indices and a number"))),
    /** Pairs of a position in the model's `pieces` and the weight of that piece's square. */
    squares: optional(weighted),
  }),
  /** Each `abs`, `max`, `min`, `norm` and `piecewise` in use. A piece refers only to those before it. */
  pieces: optional(listOf(PLAIN_PIECE)),
});

const POINT = {
  /** The value of the objective. */
  objective: finite,
  /** The value of each variable. */
  values: numbers,
  /** The value of each piecewise-linear function, which at a jump does not follow from the variables. */
  curves: numbers,
};

export const PLAIN_RESULT = closedRecord({
  /** The version of this form. */
  format,
  /** A digest of the model's names, which keeps the result from being read against another model. */
  model: text,
  /** As in a result. */
  status: oneOf("optimal", "infeasible", "unbounded", "limit", "failure"),
  /** The optimum, or the best point before a limit. Its arrays are by the index of a variable or a constraint. */
  solution: optional(
    closedRecord({
      ...POINT,
      /** The slack of each constraint. */
      slacks: listOf(extended),
      /** The dual of each constraint, if the result has them. */
      duals: optional(numbers),
      /** The reduced cost of each variable, if the result has them. */
      reducedCosts: optional(numbers),
    }),
  ),
  /** The best point of a failure. */
  unverified: optional(
    closedRecord({
      ...POINT,
      /** The largest violation of a constraint. */
      violation: extended,
      /** The name of that constraint. */
      constraint: optional(text),
    }),
  ),
  /** The Farkas vector of an infeasible model, by the index of a constraint. */
  farkas: optional(numbers),
  /** The ray of an unbounded model, by the index of a variable. */
  ray: optional(numbers),
  /** The implicit columns that a decomposition uses. Each coefficient follows the index of its constraint. */
  weights: optional(
    listOf(
      closedRecord({
        /** The column's weight in the solution. */
        weight: finite,
        /** Its coefficient in the objective. */
        cost: finite,
        /** Pairs of a constraint's index and its coefficient there. */
        coefficients: weighted,
      }),
    ),
  ),
  /** The other fields of the result, such as `backend`, `attempts`, `message`, `bound` and `gap`. */
  details: satisfying("an object", (value): value is Readonly<Record<string, unknown>> => isObject(value)),
});

/** A model as plain data. */
export interface PlainModel extends t.TypeOf<typeof PLAIN_MODEL> {}

/** A result as plain data. */
export interface PlainResult extends t.TypeOf<typeof PLAIN_RESULT> {}

/** The fields of a result that have a place of their own in the plain form. */
export const PLACED = ["status", "objective", "best", "unverified", "weights"];

export type PlainPoint = Pick<NonNullable<PlainResult["solution"]>, "objective" | "values" | "curves">;
export type PlainSum = t.TypeOf<typeof SUM>;
export type PlainPiece = t.TypeOf<typeof PLAIN_PIECE>;

export function decode<Value>(codec: t.Decoder<unknown, Value>, given: unknown, what: string): Value {
  const decoded = codec.decode(given);
  if (decoded._tag === "Right") return decoded.right;
  throw new InputError(`This is not a plain ${what}: ${describeFault(decoded.left)}.`);
}
