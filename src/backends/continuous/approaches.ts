import type { Problem } from "../../model/problem.js";
import { asGiven, chain, type Reformulation, type Restatement } from "../bridges/reformulation.js";
import { inPropagatedUnits, rescaled } from "../bridges/rescaled.js";
import { withoutFixedVariables } from "../bridges/shifted.js";

/** One way to put a continuous problem to a solver. */
export interface Approach {
  readonly name: string;
  readonly form: Reformulation;
  readonly precise: boolean;
}

/** Every way in which an LP or QP is put to a backend, in order. Each one solves models that those before it do not. */
export const APPROACHES: readonly { name: string; restate: Restatement; precise: boolean }[] = [
  { name: "as given", restate: asGiven, precise: false },
  { name: "tight tolerances", restate: asGiven, precise: true },
  { name: "rescaled", restate: rescaled, precise: false },
  { name: "propagated units", restate: inPropagatedUnits, precise: false },
];

/** The approaches to a problem, each restated only once it is needed. */
export function* approaches(problem: Problem): Generator<Approach> {
  const reduced = withoutFixedVariables(problem);
  for (const { name, restate, precise } of APPROACHES) yield { name, form: chain(reduced, restate), precise };
}
