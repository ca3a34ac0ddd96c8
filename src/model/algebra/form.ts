import { type JumpChoice, curveAt, type CurveSegment } from "./curve.js";

/** For each piecewise-linear function that a model uses. */
export type Choices = ReadonlyMap<Piece, JumpChoice>;

/** The weight of each piece in a sum. */
export type Pieces = ReadonlyMap<Piece, number>;

/** constant + Σ coefficient × column + Σ weight × piece, with each column at most once. */
export interface Form {
  readonly constant: number;
  readonly columns: ArrayLike<number>;
  readonly coefficients: ArrayLike<number>;
  readonly pieces?: Pieces;
}

/** The greatest of some convex forms, the least of some concave ones, a norm, or a piecewise-linear function of one form. */
export interface Piece {
  /** 1 for the greatest or a norm, which are convex, −1 for the least, and 0 for a function that may stand anywhere. */
  readonly sign: 1 | 0 | -1;
  /** Those of that function. */
  readonly segments?: readonly CurveSegment[];
  /** Present if it is the Euclidean length of its parts. */
  readonly isNorm?: true;
  /** Present if it is 1 where its parts are all at least 0, or all different, and otherwise 0. Its sign is then −1. */
  readonly truth?: "holds" | "allDifferent";
  readonly parts: readonly Form[];
  /** Whether sign × piece is known never to be negative. */
  readonly keepsSign: boolean;
  /** Its number in the order of creation, which is above that of every piece inside it. */
  readonly serial: number;
  /** It prints as name(operands). */
  readonly name: string;
  readonly operands: readonly Form[];
}

/** A piece whose curvature makes sign × the sum nonconvex, if there is one. */
export function wrongPiece(pieces: Pieces | undefined, sign: number): Piece | undefined {
  for (const [piece, weight] of pieces ?? []) if (sign * weight * piece.sign < 0) return piece;
  return undefined;
}

/** Whether sign × form is known to be convex and never negative. */
export function keepsSign({ constant, coefficients, pieces }: Form, sign: number): boolean {
  if (sign * constant < 0 || Array.from(coefficients).some(Boolean) || wrongPiece(pieces, sign)) return false;
  return [...(pieces ?? [])].every(([piece, weight]) => weight === 0 || piece.keepsSign);
}

export function isFiniteForm({ constant, coefficients, pieces }: Form): boolean {
  for (let k = 0; k < coefficients.length; k++) if (!Number.isFinite(coefficients[k])) return false;
  return Number.isFinite(constant) && (!pieces || [...pieces.values()].every(Number.isFinite));
}

/** What a verified solution may miss a constraint by, and this share of a sum's terms for their rounding. */
export const MISS = { absolute: 1e-6, rounding: 4 * Number.EPSILON };

/** Values of forms at one point. A piece is worked out once, and without recursion: a recurrence nests them deeply. */
export class Evaluator {
  private readonly known = new WeakMap<Piece, number>();

  constructor(
    private readonly column: (column: number) => number,
    private readonly choices: Choices = new Map(),
  ) {}

  form({ constant, columns, coefficients, pieces }: Form): number {
    let total = constant;
    for (let k = 0; k < columns.length; k++) total += coefficients[k] * this.column(columns[k]);
    for (const [piece, weight] of pieces ?? []) total += weight * this.piece(piece);
    return total;
  }

  piece(root: Piece): number {
    const { known } = this;
    const unknown = new Set(known.has(root) ? [] : [root]);
    for (const { parts } of unknown) {
      for (const { pieces } of parts)
        for (const inner of pieces?.keys() ?? []) if (!known.has(inner)) unknown.add(inner);
    }
    for (const piece of [...unknown].sort((a, b) => a.serial - b.serial)) {
      known.set(piece, this.fromParts(piece));
    }
    return known.get(root) ?? NaN;
  }

  /** Whether the form is at least 0, as nearly as in a verified solution. */
  private isMet(form: Form): boolean {
    const { constant, columns, coefficients } = form;
    let size = Math.abs(constant);
    for (let k = 0; k < columns.length; k++) size += Math.abs(coefficients[k] * this.column(columns[k]));
    return this.form(form) >= -(MISS.absolute + MISS.rounding * size);
  }

  private fromParts(piece: Piece): number {
    const { sign, parts, segments, isNorm, truth } = piece;
    if (truth === "holds") return Number(parts.every((part) => this.isMet(part)));
    if (truth) return Number(new Set(parts.map((part) => Math.round(this.form(part)))).size === parts.length);
    if (segments) return curveAt(segments, this.form(parts[0]), this.choices.get(piece));
    if (isNorm) return Math.sqrt(parts.reduce((total, part) => total + this.form(part) ** 2, 0));
    return sign * parts.reduce((most, part) => Math.max(most, sign * this.form(part)), -Infinity);
  }
}
