// Takes a polyhedron of few dimensions and many constraints, given by a separation oracle, and gives its point of least
// norm. It is the dual active-set method of Goldfarb and Idnani.
import { dot } from "./vectors.js";

/** A normal depends on the active ones if less than this share of its length lies outside their span. */
const DEPENDENCE_TOLERANCE = 1e-10;
const STEPS_PER_DIMENSION = 100;

/** Writes the normal a of a constraint aᵀpoint ≤ b that the point violates, and returns aᵀpoint − b; or returns 0. */
type Separator = (point: Float64Array, normal: Float64Array) => number;

/** Starts at the origin, and satisfies one violated constraint after another. A solve allocates nothing. */
export class LeastNorm {
  readonly point: Float64Array;
  private activeCount = 0;
  private steps = 0;
  /** The active normals, then the entering one, with their multipliers. */
  private readonly normals: Float64Array[];
  private readonly multipliers: Float64Array;
  /** Gram–Schmidt: normals[k] = orthogonal[k] + Σ_{m<k} overlaps[k][m] · orthogonal[m]. */
  private readonly orthogonal: Float64Array[];
  private readonly overlaps: Float64Array[];
  private readonly squaredLengths: Float64Array;
  private readonly rates: Float64Array;

  constructor(private readonly dimension: number) {
    const vectors = (): Float64Array[] => Array.from({ length: dimension + 1 }, () => new Float64Array(dimension));
    this.point = new Float64Array(dimension);
    this.rates = new Float64Array(dimension);
    this.normals = vectors();
    this.orthogonal = vectors();
    this.overlaps = vectors();
    this.multipliers = new Float64Array(dimension + 1);
    this.squaredLengths = new Float64Array(dimension + 1);
  }

  /** Leaves the answer in `point`. Returns false if the polyhedron is empty. */
  solve(separate: Separator): boolean {
    for (this.restart(); ;) {
      const violation = separate(this.point, this.normal);
      if (violation <= 0) return true;
      if (!this.step(violation)) return false;
    }
  }

  /** A caller that separates many points at once takes the steps of `solve` itself. */
  restart(): void {
    this.point.fill(0);
    this.activeCount = this.steps = 0;
  }

  /** Where to write the normal of the next violated constraint. */
  get normal(): Float64Array {
    return this.normals[this.activeCount];
  }

  step(violation: number): boolean {
    return this.satisfy(violation) && ++this.steps < STEPS_PER_DIMENSION * this.dimension;
  }

  /** Moves along the active constraints until the entering one holds, dropping those whose multipliers reach zero. */
  private satisfy(violation: number): boolean {
    const { point, multipliers, squaredLengths } = this;
    multipliers[this.activeCount] = 0;
    for (;;) {
      const entering = this.activeCount;
      const room = this.orthogonalize(entering);
      const rates = this.ratesOf(entering);
      let step = violation / room;
      let leaving = -1;
      for (let k = 0; k < entering; k++) {
        if (rates[k] <= 0 || multipliers[k] >= step * rates[k]) continue;
        step = multipliers[k] / rates[k];
        leaving = k;
      }
      if (step === Infinity) return false;
      for (let k = 0; k < entering; k++) multipliers[k] -= step * rates[k];
      multipliers[entering] += step;
      if (room > 0) for (let k = 0; k < point.length; k++) point[k] -= step * this.orthogonal[entering][k];
      violation -= step * room;
      if (leaving < 0) {
        squaredLengths[this.activeCount++] = room;
        return true;
      }
      this.release(leaving);
    }
  }

  private release(leaving: number): void {
    const { normals, multipliers } = this;
    const freed = normals[leaving];
    for (let k = leaving; k < this.activeCount; k++) {
      normals[k] = normals[k + 1];
      multipliers[k] = multipliers[k + 1];
    }
    normals[this.activeCount--] = freed;
    for (let k = leaving; k < this.activeCount; k++) this.squaredLengths[k] = this.orthogonalize(k);
  }

  /** Returns the squared length of a normal's part orthogonal to the earlier ones, or 0 if it depends on them. */
  private orthogonalize(index: number): number {
    const { dimension } = this;
    const normal = this.normals[index];
    const rest = this.orthogonal[index];
    for (let k = 0; k < dimension; k++) rest[k] = normal[k];
    for (let m = 0; m < index; m++) {
      const earlier = this.orthogonal[m];
      const overlap = dot(rest, earlier) / this.squaredLengths[m];
      this.overlaps[index][m] = overlap;
      for (let k = 0; k < dimension; k++) rest[k] -= overlap * earlier[k];
    }
    const left = dot(rest, rest);
    return index < dimension && left > DEPENDENCE_TOLERANCE ** 2 * dot(normal, normal) ? left : 0;
  }

  /** The entering normal's projection as a combination of the active normals, by back-substitution. */
  private ratesOf(entering: number): Float64Array {
    const { rates } = this;
    rates.set(this.overlaps[entering]);
    for (let k = entering - 1; k > 0; k--) {
      for (let m = 0; m < k; m++) rates[m] -= rates[k] * this.overlaps[k][m];
    }
    return rates;
  }
}
