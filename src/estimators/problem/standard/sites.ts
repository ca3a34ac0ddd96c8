// Takes the rows of x, and gives their distinct points, called sites, with the site of each row. It sorts them
// lexicographically, and many points of several dimensions then by cells of neighbours.
import { fromColumns, type Matrix, selectRows } from "../../../numeric/dense.js";
import { splitAt } from "../../../numeric/order.js";
import { gather } from "../../../numeric/vectors.js";
import type { Regression } from "../regression.js";

/** Points closer than this in every standardized coordinate are replicates. */
const SAME_POINT = 1e-13;
/** The arrays of more sites than this outgrow a processor's cache, so neighbours are kept together in cells this small. */
const CELLS = { above: 10_000, size: 32 };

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
  const sorted = { sites, siteCount, site, order, firsts };
  return coordinates.length > 1 && !ties && siteCount > CELLS.above ? renumber(sorted, byCells(sites)) : sorted;
}

/** The points in the order of a k-d tree that halves each cell along its widest axis. */
function byCells({ width, values }: Matrix): Int32Array {
  const order = new Int32Array(values.length / width);
  for (let point = 0; point < order.length; point++) order[point] = point;
  const rangeAlong = (cell: Int32Array, axis: number): number => {
    let least = Infinity;
    let greatest = -Infinity;
    for (let p = 0; p < cell.length; p++) {
      const coordinate = values[cell[p] * width + axis];
      if (coordinate < least) least = coordinate;
      if (coordinate > greatest) greatest = coordinate;
    }
    return greatest - least;
  };
  const split = (cell: Int32Array): void => {
    if (cell.length <= CELLS.size) return;
    const ranges = Array.from({ length: width }, (_, axis) => rangeAlong(cell, axis));
    const half = cell.length >> 1;
    splitAt(cell, half, values, width, ranges.indexOf(Math.max(...ranges)));
    split(cell.subarray(0, half));
    split(cell.subarray(half));
  };
  split(order);
  return order;
}

/** The same grouping, with its sites in another order. */
function renumber(old: Grouping, oldSites: Int32Array): Grouping {
  const { siteCount } = old;
  const starts = new Int32Array(siteCount);
  for (let i = old.site.length - 1; i >= 0; i--) starts[old.site[i]] = i;
  const [site, order] = [new Int32Array(old.site.length), new Int32Array(old.site.length)];
  for (let next = 0, i = 0; next < siteCount; next++) {
    for (let p = starts[oldSites[next]]; old.site[p] === oldSites[next]; p++, i++) {
      site[i] = next;
      order[i] = old.order[p];
    }
  }
  const firsts = oldSites.map((former) => old.firsts[former]);
  return { sites: selectRows(old.sites, oldSites), siteCount, site, order, firsts };
}

/** Groups the points of each level apart, so that no two levels share a site. The levels follow each other. */
export function groupByLevel(levels: readonly Int32Array[], group: (points: Int32Array) => Grouping): Grouping {
  const parts = levels.filter(({ length }) => length > 0).map((points) => ({ points, ...group(points) }));
  const joined = (list: (part: (typeof parts)[number]) => ArrayLike<number>): number[] =>
    parts.flatMap((part) => Array.from(list(part)));
  let siteCount = 0;
  const site = joined(({ site, siteCount: own }) => {
    const first = (siteCount += own) - own;
    return site.map((k) => first + k);
  });
  return {
    sites: { width: parts[0].sites.width, values: Float64Array.from(joined(({ sites }) => sites.values)) },
    siteCount,
    site: Int32Array.from(site),
    order: Int32Array.from(joined(({ points, order }) => gather(points, order))),
    firsts: Int32Array.from(joined(({ points, firsts }) => gather(points, firsts))),
    ...(parts[0].multiples && { multiples: Float64Array.from(joined(({ multiples = [] }) => multiples)) }),
  };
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
