// Takes an envelope, and gives few planes that reproduce it within the gap. It is a greedy cover of the sites by their
// subgradients of least norm. See "Planes" in docs/internals/algorithm.md.
import { fromRows, type Matrix, rowOf, rowTimes } from "../../../numeric/dense.js";
import { roughOrder } from "../../../numeric/order.js";
import { addMultiple } from "../../../numeric/vectors.js";
import { residualsOf } from "../../problem/regression.js";
import type { MethodTask } from "../method.js";
import { type Envelope, heightsOf, type Surface } from "./envelope.js";
import { leastNormPlanes } from "./subgradients.js";

/** The share of a stopped fit's grace period by which its planes are chosen. */
const OVERTIME = 0.5;
/** Choosing gets at least this many seconds even after the deadline, since the first planes matter most. */
const LEAST_SECONDS = 0.15;
/**
 * More sites than this cannot be covered in a grace period, so a stopped fit goes straight to an even sample of them.
 */
const MANY_SITES = 10_000;

/**
 * The planes of (2) for a surface. Each site offers one. The flattest are taken first, and a site that they already
 * reach adds none. Any of them make a function of the right shape, so a fit that runs out of time returns those it has.
 */
export async function choosePlanes(
  task: MethodTask,
  envelope: Envelope,
  surface: Surface,
  coefficients: Float64Array,
): Promise<Matrix> {
  const { regression, measure, clock } = task;
  const { sites, siteCount } = regression;
  const offers = await envelope.withHelpers(() => leastNormPlanes(task, envelope, surface));
  const lowered = heightsOf(surface, siteCount, envelope.size);
  const { clearance } = envelope;
  envelope.load(lowered, "all");
  clearance.fill(Infinity);

  const planes: Float64Array[] = [];
  let reach = 0;
  async function cover(order: Int32Array, distance: number, stop: () => boolean): Promise<boolean> {
    // A plane further from a site than the distance cannot be the one that covers it.
    reach = 2 * distance || reach;
    const take = (from: number, to: number): void => {
      for (let k = from; k < to; k++) {
        const site = order[k];
        if (clearance[site] <= distance) continue;
        const plane = rowOf(offers, site);
        planes.push(plane);
        envelope.approach(plane, reach);
        const gap = lowered[site] - plane[0] - rowTimes(sites, site, plane.subarray(1));
        clearance[site] = Math.min(clearance[site], gap);
      }
    };
    return clock.inSlices(siteCount, 16, take, stop);
  }

  let flattestFirst: Int32Array | undefined;
  let due: number | undefined;
  const isLate = (): boolean => (siteCount > MANY_SITES ? clock.expired : clock.overtime > OVERTIME * 0.7);
  await measure.simplifyWithinGap(residualsOf(regression, lowered, coefficients), async (distance) => {
    // The flattest planes all lie in one region. When time is short, planes are taken evenly from all regions instead.
    if (isLate() || !(await cover((flattestFirst ??= roughOrder(norms(task, offers))), distance, isLate))) {
      const until = (due ??= clock.seconds + LEAST_SECONDS);
      const isOver = (): boolean => planes.length > 0 && clock.overtime > OVERTIME && clock.seconds > until;
      await cover(evenlySpread(siteCount), distance, isOver);
    }
    const reached = lowered.slice();
    addMultiple(reached, -1, clearance.subarray(0, siteCount));
    return { residuals: residualsOf(regression, reached, coefficients) };
  });
  return fromRows(planes);
}

function norms({ slopeNorm: { center, spreads } }: MethodTask, { width, values }: Matrix): Float64Array {
  const norms = new Float64Array(values.length / width);
  for (let site = 0; site < norms.length; site++) {
    for (let k = 0; k < width - 1; k++)
      norms[site] += ((values[site * width + k + 1] - center[k]) / (spreads[k] ?? 1)) ** 2;
  }
  return norms;
}

/** The sites at ever finer strides, so that those taken are spread evenly, however many they are. */
function evenlySpread(count: number): Int32Array {
  const order = new Int32Array(count);
  for (let stride = 2 ** Math.ceil(Math.log2(count)), taken = 1; stride > 1; stride /= 2) {
    for (let site = stride / 2; site < count; site += stride) order[taken++] = site;
  }
  return order;
}
