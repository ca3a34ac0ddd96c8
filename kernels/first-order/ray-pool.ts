import { Floats, floats, Ints, ints } from "../memory";
import { ColumnTable, SparseColumns } from "./column-table";

/** A reduced cost counts as negative below this, relative to the terms that it is the sum of. */
const REDUCED_COST_TOLERANCE: f64 = 1e-12;

/**
 * The rays that the master holds, in the order of their keys. That is the order of their sites, so neighbouring columns
 * touch neighbouring rows. Candidates come in the same order, and a merge finds those that are held already.
 */
export class RayPool {
  table: ColumnTable;
  keys: Floats;
  /** What the candidates or the rays were last rated at. The host chooses from these how many enter or stay. */
  scores: Floats;
  /** For how many rounds a ray has had no weight, or −1 if it has not been in one. */
  private idleRounds: Ints;
  private candidateCount: i32 = 0;
  private entering: Ints;

  constructor(
    width: i32,
    capacity: i32,
    private candidates: SparseColumns,
    private candidateKeys: Floats,
    private duals: Floats,
  ) {
    this.table = new ColumnTable(width, capacity);
    this.keys = floats(capacity);
    this.scores = floats(capacity);
    this.idleRounds = ints(capacity);
    this.entering = ints(candidateKeys.length);
  }

  /** A candidate's score is its negated reduced cost, or 0 if it does not improve the master. */
  rateCandidates(count: i32): void {
    this.candidateCount = count;
    const candidates = this.candidates;
    for (let k = 0; k < count; k++) {
      let depth = -candidates.cost[k];
      let magnitude = abs(depth);
      for (let p = candidates.starts[k]; p < candidates.starts[k + 1]; p++) {
        const term = candidates.values[p] * this.duals[candidates.rows[p]];
        depth += term;
        magnitude += abs(term);
      }
      this.scores[k] = depth > REDUCED_COST_TOLERANCE * magnitude ? depth : 0;
    }
  }

  /** Takes in the new candidates whose score is at least `least`, while there is room. Returns their number. */
  admit(least: f64): i32 {
    const keys = this.keys;
    const held = this.table.count;
    let count = 0;
    for (let k = 0, j = 0; k < this.candidateCount && held + count < keys.length; k++) {
      if (!(this.scores[k] >= least)) continue;
      const key = this.candidateKeys[k];
      while (j < held && keys[j] < key) j++;
      if (j == held || keys[j] != key) this.entering[count++] = k;
    }
    // From the back, so that no ray is overwritten before it has moved.
    for (let left = count, j = held - 1; left > 0; left--) {
      const k = this.entering[left - 1];
      const key = this.candidateKeys[k];
      for (; j >= 0 && keys[j] > key; j--) this.move(j, j + left);
      this.table.set(j + left, this.candidates, k);
      keys[j + left] = key;
      this.idleRounds[j + left] = -1;
    }
    this.table.count += count;
    return count;
  }

  /** Ages the rays by a round. A ray's score is its weight, or if it has none, about minus its idle rounds. New ones stay. */
  rateRays(): void {
    const weights = this.table.x;
    for (let j = 0; j < this.table.count; j++) {
      const before = this.idleRounds[j];
      const idle = weights[j] > 0 || before < 0 ? 0 : before + 1;
      this.idleRounds[j] = idle;
      // Ties are broken evenly over the sites.
      const tieBreak = f64(u32(j) * 0x9e3779b1) / 4294967296.0;
      this.scores[j] = before < 0 ? Infinity : idle == 0 ? weights[j] : -f64(idle) - tieBreak;
    }
  }

  /** Drops the rays whose score is below `least`. */
  keep(least: f64): void {
    let count = 0;
    for (let j = 0; j < this.table.count; j++) if (this.scores[j] >= least) this.move(j, count++);
    this.table.count = count;
  }

  @inline
  private move(from: i32, to: i32): void {
    this.table.move(from, to);
    this.keys[to] = this.keys[from];
    this.idleRounds[to] = this.idleRounds[from];
  }
}
