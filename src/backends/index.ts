// The public names of this layer that bring no solver with them. `hullfit` and `hullfit/core` both export them.
export { InputError, SolverError } from "../errors.js";
export { type OptionValue, renameOptions } from "../schema/mentions.js";
export type { Algorithm, Backend, Capabilities } from "./backend.js";
export type { BackendName, RowGenerator } from "./catalog.js";
export type { ColumnChanges, Outcome, Session, Settings } from "./backend.js";
export type { Optimum, Result, Solution, Solved, UnverifiedPoint } from "./result.js";
export { assertOptimal } from "./assert-optimal.js";
export type { Proof } from "./answer.js";
export type { Attempt } from "./trace.js";
export type { OpenSolver } from "./open-solver.js";
export type { SearchProgress } from "./progress.js";
export type { Origins } from "../model/layout.js";
export type { DirectOptions, LimitOptions } from "./options.js";
