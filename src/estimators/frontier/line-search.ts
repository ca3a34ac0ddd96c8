import { rowOf } from "../../numeric/dense.js";
import { dot } from "../../numeric/vectors.js";
import type { FunctionData, Plane } from "../function/function-data.js";
import { highestPlane } from "../function/highest-plane.js";
import type { Observations } from "../problem/observations.js";
import type { LogPoint, LogRegression } from "./log-regression.js";

/** Steps are halved this many times. */
const HALVINGS = 12;
/** A full step adds no planes, so it is taken if it gains this share of what the best step does. */
const FULL_STEP_SHARE = 0.7;

/** A function of the right shape, with its loss. */
export interface LogIterate extends LogPoint, Pick<FunctionData, "planes"> {
  readonly loss: number;
}

/** A line search between functions with a common center. Any convex combination of two has their shape. */
export class LineSearch {
  private readonly offsets: Float64Array[];

  constructor(
    private readonly problem: LogRegression,
    { x, y }: Observations,
    private readonly common: Pick<FunctionData, "shape" | "center">,
  ) {
    this.offsets = Array.from(y, (_, row) => rowOf(x, row).map((value, k) => value - common.center[k]));
  }

  evaluate({ planes, coefficients }: Pick<FunctionData, "planes" | "coefficients">): LogIterate {
    const heights = this.activePlanes(planes).map(
      (active, row) => planes[active].value + dot(planes[active].slopes, this.offsets[row]),
    );
    return { planes, coefficients, heights, loss: this.problem.lossAt({ heights, coefficients }) };
  }

  /** The best of ever shorter steps toward a proposal, or `from` if none gains. */
  step(from: LogIterate, to: LogIterate): LogIterate {
    let best = { length: 0, loss: from.loss };
    for (let length = 1; length >= 2 ** -HALVINGS; length /= 2) {
      const heights = mix(from.heights, to.heights, length);
      const loss = this.problem.lossAt({ heights, coefficients: mix(from.coefficients, to.coefficients, length) });
      if (loss < best.loss) best = { length, loss };
    }
    if (best.length === 0) return from;
    if (to.loss < Infinity && from.loss - to.loss >= FULL_STEP_SHARE * (from.loss - best.loss)) return to;
    return this.mixture(from, to, best.length);
  }

  /** The mixture's tangent planes at the rows, which give it exactly there. */
  private mixture(from: LogIterate, to: LogIterate, length: number): LogIterate {
    const [first, second] = [this.activePlanes(from.planes), this.activePlanes(to.planes)];
    const pairs = new Map(first.map((a, row) => [`${a} ${second[row]}`, [from.planes[a], to.planes[second[row]]]]));
    const planes = Array.from(pairs.values(), ([a, b]) => ({
      value: a.value + length * (b.value - a.value),
      slopes: mix(a.slopes, b.slopes, length),
    }));
    return this.evaluate({ planes, coefficients: mix(from.coefficients, to.coefficients, length) });
  }

  private activePlanes(planes: readonly Plane[]): number[] {
    const highest = highestPlane({ planes, shape: this.common.shape });
    return this.offsets.map((offset) => highest(offset));
  }
}

function mix(from: readonly number[], to: readonly number[], length: number): number[] {
  return from.map((value, k) => value + length * (to[k] - value));
}
