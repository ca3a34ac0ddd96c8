import { Floats, floats, Ints, ints } from "../memory";

/** A point this close to a face of the simplex lies in it, and cannot replace the vertex opposite. */
const IN_FACE: f64 = 1e-9;
/** Among tied rows, a pivot must be at least this share of the largest. */
const PIVOT_SHARE: f64 = 1e-3;
/** After a pivot that magnifies errors this much, the inverse is computed afresh. */
const MAX_GROWTH: f64 = 1e3;
/** Basic weights may fall this far below zero, which lets the ratio test treat near-ties as ties. */
const WEIGHT_TOLERANCE: f64 = 1e-13;
/** A basis with a weight further below zero than this is given up. */
const LOST_FEASIBILITY: f64 = 1e-7;

/**
 * The primal simplex method on the pricing problem of one point X_i, which has d + 1 rows:
 *
 *     min Σ λ_j g_j + Σ (upper_k a_k − lower_k b_k)   subject to   Σ λ_j = 1,  Σ λ_j (X_j − X_i) + a − b = 0
 *
 * Its optimum is the envelope's height at X_i, and its duals are a supporting plane there.
 * Columns are numbered: n points, d upper slope bounds, d lower slope bounds, then d artificials. An artificial
 * is fixed at zero; it stays basic only if the points do not span its direction.
 * If the planes must all pass through one point, the apex, then its λ is free: it is always basic and never blocks.
 */
export class BlockSimplex {
  basis: Ints;
  /** The height of the current plane at X_i. */
  height: f64 = 0;
  /** The current plane: its intercept, then its slopes. */
  plane: Floats;
  private size: i32;
  private origin: i32 = 0;
  /** B⁻¹, by rows. Its first column holds the basic weights. */
  private inverse: Floats;
  /** B⁻¹ times a generic right-hand side. Breaking ties by it makes the rule lexicographic, so grids cannot cycle. */
  private perturbation: Floats;
  private saved: Ints;
  private entering: Floats;
  /** The entering column's barycentric coordinates, and the size below which each counts as zero. */
  private direction: Floats;
  private noise: Floats;

  constructor(
    private points: Floats,
    private count: i32,
    private dimension: i32,
    private heights: Floats,
    private slopeCosts: Floats,
    /** −1 if there is none. */
    private apex: i32,
  ) {
    const size = dimension + 1;
    this.size = size;
    this.basis = ints(size);
    this.plane = floats(size);
    this.inverse = floats(size * size);
    this.perturbation = floats(size);
    this.saved = ints(size);
    this.entering = floats(size);
    this.direction = floats(size);
    this.noise = floats(size);
  }

  @inline
  weight(row: i32): f64 {
    return this.inverse[row * this.size];
  }

  @inline
  isArtificial(column: i32): bool {
    return column >= this.count + 2 * this.dimension;
  }

  @inline
  cost(column: i32): f64 {
    if (column < this.count) return this.heights[column];
    return this.isArtificial(column) ? 0 : this.slopeCosts[column - this.count];
  }

  /** Starts from the point itself, with a level plane or one through the apex. */
  startCold(point: i32): void {
    this.clear(point);
    if (this.isFree(this.apex)) {
      this.findDirection(this.apex);
      this.exchange(max(0, this.blockingArtificial()), this.apex);
    }
    this.perturb();
    this.updatePlane();
  }

  /** The apex's own problem is the ordinary one. */
  @inline
  private isFree(column: i32): bool {
    return column == this.apex && column >= 0 && column != this.origin;
  }

  private clear(point: i32): void {
    this.origin = point;
    for (let k = 0; k < this.size * this.size; k++) this.inverse[k] = 0;
    for (let row = 0; row < this.size; row++) {
      this.inverse[row * this.size + row] = 1;
      this.basis[row] = row == 0 ? point : this.count + 2 * this.dimension + row - 1;
    }
  }

  /** Starts from the columns at `bases[offset]` onward. Returns false unless they are a feasible basis for the point. */
  startWarm(point: i32, bases: Ints, offset: i32): bool {
    this.clear(point);
    let taken: u64 = 0;
    for (let k = 0; k < this.size; k++) {
      const column = bases[offset + k];
      if (this.isArtificial(column)) taken |= u64(1) << u64(column - this.count - 2 * this.dimension + 1);
    }
    for (let k = 0; k < this.size; k++) {
      const column = bases[offset + k];
      if (this.isArtificial(column)) continue;
      this.findDirection(column);
      let best = -1;
      for (let row = 0; row < this.size; row++) {
        if ((taken >> u64(row)) & 1) continue;
        if (best < 0 || abs(this.direction[row]) > abs(this.direction[best])) best = row;
      }
      if (!(abs(this.direction[best]) > 0)) return false;
      this.exchange(best, column);
      taken |= u64(1) << u64(best);
    }
    for (let row = 0; row < this.size; row++) {
      if (!(this.weight(row) > -LOST_FEASIBILITY) && !this.isFree(this.basis[row])) return false;
    }
    this.perturb();
    this.updatePlane();
    return true;
  }

  /** How far the current plane violates a slope bound: minus that column's reduced cost. */
  @inline
  violation(column: i32): f64 {
    const bound = column - this.count;
    const slope = bound < this.dimension ? this.plane[bound + 1] : -this.plane[bound - this.dimension + 1];
    return slope - this.slopeCosts[bound];
  }

  /** The same for a point: how far it lies below the plane. */
  @inline
  depthOf(point: i32): f64 {
    const dimension = this.dimension;
    const plane = this.plane;
    const points = this.points;
    let depth = plane[0] - this.heights[point];
    for (let k = 0; k < dimension; k++) depth += plane[k + 1] * points[point * dimension + k];
    return depth;
  }

  /** Brings a column into the basis. Returns false if no pivot is large enough. */
  enter(column: i32): bool {
    const largest = this.findDirection(column);
    let row = this.blockingArtificial();
    const wasArtificial = row >= 0;
    if (!wasArtificial) row = this.ratioTest();
    if (row < 0) return false;
    const pivot = abs(this.direction[row]);
    this.exchange(row, column);
    if (wasArtificial) this.perturb();
    if (max(largest, 1 / pivot) > MAX_GROWTH) this.refresh();
    else this.updatePlane();
    return true;
  }

  private refresh(): void {
    for (let row = 0; row < this.size; row++) this.saved[row] = this.basis[row];
    if (!this.startWarm(this.origin, this.saved, 0)) this.startCold(this.origin);
  }

  private blockingArtificial(): i32 {
    let best = -1;
    for (let row = 0; row < this.size; row++) {
      if (!this.isArtificial(this.basis[row]) || abs(this.direction[row]) <= this.noise[row]) continue;
      if (best < 0 || abs(this.direction[row]) > abs(this.direction[best])) best = row;
    }
    return best;
  }

  /** Harris's two passes: the longest step within the tolerance, then a large pivot among the rows that block by then. */
  private ratioTest(): i32 {
    const direction = this.direction;
    let longest = Infinity;
    for (let row = 0; row < this.size; row++) {
      if (direction[row] <= this.noise[row]) continue;
      longest = min(longest, (max(this.weight(row), 0) + WEIGHT_TOLERANCE) / direction[row]);
    }
    let largest: f64 = 0;
    for (let row = 0; row < this.size; row++) if (this.blocks(row, longest)) largest = max(largest, direction[row]);
    let best = -1;
    let least = Infinity;
    for (let row = 0; row < this.size; row++) {
      if (direction[row] < PIVOT_SHARE * largest || !this.blocks(row, longest)) continue;
      const ratio = this.perturbation[row] / direction[row];
      if (ratio >= least) continue;
      least = ratio;
      best = row;
    }
    return best;
  }

  @inline
  private blocks(row: i32, step: f64): bool {
    const entry = this.direction[row];
    return entry > this.noise[row] && this.weight(row) <= step * entry;
  }

  /** direction = B⁻¹ · column. Returns its largest magnitude. */
  private findDirection(column: i32): f64 {
    const size = this.size;
    const dimension = this.dimension;
    const entering = this.entering;
    if (column < this.count) {
      entering[0] = 1;
      for (let k = 0; k < dimension; k++) {
        entering[k + 1] = this.points[column * dimension + k] - this.points[this.origin * dimension + k];
      }
    } else {
      const bound = column - this.count;
      for (let k = 0; k < size; k++) entering[k] = 0;
      entering[(bound % dimension) + 1] = bound < dimension ? 1 : -1;
    }
    const inverse = this.inverse;
    let largest: f64 = 0;
    for (let row = 0; row < size; row++) {
      let entry: f64 = 0;
      let steepness: f64 = 0;
      for (let k = 0; k < size; k++) {
        entry += inverse[row * size + k] * entering[k];
        steepness += abs(inverse[row * size + k]);
      }
      this.noise[row] = this.isFree(this.basis[row]) ? Infinity : IN_FACE * steepness;
      this.direction[row] = entry;
      if (abs(entry) > largest) largest = abs(entry);
    }
    return largest;
  }

  private exchange(leaving: i32, column: i32): void {
    const size = this.size;
    const inverse = this.inverse;
    const reciprocal = 1 / this.direction[leaving];
    for (let k = 0; k < size; k++) inverse[leaving * size + k] *= reciprocal;
    this.perturbation[leaving] *= reciprocal;
    for (let row = 0; row < size; row++) {
      if (row == leaving) continue;
      const factor = this.direction[row];
      for (let k = 0; k < size; k++) inverse[row * size + k] -= factor * inverse[leaving * size + k];
      this.perturbation[row] -= factor * this.perturbation[leaving];
    }
    this.basis[leaving] = column;
  }

  private perturb(): void {
    for (let row = 0; row < this.size; row++) {
      this.perturbation[row] = this.isArtificial(this.basis[row]) ? 0 : sqrt(<f64>row + Math.PI);
    }
  }

  private updatePlane(): void {
    const size = this.size;
    const plane = this.plane;
    const inverse = this.inverse;
    // Heights are taken relative to the point's own, so that thin simplices do not amplify their common part.
    const own = this.heights[this.origin];
    for (let k = 0; k < size; k++) plane[k] = 0;
    for (let row = 0; row < size; row++) {
      const column = this.basis[row];
      const cost = column < this.count ? this.heights[column] - own : this.cost(column);
      for (let k = 0; k < size; k++) plane[k] += cost * inverse[row * size + k];
    }
    plane[0] += own;
    this.height = plane[0];
    for (let k = 1; k < size; k++) plane[0] -= plane[k] * this.points[this.origin * this.dimension + k - 1];
  }
}
