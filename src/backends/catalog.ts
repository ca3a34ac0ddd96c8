import type { Operand, Relation } from "../model/algebra/expression.js";
import type { Model } from "../model/model.js";
import type { Problem } from "../model/problem.js";
import type { Answer } from "./answer.js";
import type { Backend, Settings } from "./backend.js";

export const BACKEND_NAMES = ["highs", "glpk", "yalps", "interior"] as const;

/** The name of a built-in backend. */
export type BackendName = (typeof BACKEND_NAMES)[number];

/** A checked answer, and the name of the backend that gave it. */
export interface Answered {
  readonly answer: Answer;
  readonly backend: string;
}

/**
 * The backends that an entry point offers. A solve is handed its catalog and imports no solver itself, so that a bundle
 * holds only the solvers that its entry points name.
 */
export interface Catalog {
  /** The backend that the option `backend` stands for. Without a choice, one that takes any LP or MILP. */
  load(choice?: BackendName | Backend): Promise<Backend>;
  /** A backend for a problem that is too large for the chosen one, if the catalog has any. */
  loadRoomy?(): Promise<Backend>;
  /** Solves a problem for a caller who chose no backend. */
  solveByDefault(problem: Problem, settings: Settings): Promise<Answered>;
  /** Solves `compile(model)`, or a restriction of it, by row generation. `withRowGeneration` adds this to a catalog. */
  generateRows?(model: Model, problem: Problem, settings: Settings, options: RowGenerationOptions): Promise<Answered>;
}

export function isBackend(value: BackendName | Backend | undefined): value is Backend {
  return typeof value === "object" && typeof value?.solve === "function" && Boolean(value.capabilities);
}

/** A function that is given the values of a point, and returns the linear comparisons that the point violates. */
export type RowGenerator = (
  value: (expression: Operand) => number,
) => Iterable<Relation> | PromiseLike<Iterable<Relation>>;

export interface RowGenerationOptions {
  readonly backend?: BackendName | Backend;
  readonly lazy?: RowGenerator;
  readonly cuts?: RowGenerator;
}
