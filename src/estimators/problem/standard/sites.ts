// Takes the rows of x, and gives their distinct points, called sites, with the site of each row. It sorts them
// lexicographically.
import { fromColumns, selectRows } from "../../../numeric/dense.js";
import { gather } from "../../../numeric/vectors.js";
import type { Regression } from "../regression.js";

/** Points closer than this in every standardized coordinate are replicates. */
const SAME_POINT = 1e-13;

/** Points grouped into sites. */
export interface Grouping extends Pick<Regression, "sites" | "siteCount" | "site" | "multiples"> {
  /** The points in the order of their sites. */
  readonly order: Int32Array;
  /** One point for each site. */
  readonly firsts: Int32Array;
}

/** Sorts the points, and gives each run of equal points one site. Within a run they are in the order of `ties`. */
export function groupReplicates(coordinates: readonly Float64Array[], count: number, ties?: Float64Array): Grouping {
  const difference = (a: number, b: number, tolerance: number): number => {
    for (let k = 0; k < coordinates.length; k++) {
      const gap = coordinates[k][a] - coordinates[k][b];
      if (Math.abs(gap) > tolerance) return gap;
    }
    return 0;
  };
  const indices = new Array<number>(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  const [leading] = coordinates;
  indices.sort((a, b) => leading[a] - leading[b] || difference(a, b, 0) || (ties ? ties[a] - ties[b] : 0));
  const order = new Int32Array(indices);
  const site = new Int32Array(count);
  const found = new Int32Array(count);
  let siteCount = 0;
  for (let i = 0; i < count; i++) {
    if (i === 0 || difference(order[i], found[siteCount - 1], SAME_POINT) !== 0) found[siteCount++] = order[i];
    site[i] = siteCount - 1;
  }
  const firsts = found.subarray(0, siteCount);
  const sites = selectRows(fromColumns(coordinates), firsts);
  return { sites, siteCount, site, order, firsts };
}

/**
 * Under constant returns a function is known by its values on the unit sphere, so a site is a direction. Neighbours are
 * then those of like proportions, however their sizes differ.
 */
export function groupDirections(coordinates: readonly Float64Array[], count: number): Grouping {
  const lengths = Float64Array.from({ length: count }, (_, i) => Math.hypot(...coordinates.map((x) => x[i])) || 1);
  const directions = coordinates.map((column) => column.map((value, i) => value / lengths[i]));
  const grouping = groupReplicates(directions, count);
  return { ...grouping, multiples: gather(lengths, grouping.order) };
}
