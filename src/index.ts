export * from "./model/index.js";
export * from "./backends/index.js";
export * from "./io/plain/index.js";
export { openSolver, solveFixed } from "./rows/solve-direct.js";
export type { DecomposedResult } from "./decomp/result.js";
export { solve } from "./decomp/solve.js";
export type { SolveOptions } from "./decomp/options.js";
export type { BlockAnswer, BlockPricer, Decision, ImplicitBlock, ImplicitColumn } from "./decomp/options.js";
export type { DecomposeOptions, Progress, StabilizationName } from "./decomp/options.js";
export { type BlockStructure, blockStructure } from "./decomp/blocks/structure.js";
export { findBlocks } from "./decomp/blocks/find-blocks.js";
export { readBlocks } from "./io/model-file/dec-file.js";
export { type Conflict, findConflict } from "./backends/analysis/conflict.js";
export { type Range, type Sensitivity, sensitivity } from "./backends/analysis/sensitivity.js";
export type { Goal } from "./planning/goals.js";
export { solveInOrder } from "./planning/in-order.js";
export type { PlanningOptions } from "./planning/options.js";
export { type ParetoFront, paretoFront, type ParetoPoint } from "./planning/pareto-front.js";
export { findRepair, type Repair } from "./planning/repair.js";
export { type Solutions, solutions } from "./planning/solutions.js";
export type { ModelFile, ModelFormat, WrittenModel } from "./io/model-file/format.js";
export type { ModelFileOptions, WriteOptions } from "./io/model-file/options.js";
export { readModel, readModelFile, writeModel, writeModelFile } from "./io/model-file/index.js";
export { fit } from "./estimators/fit.js";
export { dualModel, leastSquaresModel, primalModel } from "./estimators/paper-models.js";
export type { Box, Extremum } from "./estimators/function/extremum.js";
export type { Accuracy } from "./estimators/result/accuracy.js";
export type { Band, Interval } from "./estimators/result/band.js";
export type { Efficiency } from "./estimators/result/efficiency.js";
export type { Certificate, Flows } from "./estimators/proof/certificate.js";
export type { FitDetails } from "./estimators/result/summarized-fit.js";
export type { ExactStatus, FitStatus } from "./estimators/result/summary.js";
export type { ColumnNames } from "./estimators/problem/observations.js";
export type { Plane } from "./estimators/function/function-data.js";
export type { DualModel, PrimalModel } from "./estimators/methods/full/formulations.js";
export type { Data } from "./estimators/problem/observations.js";
export type { FitProgress } from "./estimators/options.js";
export type {
  ApproximateOptions,
  EstimatorOptions,
  ExactOptions,
  Extended,
  FitOptions,
} from "./estimators/published.js";
export type {
  Fit,
  FitSummary,
  FittedFunction,
  FittedTerm,
  FunctionData,
  SummarizedFit,
} from "./estimators/published.js";
export type { Curvature, Direction } from "./estimators/problem/shape.js";
export type { TermShape } from "./estimators/problem/term-shape.js";
export type { LossName } from "./estimators/problem/loss.js";
export type { Method } from "./estimators/options.js";
export type { Level } from "./estimators/problem/levels.js";
export type { Rows } from "./estimators/problem/observations.js";
