export * from "./model/index.js";
export { InputError, SolverError } from "./errors.js";
export type { Algorithm, Backend, BackendName, Capabilities } from "./backends/backend.js";
export type { ColumnChanges, Outcome, Session, Settings } from "./backends/backend.js";
export type { Optimum, Result, Solution } from "./backends/result.js";
export { solveDirect as solve } from "./backends/solve.js";
