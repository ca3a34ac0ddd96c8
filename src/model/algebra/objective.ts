import { ModelError } from "../../errors.js";
import { MatrixBuilder, type SparseMatrix } from "../../numeric/sparse.js";
import { maxNorm } from "../../numeric/vectors.js";
import { TERMS_SHOWN } from "../interop/inspect.js";
import type { Sense } from "../problem.js";
import { insteadOf } from "../storage/bounds.js";
import type { Objective, Store } from "../store.js";
import { Collector, type TermNode } from "./collector.js";
import { concaveColumn, concaveCurvature } from "./convexity.js";
import type { Expression } from "./expression.js";
import { keepsSign, type Piece, wrongPiece } from "./form.js";
import { formatExpression, formatWrongPiece } from "./format.js";
import { makePiece } from "./pieces.js";

/** 1 for minimization and −1 for maximization: the factor that turns an objective into a cost. */
export function senseSign(sense: Sense): 1 | -1 {
  return sense === "minimize" ? 1 : -1;
}

/** Multiplies out an expression into offset + costᵀx + ½ xᵀ hessian x + pieces, and refuses the wrong curvature. */
export function setObjective(store: Store, sense: Sense, expression: Expression): void {
  const flat = new Collector(expression);
  const cost = new Map(flat.columns.map((column, k) => [column, flat.coefficients[k]]));
  const entries = new Map<number, Map<number, number>>();
  const addEntry = (row: number, column: number, value: number): void => {
    const line = entries.get(column) ?? new Map<number, number>();
    entries.set(column, accumulate(line, row, value));
  };
  const squares = new Map<Piece, number>();
  let offset = flat.constant;
  let isSumOfSquares = true;
  for (const { weight, ...factors } of flat.products) {
    const [left, right] = [new Collector(factors.left), new Collector(factors.right)];
    const isSquare = factors.left === factors.right && senseSign(sense) * weight >= 0;
    if (left.pieces || right.pieces) {
      const sign = keepsSign(left, 1) ? 1 : -1;
      if (!isSquare || !keepsSign(left, sign)) throw productError(store, sense, factors);
      squares.set(makePiece(store, sign, [left], "base"), weight);
      continue;
    }
    isSumOfSquares &&= isSquare;
    offset += weight * left.constant * right.constant;
    right.columns.forEach((j, q) => accumulate(cost, j, weight * left.constant * right.coefficients[q]));
    left.columns.forEach((i, p) => {
      accumulate(cost, i, weight * left.coefficients[p] * right.constant);
      right.columns.forEach((j, q) => {
        const value = weight * left.coefficients[p] * right.coefficients[q];
        addEntry(i, j, value);
        addEntry(j, i, value);
      });
    });
  }
  const hessian = assemble(entries, store.columnCount);
  const { pieces } = flat;
  const numbers = [...cost.values(), ...squares.values(), ...(pieces?.values() ?? [])];
  if (![[offset], numbers, hessian?.values ?? []].every((part) => part.every(Number.isFinite))) {
    throw new ModelError("A coefficient of the objective overflows.");
  }
  const objective = { sense, offset, hessian, pieces, squares: squares.size > 0 ? squares : undefined };
  const wrong = wrongPiece(pieces, senseSign(sense));
  if (wrong) throw curvatureError(sense, `${formatWrongPiece(wrong, store)}. ${insteadOf(wrong)}`);
  if (!isSumOfSquares) requireConvex(store, objective);
  store.objective = objective;
  store.cost.data.fill(0);
  for (const [column, value] of cost) store.cost.data[column] = value;
}

export function requireConvex(store: Store, { sense, hessian }: Objective): void {
  const column = hessian && concaveColumn(hessian, senseSign(sense));
  if (!hessian || column === undefined) return;
  const place = `it curves the wrong way in a direction that involves ${store.columnName(column)}`;
  throw curvatureError(sense, `${place}. ${sizeAndRemedy(hessian, senseSign(sense))}`);
}

/** Curvature below this share of the largest entry is what rounding the entries to a few digits can cause. */
const LIKELY_ROUNDING = 1e-3;

/** In terms of Q = hessian / 2, which is the matrix that a user gives to `quadForm`. */
function sizeAndRemedy(hessian: SparseMatrix, sign: number): string {
  const [curvature, largest] = [concaveCurvature(hessian, sign) / 2, maxNorm(hessian.values) / 2];
  const about = (number: number, digits: number): number => Number(number.toPrecision(digits));
  const size = `As xᵀQx, its Q has an eigenvalue of about ${about(-sign * curvature, 1)}, and entries of up to ${about(largest, 2)}`;
  if (curvature > LIKELY_ROUNDING * largest) {
    return `${size}. Check its signs and its sense; state a product with a binary variable by when and unless, and a curve by piecewise`;
  }
  const ridge = about(2 * curvature, 1);
  const remedy = sign > 0 ? `add ${ridge} to` : `subtract ${ridge} from`;
  return `${size}. Rounding a singular matrix can cause that: ${remedy} each diagonal entry of Q, or write it as a sum of squares`;
}

function productError(store: Store, sense: Sense, { left, right }: { left: TermNode; right: TermNode }): ModelError {
  const [first, second] = [left, right].map((factor) => formatExpression(factor, store, TERMS_SHOWN));
  const rule = `a piece can only be squared, as a ${sense === "minimize" ? "cost" : "penalty"}, and if it keeps one sign as max(x, 0) does`;
  return curvatureError(sense, `it multiplies ${first} by ${second}, but ${rule}`);
}

function curvatureError(sense: Sense, reason: string): ModelError {
  return new ModelError(`The objective to ${sense} is not ${sense === "minimize" ? "convex" : "concave"}: ${reason}.`);
}

function accumulate(totals: Map<number, number>, key: number, value: number): Map<number, number> {
  return totals.set(key, (totals.get(key) ?? 0) + value);
}

function assemble(entries: Map<number, Map<number, number>>, size: number): SparseMatrix | undefined {
  if (entries.size === 0) return undefined;
  const builder = new MatrixBuilder(size);
  for (let column = 0; column < size; column++) {
    const line = [...(entries.get(column) ?? [])].sort(([a], [b]) => a - b);
    for (const [row, value] of line) builder.add(row, value);
    builder.endColumn();
  }
  const hessian = builder.build();
  return hessian.values.length > 0 ? hessian : undefined;
}
