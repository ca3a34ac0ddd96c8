// Tests what a shape can absorb, by fitting it to a linear term or to pure noise in the place of y.
import { Clock } from "../../numeric/clock.js";
import { selectRows } from "../../numeric/dense.js";
import { Random } from "../../numeric/random.js";
import { filled } from "../../numeric/vectors.js";
import { fitExactly } from "../exact-fit.js";
import type { FitOptions } from "../options.js";
import type { Observations } from "../problem/observations.js";
import type { ApproximateRequest } from "../result/assemble.js";

/** A term is a function of x if one leaves this share of what a plane leaves. The rest is the rounding of its cells. */
export const ABSORBED = 1e-3;
const TERM_ROWS = 1000;
const GAP = 1e-2;
/** If a fit leaves less than this share of the variance of pure noise, its shape constrains almost nothing. */
const NOISE_LEFT = 0.1;

/** The mean squared error of a rough exact fit. */
async function meanSquareOf(data: Observations, shape: FitOptions, clock: Clock): Promise<number> {
  const options = { ...shape, loss: "ls", gap: GAP } as const;
  return (await fitExactly({ data, options, clock: new Clock(clock.remaining) })).fit.objective;
}

/** Whether a convex or a concave function of x, with the other terms, reproduces a term. */
export async function hasShape(
  { data, options, clock }: ApproximateRequest,
  all: Int32Array,
  term: number,
): Promise<boolean> {
  const rows = new Random(0)
    .permutation(all.length)
    .subarray(0, TERM_ROWS)
    .map((k) => all[k]);
  const { width, values } = selectRows(data.linear, rows);
  const regression = {
    names: { x: data.names.x, y: data.names.linear[term], linear: data.names.linear.toSpliced(term, 1) },
    x: selectRows(data.x, rows),
    y: values.filter((_, p) => p % width === term),
    linear: { width: width - 1, values: values.filter((_, p) => p % width !== term) },
    weights: filled(rows.length, 1),
  };
  const losses: number[] = [];
  for (const shape of ["convex", "concave"] as const) {
    if (clock.expired) return false;
    losses.push(await meanSquareOf(regression, { shape, returns: options.returns }, clock));
  }
  // The fit that bends the wrong way is about as good as a plane.
  return Math.min(...losses) < ABSORBED * Math.max(...losses);
}

/**
 * Whether the fit could be any function of x. Enough of a term such as x² makes every function convex, and then only
 * rows that share their x tell anything about the other terms. A search or a slope bound keeps a fit from that.
 */
export async function followsNoise({ data, options, clock }: ApproximateRequest): Promise<boolean> {
  const { shape, monotone, returns, maxSlope, tune, planes } = options;
  if (tune || planes || maxSlope !== undefined || clock.expired) return false;
  const random = new Random(0);
  const y = data.y.map(() => random.normal());
  return (await meanSquareOf({ ...data, y }, { shape, monotone, returns }, clock)) < NOISE_LEFT;
}
