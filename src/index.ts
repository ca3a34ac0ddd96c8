export * from "./model/index.js";
export { InputError, SolverError } from "./errors.js";
export type { Algorithm, Backend, BackendName, Capabilities } from "./backends/backend.js";
export type { ColumnChanges, Outcome, Session, Settings } from "./backends/backend.js";
export type { Optimum, Result, Solution } from "./backends/result.js";
export { solveDirect as solve } from "./backends/solve.js";
export { type Conflict, findConflict } from "./backends/conflict.js";
export { type Sensitivity, sensitivity } from "./backends/sensitivity.js";
export { type ModelFormat, readModel, writeModel } from "./io/model-file.js";
