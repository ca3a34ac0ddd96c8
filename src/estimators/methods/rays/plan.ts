import { UnsupportedError } from "../../../errors.js";
import { clamp } from "../../../numeric/vectors.js";
import type { Regression } from "../../problem/regression.js";

/**
 * The most distinct points: with the first-order master, in up to `fewDimensions` and in more, and with a backend
 * alone. A million leave room in the 4 GB of a kernel's memory.
 */
const MAX_SITES = { firstOrder: 1_000_000, fewDimensions: 3, inMore: 300_000, backend: 100_000 };
/** Up to this many sites, factoring the master costs next to nothing. */
const TINY = 300;
/**
 * A cut through n sites in d dimensions meets about n^(1 − 1/d), and the factor is dense in those. A proof by `interior`
 * takes as long as one first-order round for every so many of them.
 */
const CUT_PER_ROUND = 10;
const PATIENCE = { least: 3, most: 60 };

/** Up to this many sites, masters are solved in the plain way, and pricing runs once even when no time is left. */
export const FEW_SITES = 1000;

/** Which masters solve a problem. The backend's always comes last, if the gap is still open. */
export interface Plan {
  readonly startsFirstOrder: boolean;
  /**
   * The first-order master hands over once its proof has wasted this many rounds, which is about what the backend's
   * would cost. So a fit takes at most about twice as long to prove as the better of the two would.
   */
  readonly patience: number;
}

/** Only `interior` shares the work with the first-order master. Any other backend solves all masters itself. */
export function planMasters({ siteCount, sites, shape, terms }: Regression, isInterior: boolean): Plan {
  // Under constant returns the sites are directions.
  const dimension = Math.max(1, sites.width - (shape.throughOrigin ? 1 : 0));
  // The rows of terms come and go, and the first-order master keeps a fixed set. On a line the factor has no fill.
  const startsFirstOrder = isInterior && terms.length === 0 && dimension > 1 && siteCount > TINY;
  const hasFew = dimension <= MAX_SITES.fewDimensions;
  const limit = MAX_SITES[!startsFirstOrder ? "backend" : hasFew ? "firstOrder" : "inMore"];
  if (siteCount > limit) {
    const inDimensions = startsFirstOrder ? ` in ${dimension} dimensions` : "";
    const method = `decomposition${terms.length > 0 ? " with terms" : isInterior ? inDimensions : " on this backend"}`;
    throw new UnsupportedError(
      `the data has ${siteCount} distinct points, and ${method} takes at most ${limit}; fit a sample, or round x`,
    );
  }
  const cut = siteCount ** (1 - 1 / dimension);
  return { startsFirstOrder, patience: clamp(cut / CUT_PER_ROUND, PATIENCE.least, PATIENCE.most) };
}
