import { addressOf, Floats, floats, Ints, ints } from "../memory";
import { addMultiple, greater, lesser } from "./arithmetic";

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
/** A depth beyond this, relative to the heights, is no round-off of the weights. */
const CLEARLY_ABOVE: f64 = 1e-10;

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
  /** The size, rounded up to whole vectors. */
  private stride: i32;
  private hasBounds: bool = false;
  private origin: i32 = 0;
  /** B⁻¹, by rows. Its first column holds the basic weights. */
  private inverse: Floats;
  /** B⁻¹ times a generic right-hand side. Breaking ties by it makes the rule lexicographic, so grids cannot cycle. */
  private perturbation: Floats;
  private generic: Floats;
  private saved: Ints;
  private savedPerturbation: Floats;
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
    const stride = (size + 1) & ~1;
    this.size = size;
    this.stride = stride;
    this.basis = ints(size);
    this.plane = floats(stride);
    this.inverse = floats(size * stride);
    this.perturbation = floats(size);
    this.generic = floats(size);
    this.saved = ints(size);
    this.savedPerturbation = floats(size);
    this.entering = floats(stride);
    this.direction = floats(size);
    this.noise = floats(size);
    for (let row = 0; row < size; row++) this.generic[row] = sqrt(f64(row) + Math.PI);
    for (let k = 0; k < slopeCosts.length; k++) if (slopeCosts[k] < Infinity) this.hasBounds = true;
  }

  @inline
  weight(row: i32): f64 {
    return this.inverse[row * this.stride];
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
    for (
      let pair = addressOf(this.inverse, 0), end = addressOf(this.inverse, this.size * this.stride);
      pair < end;
      pair += 16
    ) {
      v128.store(pair, f64x2.splat(0));
    }
    for (let row = 0; row < this.size; row++) {
      this.inverse[row * this.stride + row] = 1;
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

  isBasic(column: i32): bool {
    const basis = this.basis;
    for (let row = 0, size = this.size; row < size; row++) if (basis[row] == column) return true;
    return false;
  }

  /** The column of a slope bound that the current plane violates by more than `tolerance`, or −1. */
  @inline
  violatedBound(tolerance: f64): i32 {
    if (!this.hasBounds) return -1;
    for (let bound = 0, dimension = this.dimension; bound < 2 * dimension; bound++) {
      const slope = bound < dimension ? this.plane[bound + 1] : -this.plane[bound - dimension + 1];
      if (slope - this.slopeCosts[bound] > tolerance && !this.isBasic(this.count + bound)) return this.count + bound;
    }
    return -1;
  }

  /** Whether a point's entries of `bases` and `weights` are a combination that lies clearly under it. */
  isAbove(point: i32, bases: Ints, weights: Floats): bool {
    if (bases[point * this.size] < 0 || point == this.apex) return false;
    const own = this.heights[point];
    let depth: f64 = 0;
    let magnitude = abs(own);
    for (let p = point * this.size, end = p + this.size; p < end; p++) {
      const column = bases[p];
      if (weights[p] < -WEIGHT_TOLERANCE && column != this.apex) return false;
      const term = weights[p] * (column < this.count ? this.heights[column] - own : this.cost(column));
      depth -= term;
      magnitude += abs(term);
    }
    return depth > CLEARLY_ABOVE * (1 + magnitude);
  }

  /** How far a point lies below the current plane. */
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

  /** The perturbation is carried over, as a new one would let the method cycle. */
  private refresh(): void {
    const size = this.size;
    for (let row = 0; row < size; row++) {
      this.saved[row] = this.basis[row];
      this.savedPerturbation[row] = this.perturbation[row];
    }
    if (!this.startWarm(this.origin, this.saved, 0)) return this.startCold(this.origin);
    for (let row = 0; row < size; row++)
      this.perturbation[row] = this.savedPerturbation[this.saved.indexOf(this.basis[row])];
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
    const size = this.size;
    let longest = Infinity;
    for (let row = 0; row < size; row++) {
      const weight = this.weight(row);
      const step = ((weight + abs(weight)) / 2 + WEIGHT_TOLERANCE) / direction[row];
      longest = lesser(longest, select<f64>(step, Infinity, direction[row] > this.noise[row]));
    }
    let blocking: u64 = 0;
    for (let row = 0; row < size; row++) blocking |= u64(this.blocks(row, longest)) << u64(row);
    if (popcnt(blocking) == 1) return i32(ctz(blocking));
    let largest: f64 = 0;
    for (let rows = blocking; rows != 0; rows &= rows - 1) largest = greater(largest, direction[i32(ctz(rows))]);
    let best = -1;
    let least = Infinity;
    for (let rows = blocking; rows != 0; rows &= rows - 1) {
      const row = i32(ctz(rows));
      const ratio = this.perturbation[row] / direction[row];
      if (direction[row] < PIVOT_SHARE * largest || ratio >= least) continue;
      least = ratio;
      best = row;
    }
    return best;
  }

  @inline
  private blocks(row: i32, step: f64): bool {
    const entry = this.direction[row];
    return bool(i32(entry > this.noise[row]) & i32(this.weight(row) <= step * entry));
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
    const rowBytes = usize(this.stride) << 3;
    const direction = this.direction;
    const noise = this.noise;
    let largest: f64 = 0;
    for (let row = 0, start = addressOf(this.inverse, 0); row < size; row++, start += rowBytes) {
      let products = f64x2.splat(0);
      let sizes = f64x2.splat(0);
      let offset: usize = 0;
      do {
        const pair = v128.load(start + offset);
        products = f64x2.add(products, f64x2.mul(pair, v128.load(changetype<usize>(entering) + offset)));
        sizes = f64x2.add(sizes, f64x2.abs(pair));
      } while ((offset += 16) < rowBytes);
      const sums = f64x2.add(v128.shuffle<f64>(products, sizes, 0, 2), v128.shuffle<f64>(products, sizes, 1, 3));
      const entry = f64x2.extract_lane(sums, 0);
      direction[row] = entry;
      noise[row] = IN_FACE * f64x2.extract_lane(sums, 1);
      largest = greater(largest, abs(entry));
    }
    if (this.apex >= 0) for (let row = 0; row < size; row++) if (this.isFree(this.basis[row])) noise[row] = Infinity;
    return largest;
  }

  private exchange(leaving: i32, column: i32): void {
    const rowBytes = usize(this.stride) << 3;
    const direction = this.direction;
    const perturbation = this.perturbation;
    const reciprocal = 1 / direction[leaving];
    const pivotRow = addressOf(this.inverse, leaving * this.stride);
    for (let pair = pivotRow; pair < pivotRow + rowBytes; pair += 16) {
      v128.store(pair, f64x2.mul(v128.load(pair), f64x2.splat(reciprocal)));
    }
    const pivotPerturbation = (perturbation[leaving] *= reciprocal);
    direction[leaving] = 0;
    for (let row = 0, size = this.size, start = addressOf(this.inverse, 0); row < size; row++, start += rowBytes) {
      const factor = direction[row];
      addMultiple(start, -factor, pivotRow, rowBytes);
      perturbation[row] -= factor * pivotPerturbation;
    }
    this.basis[leaving] = column;
  }

  private perturb(): void {
    for (let row = 0; row < this.size; row++) {
      this.perturbation[row] = this.isArtificial(this.basis[row]) ? 0 : this.generic[row];
    }
  }

  private updatePlane(): void {
    const size = this.size;
    const plane = this.plane;
    const rowBytes = usize(this.stride) << 3;
    // Heights are taken relative to the point's own, so that thin simplices do not amplify their common part.
    const own = this.heights[this.origin];
    for (let offset: usize = 0; offset < rowBytes; offset += 16)
      v128.store(addressOf(plane, 0) + offset, f64x2.splat(0));
    for (let row = 0, start = addressOf(this.inverse, 0); row < size; row++, start += rowBytes) {
      const column = this.basis[row];
      const cost = column < this.count ? this.heights[column] - own : this.cost(column);
      addMultiple(addressOf(plane, 0), cost, start, rowBytes);
    }
    let intercept = (this.height = plane[0] + own);
    for (let k = 1, first = this.origin * this.dimension - 1; k < size; k++)
      intercept -= plane[k] * this.points[first + k];
    plane[0] = intercept;
  }
}
