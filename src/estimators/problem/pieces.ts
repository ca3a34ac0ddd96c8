import { clamp } from "../../numeric/vectors.js";

/** The function r ↦ max over lower ≤ t ≤ upper of t r − curvature t²/2. Its t is a variable of the dual (4). */
export interface LossPiece {
  readonly lower: number;
  readonly upper: number;
  readonly curvature: number;
}

/** The piece for weight × loss. */
export function weighted({ lower, upper, curvature }: LossPiece, weight: number): LossPiece {
  return { lower: lower * weight, upper: upper * weight, curvature: curvature / weight };
}

/** A convex function of the residual: a sum of pieces. Its methods take the row too, which only a `Deviance` reads. */
export class Loss {
  /** The range of the loss's derivative. */
  readonly lower: number;
  readonly upper: number;
  /** The size of residual beyond which the loss is linear. */
  readonly quadraticRange: number;
  /** The size of a typical residual, where that does not depend on the data. */
  readonly naturalScale?: number;

  constructor(readonly pieces: readonly LossPiece[]) {
    this.lower = Math.min(...pieces.map((piece) => piece.lower));
    this.upper = Math.max(...pieces.map((piece) => piece.upper));
    this.quadraticRange = Math.max(...pieces.map(({ lower, upper, curvature }) => curvature * Math.max(-lower, upper)));
  }

  value(residual: number, row?: number): number;
  value(residual: number): number {
    let total = 0;
    for (let k = 0; k < this.pieces.length; k++) total += valueOf(this.pieces[k], residual);
    return total;
  }

  derivative(residual: number, row?: number): number;
  derivative(residual: number): number {
    let total = 0;
    for (let k = 0; k < this.pieces.length; k++) total += bestMultiplier(this.pieces[k], residual);
    return total;
  }

  /** The convex conjugate, for t within the derivative's range. */
  conjugate(t: number, row?: number): number;
  conjugate(t: number): number {
    let total = 0;
    for (let k = 0; k < this.pieces.length; k++) {
      const { lower, upper, curvature } = this.pieces[k];
      const part = clamp(t, lower, upper);
      total += (curvature * part * part) / 2;
    }
    return total;
  }

  /** The mean of the losses of ±size. */
  ofSize(size: number): number {
    return this.pieces.reduce((sum, piece) => sum + valueOf(piece, size) + valueOf(piece, -size), 0) / 2;
  }

  /** The loss of some of the rows, in their new order. */
  select(rows: ArrayLike<number>): Loss;
  select(): Loss {
    return this;
  }

  /** The loss r ↦ value(residualUnit · r) / lossUnit. A negative residual unit mirrors it. */
  inUnits(residualUnit: number, lossUnit: number): Loss {
    const factor = residualUnit / lossUnit;
    return new Loss(
      this.pieces.map(({ lower, upper, curvature }) => ({
        lower: Math.min(lower * factor, upper * factor),
        upper: Math.max(lower * factor, upper * factor),
        curvature: curvature / (factor * residualUnit),
      })),
    );
  }
}

function bestMultiplier({ lower, upper, curvature }: LossPiece, residual: number): number {
  if (curvature > 0) return clamp(residual / curvature, lower, upper);
  return residual > 0 ? upper : lower;
}

function valueOf(piece: LossPiece, residual: number): number {
  // Without a branch on the residual's sign, which no processor can predict.
  const positivePart = (residual + Math.abs(residual)) / 2;
  if (piece.curvature === 0) return piece.upper * positivePart + piece.lower * (residual - positivePart);
  const t = bestMultiplier(piece, residual);
  return t * (residual - (piece.curvature * t) / 2);
}
