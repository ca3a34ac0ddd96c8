import type { Highs, Model as NativeModel } from "highs";
import type { Problem } from "../../../model/problem.js";
import type { Settings } from "../../backend.js";
import { Runtime } from "../wasm-runtime.js";
import { type NativeAnswer, perform, type NativeRequest, silentModel } from "./native.js";
import { isSmall, toModelData } from "./request.js";
import { HighsRun, TRIAL_SECONDS } from "./run.js";
import type { HighsSource } from "./worker-program.js";
import { Workers } from "./workers.js";

const MOST_SHAPES = 1000;

/** One copy of the highs package: its instance on this thread, and its workers. */
export class Engine {
  readonly runtime: Runtime<Highs>;
  readonly workers: Workers;
  /** The shapes of the problems whose last run outlasted a trial. Pricing solves many of one shape in a row. */
  private readonly slowShapes = new Set<string>();

  constructor(create: () => Promise<Highs>, source?: () => Promise<HighsSource>) {
    this.runtime = new Runtime("HiGHS", create, (error, highs) => error instanceof highs.errors.HighsError);
    this.workers = new Workers(source);
  }

  /** Runs HiGHS once on a problem. A worker begins again, so the answer does not depend on where it was found. */
  async run(problem: Problem, request: NativeRequest, settings: Settings): Promise<NativeAnswer> {
    const { workers, slowShapes } = this;
    const highs = await this.runtime.load();
    const run = new HighsRun({ ...request, data: toModelData(highs, problem) }, settings, problem.sense);
    const shape = `${request.task} ${problem.matrix.rowCount} ${problem.matrix.columnCount}`;
    const answer = await run.make({
      here: (part, report) => {
        const runOn = (sound: Highs): NativeAnswer =>
          this.withModel(sound, (native) => perform(sound, native, part, report));
        // Another solve may have crashed the instance while this one waited.
        return this.runtime.isSound(highs) ? runOn(highs) : this.runtime.use(runOn);
      },
      apart: workers.arePossible ? () => workers.run(run) : undefined,
      trial: isSmall(problem) && !(slowShapes.has(shape) && workers.hasIdle) ? {} : undefined,
    });
    if (slowShapes.size >= MOST_SHAPES) slowShapes.clear();
    if (run.clock.seconds > TRIAL_SECONDS / 2) slowShapes.add(shape);
    else slowShapes.delete(shape);
    return answer;
  }

  /** Runs work on an empty, silent model of this thread, and frees it. */
  withModel<Value>(highs: Highs, work: (native: NativeModel) => Value): Value {
    return this.runtime.guard(highs, () => {
      const native = silentModel(highs);
      try {
        return this.runtime.guard(highs, () => work(native));
      } finally {
        if (this.runtime.isSound(highs)) native.dispose();
      }
    });
  }
}
