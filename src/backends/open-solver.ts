import * as t from "io-ts";
import { InputError, ModelError } from "../errors.js";
import { compile } from "../model/compile.js";
import { layoutOf } from "../model/layout.js";
import { Model } from "../model/model.js";
import { Clock } from "../numeric/clock.js";
import { refuseExtra } from "../schema/calls.js";
import { readOptions } from "../schema/options.js";
import type { Catalog } from "./catalog.js";
import { DIRECT_OPTIONS, type DirectOptions } from "./options.js";
import { solutionOf, type Solved } from "./result.js";
import { WarmStart } from "./sessions/warm-start.js";
import { checkedAnswer, solveCompiled } from "./solve-compiled.js";

/** A solver that stays with one model while that is edited. */
export interface OpenSolver {
  /** Solves the model as it is now, and checks the answer as `solve` does. Options hold for this call only. */
  solve(options?: Omit<DirectOptions, "backend">): Promise<Solved>;
  /** Frees the solver's memory. Results stay readable. */
  dispose(): void;
}

const CALL_OPTIONS = t.partial(
  Object.fromEntries(Object.entries(DIRECT_OPTIONS.props).filter(([name]) => name !== "backend")),
);

/** WebAssembly's memory is out of the garbage collector's sight. */
const forgotten = new FinalizationRegistry<WarmStart>((warm) => warm.dispose());

/** @internal `openSolver`, on the backends of a catalog. */
export function openSolverWith(catalog: Catalog, model: Model, options: DirectOptions): OpenSolver & Disposable {
  if (!(model instanceof Model)) throw new ModelError("Expected a Model.");
  const standing = readOptions(DIRECT_OPTIONS, options);
  const state = {
    warm: new WarmStart(),
    last: standing.start,
    isOpen: true,
    turn: Promise.resolve<unknown>(undefined),
  };
  forgotten.register(state, state.warm);

  async function solve(overrides: Omit<DirectOptions, "backend"> = {}): Promise<Solved> {
    refuseExtra("solve", arguments, 1, InputError);
    if (!state.isOpen) throw new InputError("this solver was disposed; call openSolver for a new one");
    const problem = compile(model);
    const chosen = { ...standing, start: state.last, ...readOptions(CALL_OPTIONS, overrides) };
    const before = state.turn;
    const pending = solveCompiled(catalog, model, problem, chosen, async (settings) => {
      // Calls that overlap take turns at the one session.
      await before;
      const clock = new Clock(settings);
      const backend = await catalog.load(standing.backend);
      const answer = await state.warm.solve(backend, problem, layoutOf(model, problem), settings);
      if (answer) return { answer, backend: backend.name };
      return checkedAnswer(catalog, problem, standing.backend, { ...settings, ...clock.remaining });
    });
    state.turn = Promise.allSettled([before, pending]).then(() => undefined);
    const result = await pending;
    state.last = solutionOf(result) ?? state.last;
    return result;
  }

  function dispose(): void {
    state.isOpen = false;
    void state.turn.then(() => state.warm.dispose());
  }

  // Where the engine lacks the symbol, compilers of `using` look for the registered one.
  const key: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");
  return { solve, dispose, [key]: dispose };
}
