import { addressOf, Floats, floats, Ints, ints } from "../memory";
import { parallel, thread, threadCount } from "../pool";
import { Assembly } from "./assembly";
import { Panels } from "./panels";
import { Schedule } from "./schedule";
import { MAX_WIDTH } from "./supernodes";
import { combineColumns, subtractProducts, TILE_STEP } from "./tiles";

/** A pivot that cancels to this share of its diagonal entry is round-off: its row depends on earlier ones. */
const CANCELLED: f64 = 1e-15;
/** Put in place of such a pivot, which sets the row's unknown to zero. */
const HUGE_PIVOT: f64 = 1e64;
/**
 * In an indefinite matrix a later node may still need that unknown, as a dense column does that gives the rows their rank.
 * There the pivot becomes this share of its diagonal entry, and the caller's refinement undoes the change.
 */
const LEAST_PIVOT: f64 = 1e-14;
/** A source is used in blocks of this many entries, which stay in cache while all the target's columns pass. */
const BLOCK_ENTRIES = 16384;
/** Each thread does about this many operations before the host gets its turn. */
const SLICE: f64 = 1e9;

/** A left-looking supernodal L D Lᵀ without pivoting, for matrices whose pivots' signs are known beforehand. */
export class Factor {
  private nextTask: i32 = 0;
  private builders: StaticArray<PanelBuilder> = new StaticArray<PanelBuilder>(threadCount);

  constructor(
    panels: Panels,
    private schedule: Schedule,
    private assembly: Assembly,
    isDefinite: bool,
  ) {
    for (let k = 0; k < threadCount; k++) this.builders[k] = new PanelBuilder(panels, schedule, isDefinite);
  }

  start(weights: Floats, diagonal: Floats): void {
    this.assembly.weights = weights;
    this.assembly.diagonal = diagonal;
    this.schedule.beginPass();
    this.nextTask = 0;
  }

  /** Does the next slice of the work. Returns whether any is left. */
  proceed(): bool {
    const schedule = this.schedule;
    const from = this.nextTask;
    for (let work: f64 = 0; this.nextTask < schedule.taskCount && work < SLICE * threadCount;) {
      work += schedule.taskWork[this.nextTask++];
    }
    parallel<Factor>(this, from, this.nextTask, (factor, task) => factor.run(task));
    return this.nextTask < schedule.taskCount;
  }

  run(task: i32): void {
    const schedule = this.schedule;
    for (let k = schedule.taskStarts[task]; k < schedule.taskStarts[task + 1]; k++) {
      const s = schedule.sequence[k];
      this.assembly.assemble(s);
      this.builders[thread].build(s);
      schedule.finish(s);
    }
  }
}

/** Turns an assembled panel into its part of L and D. Each thread has one. */
class PanelBuilder {
  /** For each row of the current panel, the address of its first entry. */
  private rowAddress: Ints;
  /** The same for each row of the source at hand. */
  private targets: Ints;
  /** Takes the updates that have no destination. */
  private sink: Floats = floats(4 * MAX_WIDTH);
  /** The source's rows that stand for columns of the panel, times D, in strips of four. */
  private packed: Floats = floats(MAX_WIDTH * MAX_WIDTH);
  private columnOffsets: Ints = ints(MAX_WIDTH);

  constructor(
    private panels: Panels,
    private schedule: Schedule,
    private isDefinite: bool,
  ) {
    this.rowAddress = ints(panels.structure.size + 1);
    this.targets = ints(panels.structure.size + 4);
  }

  build(s: i32): void {
    const panels = this.panels;
    const structure = panels.structure;
    const schedule = this.schedule;
    for (let k = 0; k < structure.width(s); k++)
      panels.pivots[structure.first[s] + k] = load<f64>(panels.entry(s, k, k));
    panels.locateRows(s, this.rowAddress);
    this.rowAddress[structure.size] = i32(addressOf(this.sink, 0));
    for (let p = schedule.sourceStarts[s]; p < schedule.sourceStarts[s + 1]; p++) {
      const source = schedule.sources[p];
      const from = schedule.sourceRows[p];
      schedule.awaitFinish(source);
      this.aim(source, from);
      this.subtract(source, from, structure.endOfRun(source, from), structure.width(source), structure.first[s]);
    }
    this.factorDensely(s);
  }

  /** Notes where the source's rows lie in the current panel, from row `from` on. */
  @inline
  private aim(source: i32, from: i32): void {
    const structure = this.panels.structure;
    const rows = structure.rows;
    const start = structure.rowStarts[source];
    const targets = this.targets;
    const rowAddress = this.rowAddress;
    for (let i = from & ~3; i < from; i++) targets[i] = rowAddress[structure.size];
    for (let i = from, height = structure.height(source); i < height; i++) targets[i] = rowAddress[rows[start + i]];
  }

  /** Updates the columns that the source's rows `from` up to `to` stand for, with its first `depth` columns. */
  private subtract(source: i32, from: i32, to: i32, depth: i32, firstColumn: i32): void {
    this.pack(source, from, to, depth, firstColumn);
    const height = this.panels.structure.height(source);
    const width = this.panels.structure.width(source);
    const blockRows = (BLOCK_ENTRIES / width) & ~3;
    for (let block = from & ~3; block < height; block += blockRows) {
      const end = min(block + blockRows, height);
      for (let strip = from; strip < to && (strip & ~3) < end; strip += 4) {
        const top = max(block, strip & ~3);
        subtractProducts(
          this.panels.entry(source, top, 0),
          usize(width) * TILE_STEP,
          (end - top) >> 2,
          addressOf(this.packed, (strip - from) * depth),
          depth,
          changetype<usize>(this.targets) + (usize(top) << 2),
          changetype<usize>(this.columnOffsets) + (usize(strip - from) << 2),
          to - strip,
        );
      }
    }
  }

  @inline
  private pack(source: i32, from: i32, to: i32, depth: i32, firstColumn: i32): void {
    const panels = this.panels;
    const structure = panels.structure;
    const pivots = addressOf(panels.pivots, structure.first[source]);
    for (let j = 0; j < to - from; j++) {
      this.columnOffsets[j] = (structure.rows[structure.rowStarts[source] + from + j] - firstColumn) * i32(TILE_STEP);
      const row = panels.entry(source, from + j, 0);
      const packed = addressOf(this.packed, (j & ~3) * depth + (j & 3));
      for (let k: usize = 0; k < usize(depth); k++) {
        store<f64>(packed + k * TILE_STEP, load<f64>(row + k * TILE_STEP) * load<f64>(pivots + (k << 3)));
      }
    }
  }

  /** Dense L D Lᵀ of one panel, four columns at a time. */
  private factorDensely(s: i32): void {
    const panels = this.panels;
    const width = panels.structure.width(s);
    const first = panels.structure.first[s];
    const tileBytes = usize(width) * TILE_STEP;
    if (width > 4) this.aim(s, 4);
    for (let strip = 0; strip < width; strip += 4) {
      const end = min(strip + 4, width);
      if (strip > 0) this.subtract(s, strip, end, strip, first);
      const tileCount = (panels.structure.height(s) - strip) >> 2;
      for (let k = strip; k < end; k++) {
        const diagonal = panels.pivots[first + k];
        let pivot = load<f64>(panels.entry(s, k, k));
        if (!(pivot / diagonal > CANCELLED)) {
          pivot = copysign(this.isDefinite ? HUGE_PIVOT : max(abs(pivot), LEAST_PIVOT * abs(diagonal)), diagonal);
        }
        panels.pivots[first + k] = pivot;
        const column = panels.entry(s, strip, k);
        for (let j = k + 1; j < end; j++) {
          const multiplier = load<f64>(panels.entry(s, j, k)) / pivot;
          combineColumns(panels.entry(s, strip, j), 1, column, multiplier, tileBytes, tileCount);
        }
        combineColumns(column, 1 / pivot, column, 0, tileBytes, tileCount);
      }
    }
  }
}
