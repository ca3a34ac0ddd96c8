import * as t from "io-ts";
import type { Proof } from "../backends/answer.js";
import type { Solution } from "../backends/result.js";
import { InputError, ModelError } from "../errors.js";
import { Variable, variableAt } from "../model/algebra/expression.js";
import { formatValue } from "../model/algebra/format.js";
import { itemsOf } from "../model/interop/lists.js";
import type { Model } from "../model/model.js";
import { requireOwn } from "../model/storage/additions.js";
import { isList, refuseExtra } from "../schema/calls.js";
import { satisfying } from "../schema/codecs.js";
import { readOptions } from "../schema/options.js";
import { PLANNING_OPTIONS, type PlanningOptions } from "./options.js";
import { Ranking } from "./ranking.js";
import { WorkingCopy } from "./working-copy.js";

const SOLUTIONS_OPTIONS = t.partial({
  ...PLANNING_OPTIONS.props,
  differIn: satisfying("a list or a family of variables", isList),
});

/** The plans of a model, best first. Each is solved for when it is asked for, and the list can be read once. */
export interface Solutions extends AsyncIterable<Solution> {
  /** `"complete"` once no plan is left, `"limit"` if the time limit or the signal ended the list, and until then `"open"`. */
  readonly status: "open" | "complete" | "limit";
  /** With integer variables: the weakest proof that the order, and a complete list's end, rest on. */
  readonly proof?: Proof;
}

/**
 * The plans of a model in order of their objective. Any two differ in an integer variable, and each has the best values
 * of the other variables. It throws a `SolverError` if the model is unbounded or a solve fails. The model is not changed.
 *
 * @example
 * for await (const plan of solutions(model)) if (plan.objective < 0.95 * best) break;
 */
export function solutions(
  model: Model,
  options: PlanningOptions & {
    /** The integer variables in which any two plans differ. By default they are all. */
    readonly differIn?: Iterable<Variable>;
  } = {},
): Solutions {
  refuseExtra("solutions", arguments, 2, InputError);
  const { differIn, ...rest } = readOptions(SOLUTIONS_OPTIONS, options);
  const copy = new WorkingCopy(model, rest);
  const named = differIn && Array.from(itemsOf(differIn), (variable) => integerOf(model, variable));
  const all = named ?? model.listVariables().filter(({ type }) => type !== "continuous");
  const variables = Array.from(new Set(all), ({ index }) => variableAt(copy.model.store, index));
  const ranking = new Ranking(copy, variables);
  const list = { status: "open" as Solutions["status"], proof: copy.proof, [Symbol.asyncIterator]: () => plans };

  async function* enumerate(): AsyncGenerator<Solution> {
    try {
      while (list.status === "open") {
        const next = await ranking.next();
        list.proof = copy.proof;
        if (typeof next === "string") list.status = next;
        else yield copy.plan(next);
      }
    } finally {
      copy.dispose();
    }
  }
  const plans = enumerate();
  return list;
}

function integerOf(model: Model, given: unknown): Variable {
  if (!(given instanceof Variable)) throw new InputError(`differIn must hold variables, not ${formatValue(given)}`);
  requireOwn(model.store, given);
  if (given.type !== "continuous") return given;
  throw new ModelError(`Plans can differ only in integer variables, but ${given.name} is continuous.`);
}
