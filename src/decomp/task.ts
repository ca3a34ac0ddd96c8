import type { Solver } from "../backends/solver.js";
import type { Trace } from "../backends/trace.js";
import type { Extended } from "../model/logic/extension.js";
import type { Model } from "../model/model.js";
import type { Problem } from "../model/problem.js";
import type { BlockLabel } from "../model/store.js";
import type { Partition } from "./blocks/partition.js";
import type { Race } from "./race.js";

/** A model to solve along its blocks, and the means to do it. */
export interface Task {
  readonly model: Model;
  /** `compile(model)`, or the MILP that restates its logic. */
  readonly problem: Problem;
  /** In the latter case, the problem with its logic, and the way from its points to the MILP's. */
  readonly restates?: Pick<Extended, "embed"> & { readonly problem: Problem };
  /** The block of each of its rows. */
  readonly rowBlocks: readonly (BlockLabel | undefined)[];
  readonly partition: Partition;
  /** For the LPs of masters and blocks. Its sessions check their answers. */
  readonly solver: Solver;
  /** The backend as it is, for integer blocks and for masters whose answers need no check. */
  readonly plain: Solver;
  /** For the whole model, on the caller's own clock. */
  readonly direct: Solver;
  /** The clock of `solver` and `plain`. */
  readonly race: Race;
  readonly trace: Trace;
}
