import { expect, test } from "vitest";
import { ColumnPool, packColumns } from "../../../src/decomp/loop/column-pool.js";

const column = (key, cost, row) => ({ key, cost, rows: [row], values: [1] });
const keysOf = ({ labels }) => labels.map(({ key }) => key);

test("a pool takes a column once, and only if it improves, and takes it again once it has left", () => {
  const pool = new ColumnPool(2);
  const candidates = packColumns([column("a", 1, 0), column("b", 5, 1), column("a", 1, 0), column("c", 2, 1)], 2);
  const duals = new Float64Array([3, 3]);
  expect(keysOf(pool.add(candidates, duals))).toEqual(["a", "c"]);
  const earlier = pool.columns;
  expect([...pool.drop((position) => position === 0)]).toEqual([1]);
  expect(keysOf(pool.add(candidates))).toEqual(["a", "b"]);
  expect([keysOf(pool.columns), [...pool.columns.cost], [...pool.columns.matrix.rows]]).toEqual([
    ["c", "a", "b"],
    [2, 1, 5],
    [1, 0, 1],
  ]);
  expect([keysOf(earlier), pool.generated]).toEqual([["a", "c"], 4]);
});
