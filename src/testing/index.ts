// "hullfit/testing": verify an estimator, a certificate or a backend. It needs the optional peer fast-check.
export { type CertifiedFit, checkCertificate } from "./certificate.js";
export { VerificationError } from "./claims.js";
export {
  type DataSet,
  type DataSetConstraints,
  dataSets,
  estimatorOptions,
  type OptionConstraints,
} from "./data-sets.js";
export { estimatorInvariants, type Invariant, type InvariantSettings } from "./invariants.js";
export type { Estimate, Estimator } from "./trial.js";
export { backendConformance, type ConformanceCheck } from "./conformance.js";
export { integerPrograms, type KnownProgram, linearPrograms, quadraticPrograms } from "./programs.js";
