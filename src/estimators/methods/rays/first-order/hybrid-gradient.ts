// Takes a master and a point, and gives the point after some steps of the primal–dual hybrid gradient method, with Pock
// and Chambolle's diagonal step sizes and the reflected Halpern iteration of Lu and Yang (2024). The steps run in
// kernels/first-order.
import type { Columns } from "../../../../model/problem.js";
import type { Clock } from "../../../../numeric/clock.js";
import { Kernel, type Lease, type Workspace } from "../../../../numeric/kernel.js";
import { filled } from "../../../../numeric/vectors.js";
import { binaries } from "./kernel.generated.js";

/** A matrix with this many entries is worth starting threads for. */
const LARGE = 32_000;

interface FirstOrderFunctions {
  /** Takes the matrix by columns, then the costs, curvatures, bounds and row scales. */
  program(...arrays: number[]): number;
  /** Anchors the iteration at (x, y). */
  start(program: number, x: number, y: number, primalWeight: number): void;
  /** Takes the steps with these numbers. */
  advance(from: number, to: number): void;
  /** Moves x and y to the last iterate. Returns the primal weight under which both would have moved equally far. */
  finish(): number;
}

export const firstOrderKernel = new Kernel<FirstOrderFunctions>(binaries);

/** Minimize Σ cost_j x_j + curvature_j x_j² / 2 subject to A x = 0 and the bounds. Generated columns are linear and ≥ 0. */
export interface ScaledProgram {
  readonly own: Columns;
  readonly curvature: Float64Array;
  readonly generated: Pick<Columns, "cost" | "matrix">;
  /** How far each row's dual should move, relative to the others. */
  readonly rowScales: Float64Array;
}

export interface PrimalDualIterate {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  /** Lengthens the steps of the values by this factor, and shortens those of the duals. */
  readonly primalWeight: number;
}

/**
 * Takes `count` steps of the primal–dual hybrid gradient method, unless it is stopped. The values end within their
 * bounds but meet the rows only roughly. The primal weight that comes back would have balanced the two moves.
 */
export function takeSteps(
  kernel: Lease<FirstOrderFunctions>,
  program: ScaledProgram,
  { values, duals, primalWeight }: PrimalDualIterate,
  { count, stop, clock }: { count: number; stop: () => boolean; clock: Clock },
): Promise<PrimalDualIterate> {
  const iterate = async (workspace: Workspace<FirstOrderFunctions>): Promise<PrimalDualIterate> => {
    const { call } = workspace;
    const [x, y] = [workspace.copyFloats(values), workspace.copyFloats(duals)];
    call.start(loadProgram(workspace, program), x, y, primalWeight);
    await clock.inSlices(count, 1, (from, to) => call.advance(from, to), stop);
    return {
      primalWeight: call.finish(),
      values: workspace.floats(x, values.length).slice(),
      duals: workspace.floats(y, duals.length).slice(),
    };
  };
  const scale = { isLarge: program.generated.matrix.values.length >= LARGE, threads: clock.remaining.threads };
  return kernel.use((workspace) => workspace.withHelpers(() => iterate(workspace)), scale);
}

/** Joins the own and the generated columns in the kernel's memory, which spares a copy of the largest arrays. */
function loadProgram(workspace: Workspace<FirstOrderFunctions>, program: ScaledProgram): number {
  const { own, curvature, generated, rowScales } = program;
  const join = (kind: "ints" | "floats", first: ArrayLike<number>, second: ArrayLike<number>): number => {
    const address = workspace.call[kind](first.length + second.length);
    const joined = workspace[kind](address, first.length + second.length);
    joined.set(first);
    joined.set(second, first.length);
    return address;
  };
  const laterStarts = generated.matrix.starts.slice(1);
  for (let k = 0; k < laterStarts.length; k++) laterStarts[k] += own.matrix.values.length;
  const zeros = filled(generated.cost.length, 0);
  return workspace.call.program(
    join("ints", own.matrix.starts, laterStarts),
    join("ints", own.matrix.rows, generated.matrix.rows),
    join("floats", own.matrix.values, generated.matrix.values),
    join("floats", own.cost, generated.cost),
    join("floats", curvature, zeros),
    join("floats", own.lower, zeros),
    join("floats", own.upper, filled(zeros.length, Infinity)),
    workspace.copyFloats(rowScales),
  );
}
