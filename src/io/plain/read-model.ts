import { InputError, ModelError } from "../../errors.js";
import { Collector } from "../../model/algebra/collector.js";
import type { CurveSegment } from "../../model/algebra/curve.js";
import { Flat, Relation } from "../../model/algebra/expression.js";
import { type Form, keepsSign, type Piece, type Pieces, wrongPiece } from "../../model/algebra/form.js";
import { suitsNorm } from "../../model/algebra/norm.js";
import { requireConvex, senseSign, setObjective } from "../../model/algebra/objective.js";
import { formProduct } from "../../model/algebra/quadratic.js";
import { withProducts } from "../../model/algebra/read-back.js";
import type { RowLogic } from "../../model/logic/logic.js";
import { Model } from "../../model/model.js";
import { addRow } from "../../model/storage/additions.js";
import { columnBounds } from "../../model/storage/bounds.js";
import { fixColumn } from "../../model/storage/columns.js";
import type { BoundPair, Store } from "../../model/store.js";
import { MatrixBuilder, type SparseMatrix } from "../../numeric/sparse.js";
import { refuseExtra } from "../../schema/calls.js";
import { decode, PLAIN_MODEL, type PlainModel, type PlainPiece, type PlainSum } from "./formats.js";

const SIGNS = { holds: -1, allDifferent: -1, max: 1, min: -1, norm: 1, piecewise: 0 } as const;

/**
 * A new model from the data of {@link toPlainModel}. Its variables and constraints have the same names and indices as
 * the original's. Data that is not such a model throws an `InputError` that names the place.
 */
export function fromPlainModel(plain: PlainModel): Model {
  refuseExtra("fromPlainModel", arguments, 1, InputError);
  const { variables, pieces = [], constraints, objective } = decode(PLAIN_MODEL, plain, "model");
  const model = new Model();
  const reader = new ModelReader(model.store);
  variables.forEach((variable, k) => at(`variables.${k}`, () => reader.addVariable(variable)));
  pieces.forEach((piece, k) => at(`pieces.${k}`, () => reader.addPiece(piece)));
  constraints.forEach((constraint, k) => at(`constraints.${k}`, () => reader.addConstraint(constraint)));
  at("objective", () => reader.setObjective(objective));
  return model;
}

function at(place: string, read: () => void): void {
  try {
    read();
  } catch (cause) {
    if (!(cause instanceof ModelError)) throw cause;
    throw new InputError(`This is not a plain model, at ${place}: ${cause.message}`, { cause });
  }
}

/** Fills a store by the rules that hold when a model is built. It throws a `ModelError` where one is broken. */
class ModelReader {
  private readonly pieces: Piece[] = [];
  private readonly names: string[] = [];
  private readonly nameOf = (column: number): string => this.names[column];

  constructor(private readonly store: Store) {}

  addVariable(variable: PlainModel["variables"][number]): void {
    const { store } = this;
    const { name, type = "continuous", semicontinuous, fixed, relaxed, beforeBinary } = variable;
    const column = this.names.push(name) - 1;
    store.addColumn(...columnBounds(type, ...boundsOf(variable), () => name), type, this.nameOf);
    if (semicontinuous) store.semicontinuous.add(column);
    if (relaxed) store.relaxed.set(column, relaxed);
    if (beforeBinary) store.unnarrowed.set(column, boundsOf(beforeBinary));
    if (fixed !== undefined) fixColumn(store, column, fixed);
  }

  addPiece(plain: PlainPiece): void {
    const sign = SIGNS[plain.kind];
    const parts = plain.parts.map((part) => this.form(part));
    if (parts.length === 0 || (sign === 0 ? parts.length > 1 : plain.segments)) {
      throw new ModelError(
        "A max, a min or a norm has parts and no segments, and a piecewise-linear function has one part.",
      );
    }
    // The argument of a piecewise-linear function may bend neither way.
    const isBent = ({ pieces }: Form): boolean => (sign ? [sign] : [1, -1]).some((side) => wrongPiece(pieces, side));
    const truth = plain.kind === "holds" || plain.kind === "allDifferent" ? plain.kind : undefined;
    const isNorm = plain.kind === "norm";
    if (isNorm ? !parts.every(suitsNorm) : parts.some(isBent))
      throw new ModelError("A piece inside it has the wrong curvature.");
    this.pieces.push({
      sign,
      parts,
      ...(sign === 0 && { segments: segmentsOf(plain) }),
      ...(isNorm && { isNorm }),
      ...(truth && { truth }),
      keepsSign: sign !== 0 && !truth && (isNorm || parts.some((part) => keepsSign(part, sign)) || areOpposite(parts)),
      serial: this.store.pieceCount++,
      name: plain.name,
      operands: plain.operands?.map((operand) => this.form(operand)) ?? parts,
    });
  }

  addConstraint(constraint: PlainModel["constraints"][number]): void {
    const products = constraint.products?.map(({ weight, left, right }) =>
      formProduct(weight, this.form(left), this.form(right ?? left)),
    );
    const [left, logic] = [withProducts(this.store, this.form(constraint), products), this.logicOf(constraint)];
    const { lower, upper } = left.between(...boundsOf(constraint));
    addRow(this.store, new Relation(left, lower, upper, logic), constraint.name, constraint.block);
  }

  setObjective(objective: PlainModel["objective"]): void {
    const { store } = this;
    const { sense } = objective;
    setObjective(store, sense, this.expression(objective));
    const squares = this.weights(objective.squares);
    for (const [{ sign, parts }, weight] of squares ?? []) {
      if (senseSign(sense) * weight >= 0 && sign !== 0 && parts.some((part) => keepsSign(part, sign))) continue;
      throw new ModelError("A piece may be squared only if it keeps one sign, and only as a cost.");
    }
    store.objective = { ...store.objective, squares, hessian: this.hessian(objective.hessian) };
    requireConvex(store, store.objective);
  }

  private logicOf(constraint: PlainModel["constraints"][number]): RowLogic | undefined {
    const { when, unless, sos, variables, lower, upper, products } = constraint;
    if ([when, unless, sos].filter((given) => given !== undefined).length > 1) {
      throw new ModelError("A constraint has at most one of when, unless and sos.");
    }
    if (when !== undefined) return { column: this.column(when), value: 1 };
    if (unless !== undefined) return { column: this.column(unless), value: 0 };
    if (!sos) return undefined;
    if (new Set(variables).size < variables.length || (lower ?? upper ?? products) !== undefined) {
      throw new ModelError("A special ordered set has each variable once, and no bounds or products.");
    }
    return { type: sos, columns: [...variables] };
  }

  private hessian(entries: PlainModel["objective"]["hessian"]): SparseMatrix | undefined {
    if (!entries?.length) return undefined;
    const lines = this.names.map((): [row: number, value: number][] => []);
    for (const [i, j, value] of entries) {
      lines[this.column(j)].push([this.column(i), value]);
      if (i !== j) lines[i].push([j, value]);
    }
    const builder = new MatrixBuilder(lines.length);
    lines.forEach((line, j) => {
      line.sort(([a], [b]) => a - b);
      line.forEach(([i, value], k) => {
        if (line[k - 1]?.[0] === i) throw new ModelError(`The hessian has the entry of ${j} and ${i} twice.`);
        builder.add(i, value);
      });
      builder.endColumn();
    });
    const hessian = builder.build();
    return hessian.values.length > 0 ? hessian : undefined;
  }

  private expression({ constant = 0, variables, coefficients, pieces }: PlainSum): Flat {
    if (variables.length !== coefficients.length) {
      throw new ModelError(`A sum has ${variables.length} variables, but ${coefficients.length} coefficients.`);
    }
    const columns = variables.map((variable) => this.column(variable));
    return new Flat(constant, { columns, coefficients, pieces: this.weights(pieces) }, this.store);
  }

  /** With any repeated terms merged. */
  private form(sum: PlainSum): Form {
    const { constant, columns, coefficients, pieces } = new Collector(this.expression(sum));
    return { constant, columns, coefficients, pieces };
  }

  private weights(pairs: PlainSum["pieces"]): Pieces | undefined {
    if (!pairs?.length) return undefined;
    const weights = new Map<Piece, number>();
    for (const [position, weight] of pairs) {
      const piece = this.pieces.at(position);
      if (!piece) throw new ModelError(`There is no piece ${position} before it.`);
      weights.set(piece, (weights.get(piece) ?? 0) + weight);
    }
    return weights;
  }

  private column(index: number): number {
    if (index < this.names.length) return index;
    throw new ModelError(`There is no variable ${index}; the model has ${this.names.length}.`);
  }
}

/** Whether the parts are a sum and its negation, as those of `abs` are. */
function areOpposite([first, second]: readonly Form[]): boolean {
  if (!second) return false;
  const {
    constant,
    coefficients,
    pieces = new Map<Piece, number>(),
  } = new Collector({
    expand: (weight, collector) =>
      [first, second].forEach((part) => new Flat(part.constant, part).expand(weight, collector)),
  });
  return [constant, ...coefficients, ...pieces.values()].every((value) => value === 0);
}

function segmentsOf({ segments: given = [] }: PlainPiece): CurveSegment[] {
  const segments = given.map(({ slope, x, y, jumps = false, ...bounds }) => {
    const [from, to] = boundsOf(bounds);
    return { from, to, slope, x, y, jumps };
  });
  const follows = ({ from, to }: CurveSegment, k: number): boolean =>
    from <= to && from === (segments[k - 1]?.to ?? from);
  if (segments.length > 0 && segments.every(follows)) return segments;
  throw new ModelError("A piecewise-linear function needs segments, each starting where the one before it ends.");
}

function boundsOf({ lower = -Infinity, upper = Infinity }: { lower?: number; upper?: number }): BoundPair {
  return [lower, upper];
}
