export { HullfitError, ModelError, UnsupportedError } from "../errors.js";
export { compilePlain as compile } from "./logic/compile-plain.js";
export { type Dual, dualize } from "./duality/dualize.js";
export {
  type Condition,
  type Expression,
  type Operand,
  type Relation,
  sum,
  type Variable,
} from "./algebra/expression.js";
export { abs, max, min } from "./algebra/pieces.js";
export { norm } from "./algebra/norm.js";
export { piecewise, type PiecewiseOptions } from "./algebra/piecewise.js";
export { dot, quadForm } from "./algebra/products.js";
export { expr, relation } from "./templates/tags.js";
export { type Violation, violations } from "./violations.js";
export type { Expected } from "./interop/expected.js";
export { and, not, or } from "./logic/conditions.js";
export { allDifferent, anyOf } from "./logic/disjunctions.js";
export { sos1, sos2 } from "./algebra/sos.js";
export type {
  Axis,
  Family,
  Fields,
  Indexed,
  IndexSet,
  Key,
  KeysOf,
  MemberKey,
  SpreadKeys,
  NestedByKey,
} from "./family.js";
export type { Constraint } from "./constraint.js";
export { Model } from "./model.js";
export type { ConstraintOptions, VariableOptions } from "./options.js";
export type { Columns, Problem, Sense } from "./problem.js";
export type { SparseMatrix } from "../numeric/sparse.js";
export type { BlockLabel, VariableType } from "./store.js";
