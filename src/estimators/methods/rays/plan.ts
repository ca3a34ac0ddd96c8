import { UnsupportedError } from "../../../errors.js";
import type { MethodTask } from "../method.js";

/** The most distinct points, with the first-order master and with a backend alone. */
const MAX_SITES = { firstOrder: 300_000, backend: 100_000 };
/** The first-order master is the quicker above this many, in one dimension, in two, and in more. */
const FIRST_ORDER_ABOVE = [Infinity, 2000, 1000];
/** Above this many, annealing gives the proof sooner than a few factorizations do. */
const ANNEALING_ABOVE = [Infinity, 20_000, 10_000];
/** Annealing is quick to a gap as wide as this. */
const WIDE_GAP = 1e-4;

/** Up to this many sites, masters are solved in the plain way, and pricing runs once even when no time is left. */
export const FEW_SITES = 1000;

/** Which masters solve a problem. The backend's always comes last, if the gap is still open. */
export interface Plan {
  readonly startsFirstOrder: boolean;
  /** Whether the first-order master is to give the proof as well as the fit. */
  readonly anneals: boolean;
}

/** Only `interior` shares the work with the first-order master. Any other backend solves all masters itself. */
export function planMasters(
  { regression, measure }: Pick<MethodTask, "regression" | "measure">,
  isInterior: boolean,
): Plan {
  const { siteCount, sites, shape, loss, linear, terms } = regression;
  // Under constant returns the sites are directions.
  const dimension = Math.max(1, sites.width - (shape.throughOrigin ? 1 : 0));
  const forDimension = (limits: number[]): number => limits[Math.min(dimension, limits.length) - 1];
  // The rows of terms come and go, and the first-order master keeps a fixed set.
  const startsFirstOrder = isInterior && terms.length === 0 && siteCount > forDimension(FIRST_ORDER_ABOVE);
  const limit = MAX_SITES[startsFirstOrder ? "firstOrder" : "backend"];
  if (siteCount > limit) {
    const method = `decomposition${terms.length > 0 ? " with terms" : isInterior ? "" : " on this backend"}`;
    throw new UnsupportedError(
      `the data has ${siteCount} distinct points, and ${method} takes at most ${limit}; fit a sample, or round x`,
    );
  }
  // Where t has no bounds, any weights prove a bound. Linear terms need their rows met exactly, which takes long.
  const isEasyToProve = linear.width === 0 && (loss.upper - loss.lower === Infinity || measure.tolerance >= WIDE_GAP);
  return { startsFirstOrder, anneals: isEasyToProve || siteCount > forDimension(ANNEALING_ABOVE) };
}
