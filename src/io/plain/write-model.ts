import { InputError, ModelError } from "../../errors.js";
import type { Form, Piece, Pieces } from "../../model/algebra/form.js";
import { isOrderedSet } from "../../model/logic/logic.js";
import { Model } from "../../model/model.js";
import type { Store } from "../../model/store.js";
import { forEachEntry } from "../../numeric/sparse.js";
import { gather, indicesWhere } from "../../numeric/vectors.js";
import { refuseExtra } from "../../schema/calls.js";
import { FORMAT, type PlainModel, type PlainPiece, type PlainSum } from "./formats.js";

/** The position of each piece in the plain model's list. */
type Positions = ReadonlyMap<Piece, number>;

/**
 * The model as plain data, which `postMessage` and `JSON.stringify` carry whole. {@link fromPlainModel} reads it.
 *
 * @example
 * ```ts
 * import { fromPlainModel, fromPlainResult, Model, solve, toPlainModel, toPlainResult } from "hullfit";
 *
 * const model = new Model();
 * const x = model.variable("x", { upper: 4 });
 * model.maximize(x);
 *
 * // On another thread, or another machine.
 * const copy = fromPlainModel(structuredClone(toPlainModel(model)));
 * const reply = toPlainResult(copy, await solve(copy));
 *
 * const result = fromPlainResult(model, structuredClone(reply));
 * if (result.status === "optimal") console.log(result.value(x)); // 4
 * ```
 */
export function toPlainModel(model: Model): PlainModel {
  refuseExtra("toPlainModel", arguments, 1, InputError);
  if (!(model instanceof Model)) throw new ModelError("Expected a Model.");
  const { store } = model;
  const pieces = piecesInUse(store);
  const positions = new Map(pieces.map((piece, position) => [piece, position]));
  return {
    format: FORMAT,
    variables: Array.from({ length: store.columnCount }, (_, column) => plainVariable(store, column)),
    constraints: Array.from(store.rows.ids(), (id) => plainConstraint(store, id, positions)),
    objective: plainObjective(store, positions),
    ...(pieces.length > 0 && { pieces: pieces.map((piece) => plainPiece(piece, positions)) }),
  };
}

/** In order of creation, which puts each after those inside it. */
function piecesInUse({ rows, objective }: Store): Piece[] {
  const found = new Set<Piece>();
  const add = (pieces: Pieces | undefined): void => pieces?.forEach((_, piece) => found.add(piece));
  for (const [id, pieces] of rows.pieces) if (rows.has(id)) add(pieces);
  add(objective.pieces);
  add(objective.squares);
  for (const { parts, operands } of found) for (const { pieces } of [...parts, ...operands]) add(pieces);
  return [...found].sort((a, b) => a.serial - b.serial);
}

function plainVariable(store: Store, column: number): PlainModel["variables"][number] {
  const [own, wide, relaxed] = [store.unfixed.get(column), store.unnarrowed.get(column), store.relaxed.get(column)];
  const [lower, upper, type] = [store.lower.data[column], store.upper.data[column], store.columnType(column)];
  return {
    name: store.columnName(column),
    ...(own ? { ...plainBounds(...own), fixed: lower } : plainBounds(lower, upper)),
    ...(type !== "continuous" && { type }),
    ...(store.semicontinuous.has(column) && { semicontinuous: true }),
    ...(relaxed && { relaxed }),
    ...(wide && { beforeBinary: plainBounds(...wide) }),
  };
}

function plainConstraint({ rows }: Store, id: number, positions: Positions): PlainModel["constraints"][number] {
  const [logic, block] = [rows.logic.get(id), rows.blocks.get(id)];
  const products = rows.quadratics.get(id)?.products.map(({ weight, left, right }) => ({
    weight,
    left: plainSum(left, positions),
    ...(right !== left && { right: plainSum(right, positions) }),
  }));
  return {
    name: String(rows.name(id)),
    ...plainSum(rows.form(id), positions),
    ...plainBounds(rows.lower.data[id], rows.upper.data[id]),
    ...(products && { products }),
    ...(block !== undefined && block !== null && { block }),
    ...(isOrderedSet(logic)
      ? { sos: logic.type, variables: [...logic.columns] }
      : logic && { [logic.value === 1 ? "when" : "unless"]: logic.column }),
  };
}

function plainObjective(store: Store, positions: Positions): PlainModel["objective"] {
  const { sense, offset, hessian, pieces, squares } = store.objective;
  const columns = indicesWhere(store.columnCount, (column) => store.cost.data[column] !== 0);
  const entries: [number, number, number][] = [];
  if (hessian) forEachEntry(hessian, (row, column, value) => row <= column && entries.push([row, column, value]));
  return {
    sense,
    ...plainSum({ constant: offset, columns, coefficients: gather(store.cost.data, columns), pieces }, positions),
    ...(hessian && { hessian: entries }),
    ...(squares && { squares: plainWeights(squares, positions) }),
  };
}

function plainPiece({ sign, parts, segments, isNorm, truth, name, operands }: Piece, positions: Positions): PlainPiece {
  const plainSums = (forms: readonly Form[]): PlainSum[] => forms.map((form) => plainSum(form, positions));
  return {
    kind: truth ?? (isNorm ? "norm" : sign > 0 ? "max" : sign < 0 ? "min" : "piecewise"),
    parts: plainSums(parts),
    ...(segments && { segments: segments.map(({ from, to, ...line }) => ({ ...plainBounds(from, to), ...line })) }),
    name: String(name),
    ...(operands !== parts && { operands: plainSums(operands) }),
  };
}

function plainSum({ constant, columns, coefficients, pieces }: Form, positions: Positions): PlainSum {
  const sum = { variables: [] as number[], coefficients: [] as number[] };
  for (let k = 0; k < columns.length; k++) {
    if (coefficients[k] === 0) continue;
    sum.variables.push(columns[k]);
    sum.coefficients.push(coefficients[k]);
  }
  return { ...sum, ...(pieces && { pieces: plainWeights(pieces, positions) }), ...(constant !== 0 && { constant }) };
}

function plainWeights(pieces: Pieces, positions: Positions): [number, number][] {
  return Array.from(pieces, ([piece, weight]) => [positions.get(piece) ?? -1, weight]);
}

function plainBounds(lower: number, upper: number): { lower?: number; upper?: number } {
  return { ...(lower > -Infinity && { lower }), ...(upper < Infinity && { upper }) };
}
