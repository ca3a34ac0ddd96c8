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
