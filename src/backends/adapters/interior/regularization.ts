/** On both diagonal blocks of a quasi-definite system, so that any pivot order works. */
const QUASI_DEFINITE = 1e-9;
/** Keeps a column far from its bounds from swamping the normal equations. */
const LEAST_CURVATURE = 1e-13;
/** A solve to full accuracy starts this much weaker, since regularization slows the way to a distant optimum. */
const EXACT_STRENGTH = 1e-3;
const GROWTH = 30;
const MAX_STRENGTH = 1e4;

/**
 * The proximal terms in |dx|² and |dy|² of a Newton step. They make the equations solvable whatever
 * the rank, and they move no optimum, because they vanish with the step.
 */
export class Regularization {
  private strength: number;

  /** Without columns that are kept as nodes, the system is definite as it is. */
  constructor(
    private readonly hasKeptColumns: boolean,
    isExact: boolean,
  ) {
    this.strength = isExact ? EXACT_STRENGTH : 1;
  }

  /** For the eliminated columns. */
  get leastCurvature(): number {
    return this.strength * LEAST_CURVATURE;
  }

  /** For the kept columns and the rows. */
  get delta(): number {
    return this.hasKeptColumns ? this.strength * QUASI_DEFINITE : 0;
  }

  /** For when round-off has spoiled a step. Returns false once the terms are as large as is of any use. */
  strengthen(): boolean {
    if (this.strength >= MAX_STRENGTH) return false;
    this.strength *= GROWTH;
    return true;
  }
}
