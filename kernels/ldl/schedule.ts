import { Floats, floats, Ints, ints } from "../memory";
import { awaitValue } from "../pool";
import { Supernodes } from "./supernodes";

/** A branch holds at most this share of all work, unless that is too little to be worth a task. */
const BRANCH_SHARE: f64 = 1.0 / 48;
const LEAST_BRANCH: f64 = 1e6;
/** What an entry costs in assembly and solves, as operations of the factorization. */
const WORK_PER_ENTRY: f64 = 60;

/**
 * The supernodes as tasks. The small subtrees at the bottom of the elimination tree are bundled into branches, which
 * need nothing from each other. What lies above them is the trunk. Each of its supernodes is a task of its own, which
 * uses earlier ones as they finish, so that even a chain of them keeps several threads busy.
 */
export class Schedule {
  /** Task k is `sequence[taskStarts[k]]` up to `sequence[taskStarts[k + 1]]`. The branches come first. */
  sequence: Ints;
  taskStarts: Ints;
  taskWork: Floats;
  branchCount: i32 = 0;
  taskCount: i32 = 0;
  inTrunk: Ints;
  /** For each supernode, in increasing order: those that update it, each from its row `sourceRows`. */
  sourceStarts: Ints;
  sources: Ints = ints(0);
  sourceRows: Ints = ints(0);
  /** The last pass in which each supernode was finished. */
  private finished: Ints;
  private pass: i32 = 0;

  constructor(private structure: Supernodes) {
    const count = structure.count;
    this.sequence = ints(count);
    this.taskStarts = ints(count + 1);
    this.taskWork = floats(count + 1);
    this.inTrunk = ints(count);
    this.sourceStarts = ints(count + 1);
    this.finished = ints(count);
    const work = this.listSources();
    this.listTrunk(work, this.listBranches(work));
  }

  beginPass(): void {
    this.pass++;
  }

  @inline
  finish(s: i32): void {
    atomic.store<i32>(changetype<usize>(this.finished) + (usize(s) << 2), this.pass);
  }

  @inline
  awaitFinish(s: i32): void {
    const address = changetype<usize>(this.finished) + (usize(s) << 2);
    if (atomic.load<i32>(address) != this.pass) awaitValue(address, this.pass);
  }

  /** Returns the work of computing each supernode. */
  private listSources(): Floats {
    const structure = this.structure;
    const starts = this.sourceStarts;
    const work = floats(structure.count);
    for (let s = 0; s < structure.count; s++) {
      const width = structure.width(s);
      work[s] += f64(width) * f64(structure.height(s)) * (f64(width) + WORK_PER_ENTRY);
      for (let i = width; structure.ownerOfRow(s, i) >= 0;) {
        const target = structure.ownerOfRow(s, i);
        const end = structure.endOfRun(s, i);
        starts[target + 1]++;
        work[target] += 2 * f64(width) * f64(end - i) * f64(structure.height(s) - i);
        i = end;
      }
    }
    for (let s = 0; s < structure.count; s++) starts[s + 1] += starts[s];
    const next = starts.slice<Ints>();
    this.sources = ints(starts[structure.count]);
    this.sourceRows = ints(starts[structure.count]);
    for (let s = 0; s < structure.count; s++) {
      for (let i = structure.width(s); structure.ownerOfRow(s, i) >= 0; i = structure.endOfRun(s, i)) {
        const slot = next[structure.ownerOfRow(s, i)]++;
        this.sources[slot] = s;
        this.sourceRows[slot] = i;
      }
    }
    return work;
  }

  /** Marks the trunk and bundles the rest. Returns how many supernodes that is. */
  private listBranches(work: Floats): i32 {
    const count = this.structure.count;
    const subtree = work.slice<Floats>();
    let total: f64 = 0;
    for (let s = 0; s < count; s++) {
      total += work[s];
      if (this.parent(s) >= 0) subtree[this.parent(s)] += subtree[s];
    }
    const limit = max(LEAST_BRANCH, BRANCH_SHARE * total);
    let listed = 0;
    for (let s = 0; s < count; s++) {
      this.inTrunk[s] = i32(subtree[s] > limit);
      if (this.inTrunk[s]) continue;
      this.sequence[listed++] = s;
      this.taskWork[this.taskCount] += work[s];
      const isRoot = this.parent(s) < 0 || subtree[this.parent(s)] > limit;
      if (isRoot && this.taskWork[this.taskCount] > limit / 2) this.taskStarts[++this.taskCount] = listed;
    }
    if (listed > this.taskStarts[this.taskCount]) this.taskStarts[++this.taskCount] = listed;
    this.branchCount = this.taskCount;
    return listed;
  }

  /** Level by level from below, which puts independent supernodes next to each other. */
  private listTrunk(work: Floats, first: i32): void {
    const count = this.structure.count;
    const level = ints(count);
    const next = ints(count + 1);
    for (let s = 0; s < count; s++) {
      if (!this.inTrunk[s]) continue;
      next[level[s] + 1]++;
      if (this.parent(s) >= 0) level[this.parent(s)] = max(level[this.parent(s)], level[s] + 1);
    }
    for (let k = 0; k < count; k++) next[k + 1] += next[k];
    for (let s = 0; s < count; s++) if (this.inTrunk[s]) this.sequence[first + next[level[s]]++] = s;
    for (let k = first; k < count; k++) {
      this.taskWork[this.taskCount] = work[this.sequence[k]];
      this.taskStarts[++this.taskCount] = k + 1;
    }
  }

  @inline
  private parent(s: i32): i32 {
    return this.structure.ownerOfRow(s, this.structure.width(s));
  }
}
