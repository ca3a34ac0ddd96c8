// Takes a small semidefinite H, a vector g and a box that holds 0, and gives the u in the box that minimizes uᵀHu/2 −
// gᵀu. It is a primal active-set method with a Cholesky factor of the free variables.
import { clamp } from "./vectors.js";

/** A variable whose pivot is below this share of its diagonal entry depends on the earlier ones, and is not moved. */
const PIVOT_TOLERANCE = 1e-12;
const STEPS_PER_VARIABLE = 5;

/** The caller fills in the problem's arrays, so that a solve allocates nothing. */
export class BoxQuadratic {
  /** H, row after row. Only its lower triangle is read. */
  readonly hessian: Float64Array;
  readonly gradient: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly point: Float64Array;
  private readonly work: Float64Array;
  private readonly isActive: Uint8Array;
  /** The Cholesky factor of H on the free variables. The columns of the others are zero. */
  private readonly factor: Float64Array;

  constructor(private readonly size: number) {
    const vector = (value: number): Float64Array => new Float64Array(size).fill(value);
    this.hessian = new Float64Array(size * size);
    this.factor = new Float64Array(size * size);
    [this.gradient, this.point, this.work] = [vector(0), vector(0), vector(0)];
    [this.lower, this.upper] = [vector(-Infinity), vector(Infinity)];
    this.isActive = new Uint8Array(size);
  }

  /** The result lasts until the next call. */
  minimize(): Float64Array {
    const { point, isActive, size, lower, upper } = this;
    for (let k = 0; k < size; k++) {
      point[k] = 0;
      isActive[k] = Number(lower[k] === 0 || upper[k] === 0);
    }
    for (let step = 0; step < STEPS_PER_VARIABLE * size; step++) {
      this.factorize();
      const blocking = this.advance(this.solveFree(this.negativeGradient()));
      const changed = blocking >= 0 ? blocking : this.boundToRelease();
      if (changed < 0) break;
      isActive[changed] ^= 1;
    }
    return point;
  }

  /** Solves Hu = right in place, for the variables that the last minimum left free and with the others at zero. */
  solveFree(u: Float64Array): Float64Array {
    const { factor, size } = this;
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < i; k++) u[i] -= factor[i * size + k] * u[k];
      u[i] = factor[i * size + i] && u[i] / factor[i * size + i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) u[i] -= factor[k * size + i] * u[k];
      u[i] = factor[i * size + i] && u[i] / factor[i * size + i];
    }
    return u;
  }

  /** The ratio test: takes as much of a step as the box allows. Returns the blocking variable, or −1. */
  private advance(move: Float64Array): number {
    const { point, size, lower, upper } = this;
    let length = 1;
    let blocking = -1;
    for (let k = 0; k < size; k++) {
      const room = ((move[k] > 0 ? upper[k] : lower[k]) - point[k]) / move[k];
      if (move[k] === 0 || room >= length) continue;
      length = room;
      blocking = k;
    }
    for (let k = 0; k < size; k++) point[k] = clamp(point[k] + length * move[k], lower[k], upper[k]);
    if (blocking >= 0) point[blocking] = move[blocking] > 0 ? upper[blocking] : lower[blocking];
    return blocking;
  }

  /** A variable at an active bound whose multiplier has the wrong sign, or −1. */
  private boundToRelease(): number {
    const { point, size, lower, upper, isActive } = this;
    let descent: Float64Array | undefined;
    for (let k = 0; k < size; k++) {
      if (!isActive[k]) continue;
      descent ??= this.negativeGradient();
      if (descent[k] > 0 ? point[k] < upper[k] : descent[k] < 0 && point[k] > lower[k]) return k;
    }
    return -1;
  }

  /** g − Hu */
  private negativeGradient(): Float64Array {
    const { point, size, hessian, gradient, work } = this;
    for (let i = 0; i < size; i++) {
      work[i] = gradient[i];
      for (let k = 0; k < size; k++) work[i] -= hessian[k <= i ? i * size + k : k * size + i] * point[k];
    }
    return work;
  }

  private factorize(): void {
    const { factor, size, isActive, hessian } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let rest = hessian[i * size + j];
        for (let k = 0; k < j; k++) rest -= factor[i * size + k] * factor[j * size + k];
        if (j < i) factor[i * size + j] = factor[j * size + j] && rest / factor[j * size + j];
        else
          factor[i * size + i] = !isActive[i] && rest > PIVOT_TOLERANCE * hessian[i * size + i] ? Math.sqrt(rest) : 0;
      }
    }
  }
}
