import { expect, test } from "vitest";
import { bowl } from "../../../../bench/data-sets.js";
import { groupReplicates } from "../../../../src/estimators/problem/standard/sites.js";

test("many sites are numbered by cells of neighbours, and every row keeps its point", () => {
  const distinct = bowl(12_000, 2).x;
  const points = [...distinct, ...distinct.slice(0, 500)];
  const columns = [0, 1].map((k) => Float64Array.from(points, (point) => point[k]));
  const { sites, siteCount, site, order, firsts } = groupReplicates(columns, points.length);
  const pointOf = (number) => [...sites.values.subarray(2 * number, 2 * number + 2)];

  expect(siteCount).toBe(distinct.length);
  expect(new Set(order).size).toBe(points.length);
  expect(site).toEqual(site.toSorted());
  expect(Array.from(site, pointOf)).toEqual(Array.from(order, (row) => points[row]));
  expect(Array.from(firsts, (row) => points[row])).toEqual(Array.from(firsts, (_, number) => pointOf(number)));
  // In the order of the first coordinate alone, the mean step in the second would be 2/3.
  const steps = Array.from({ length: siteCount - 1 }, (_, k) => Math.abs(pointOf(k + 1)[1] - pointOf(k)[1]));
  expect(steps.reduce((sum, step) => sum + step) / steps.length).toBeLessThan(0.1);
});
