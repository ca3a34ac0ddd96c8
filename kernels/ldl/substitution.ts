import { addressOf, Floats, floats, Ints, ints, nones } from "../memory";
import { parallel } from "../pool";
import { Panels } from "./panels";
import { Schedule } from "./schedule";
import { subtractTileTimes, subtractTransposeTimes, TILE_STEP } from "./tiles";

/**
 * Solves L D Lᵀ x = b along the schedule. No two tasks write one entry: going up, a branch collects its changes to the
 * trunk in slots of its own, and a supernode of the trunk fetches those from the trunk below it.
 */
export class Substitution {
  /** The unknowns by position, the dummy row, and then the slots. */
  private work: Floats = floats(0);
  /** Like the structure's rows, but with a branch's slots in place of the trunk's rows. */
  private destinations: Ints;
  private slotRows: Ints;
  private slotCount: i32 = 0;

  constructor(
    private panels: Panels,
    private schedule: Schedule,
  ) {
    const structure = panels.structure;
    this.destinations = structure.rows.slice<Ints>();
    this.slotRows = ints(structure.rows.length);
    const slotOf = nones(structure.size + 1);
    for (let branch = 0; branch < schedule.branchCount; branch++) {
      const firstSlot = this.slotCount;
      for (let k = schedule.taskStarts[branch]; k < schedule.taskStarts[branch + 1]; k++) {
        const s = schedule.sequence[k];
        for (let p = structure.rowStarts[s]; p < structure.rowStarts[s + 1]; p++) {
          const row = structure.rows[p];
          if (row < structure.size && !schedule.inTrunk[structure.owner[row]]) continue;
          if (slotOf[row] < firstSlot) this.slotRows[(slotOf[row] = this.slotCount++)] = row;
          this.destinations[p] = structure.size + 1 + slotOf[row];
        }
      }
    }
    this.work = floats(structure.size + 1 + this.slotCount);
  }

  /** Replaces a right-hand side by the solution. */
  solve(vector: Floats): void {
    const schedule = this.schedule;
    const work = this.work;
    const size = this.panels.structure.size;
    const order = this.panels.structure.order;
    const pivots = this.panels.pivots;
    for (let k = 0; k < size; k++) work[k] = vector[order[k]];
    work.fill(0, size);
    parallel<Substitution>(this, 0, schedule.branchCount, (self, task) => self.climbBranch(task));
    for (let slot = 0; slot < this.slotCount; slot++) work[this.slotRows[slot]] += work[size + 1 + slot];
    schedule.beginPass();
    parallel<Substitution>(this, schedule.branchCount, schedule.taskCount, (self, task) => self.climbTrunk(task));

    for (let k = 0; k < size; k++) work[k] /= pivots[k];
    work[size] = 0;

    schedule.beginPass();
    parallel<Substitution>(this, 0, schedule.taskCount - schedule.branchCount, (self, k) => self.descendTrunk(k));
    parallel<Substitution>(this, 0, schedule.branchCount, (self, task) => self.descendBranch(task));
    for (let k = 0; k < size; k++) vector[order[k]] = work[k];
  }

  climbBranch(task: i32): void {
    const schedule = this.schedule;
    for (let k = schedule.taskStarts[task]; k < schedule.taskStarts[task + 1]; k++) {
      const s = schedule.sequence[k];
      this.forward(s, 0, this.panels.structure.height(s));
    }
  }

  climbTrunk(task: i32): void {
    const schedule = this.schedule;
    const structure = this.panels.structure;
    const s = schedule.sequence[schedule.taskStarts[task]];
    for (let p = schedule.sourceStarts[s]; p < schedule.sourceStarts[s + 1]; p++) {
      const source = schedule.sources[p];
      if (!schedule.inTrunk[source]) continue;
      schedule.awaitFinish(source);
      this.forward(source, schedule.sourceRows[p], structure.endOfRun(source, schedule.sourceRows[p]));
    }
    this.forward(s, 0, structure.width(s));
    schedule.finish(s);
  }

  descendTrunk(fromTop: i32): void {
    const s = this.schedule.sequence[this.panels.structure.count - 1 - fromTop];
    this.backward(s);
    this.schedule.finish(s);
  }

  descendBranch(task: i32): void {
    const schedule = this.schedule;
    for (let k = schedule.taskStarts[task + 1] - 1; k >= schedule.taskStarts[task]; k--) {
      this.backward(schedule.sequence[k]);
    }
  }

  /** Subtracts rows `from` up to `to` of panel s, times its own unknowns, from those rows' unknowns. */
  private forward(s: i32, from: i32, to: i32): void {
    const structure = this.panels.structure;
    const work = this.work;
    const destinations = this.destinations;
    const width = structure.width(s);
    const first = structure.first[s];
    const start = structure.rowStarts[s];
    let tile = this.panels.entry(s, from & ~3, 0);
    for (let top = from & ~3; top < to; top += 4, tile += usize(width) * TILE_STEP) {
      const rows = changetype<usize>(destinations) + (usize(start + top) << 2);
      const low = max(from - top, 0);
      const high = min(to - top, 4);
      subtractTileTimes(tile, min(top, width), addressOf(work, first), addressOf(work, 0), rows, low, high);
      // The triangle where the tile crosses the diagonal.
      for (let k = top; k < min(top + 3, width); k++) {
        for (let i = max(k + 1 - top, low); i < high; i++) {
          work[destinations[start + top + i]] -= load<f64>(tile + usize(32 * k + 8 * i)) * work[first + k];
        }
      }
    }
  }

  /** Takes the last rows first, since their owners finish first. */
  private backward(s: i32): void {
    const structure = this.panels.structure;
    const work = this.work;
    const rows = structure.rows;
    const width = structure.width(s);
    const first = structure.first[s];
    const start = structure.rowStarts[s];
    const mustWait = this.schedule.inTrunk[s];
    let tile = this.panels.entry(s, structure.height(s) - 4, 0);
    for (let top = structure.height(s) - 4; top >= 0; top -= 4, tile -= usize(width) * TILE_STEP) {
      const nearest = mustWait ? structure.ownerOfRow(s, max(top, width)) : -1;
      if (nearest >= 0) this.schedule.awaitFinish(nearest);
      for (let k = min(top + 3, width) - 1; k >= top; k--) {
        for (let i = k + 1; i < top + 4; i++) {
          work[first + k] -= load<f64>(tile + usize(32 * k + 8 * (i - top))) * work[rows[start + i]];
        }
      }
      const tileRows = changetype<usize>(rows) + (usize(start + top) << 2);
      subtractTransposeTimes(tile, min(top, width), addressOf(work, first), addressOf(work, 0), tileRows);
    }
  }
}
