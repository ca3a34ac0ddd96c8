import { filled } from "../../model/vectors.js";

/** On both diagonal blocks of a quasi-definite system, so that any pivot order works. */
const QUASI_DEFINITE = 1e-9;
/** Keeps a column far from its bounds from swamping the normal equations. */
const LEAST_CURVATURE = 1e-13;
/** A precise solve starts this much weaker, since regularization slows the way to a distant optimum. */
const PRECISE_STRENGTH = 1e-3;
const GROWTH = 30;
const MAX_STRENGTH = 1e4;

/**
 * The proximal terms ½ Σ primal_j dx_j² and ½ dual |dy|² of a Newton step. They make the equations solvable whatever
 * the rank, and they move no optimum, because they vanish with the step.
 */
export class Regularization {
  readonly primal: Float64Array;
  dual: number;
  private strength: number;

  /** `kept` are the columns that are not eliminated. Without any, the system is definite as it is. */
  constructor(columnCount: number, kept: Int32Array, precise: boolean) {
    this.strength = precise ? PRECISE_STRENGTH : 1;
    this.primal = filled(columnCount, this.strength * LEAST_CURVATURE);
    for (const j of kept) this.primal[j] = this.strength * QUASI_DEFINITE;
    this.dual = kept.length > 0 ? this.strength * QUASI_DEFINITE : 0;
  }

  /** For when round-off has spoiled a step. Returns false once the terms are as large as is of any use. */
  strengthen(): boolean {
    if (this.strength >= MAX_STRENGTH) return false;
    this.strength *= GROWTH;
    this.dual *= GROWTH;
    for (let j = 0; j < this.primal.length; j++) this.primal[j] *= GROWTH;
    return true;
  }
}
