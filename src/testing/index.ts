// "hullfit/testing": verify an estimator, a certificate or a backend. It needs the optional peer fast-check.
export { type CertifiedFit, checkCertificate } from "./estimators/certificate.js";
export { VerificationError } from "./claims.js";
export {
  type DataSet,
  type DataSetConstraints,
  dataSets,
  estimatorOptions,
  farDataSets,
  type FlawedDataSet,
  type OptionConstraints,
  strayDataSets,
} from "./estimators/data-sets.js";
export { estimatorInvariants, type Invariant, type InvariantSettings } from "./estimators/invariants.js";
export type { Estimate, Estimator } from "./estimators/trial.js";
export { backendConformance, type ConformanceCheck } from "./backends/conformance.js";
export { integerPrograms, type KnownProgram, linearPrograms, quadraticPrograms } from "./backends/programs.js";
export { mixedIntegerPrograms } from "./backends/mixed-programs.js";
export { conicPrograms, type LazyProgram, lazyPrograms, quadraticIntegerPrograms } from "./backends/row-programs.js";
export { blockPrograms } from "./backends/block-programs.js";
export { bigMPrograms, farOffsetPrograms, mixedUnitPrograms, penaltyPrograms } from "./backends/hard-programs.js";
export {
  compoundingPrograms,
  controlPrograms,
  diffusionPrograms,
  gainFlowPrograms,
  type LengthConstraints,
  longPrograms,
  storagePrograms,
} from "./backends/long-programs.js";
export { wrongVerdict } from "./backends/verdicts.js";
