import { expect, test } from "vitest";
import { workspace } from "../command.js";

const FILES = {
  "none.lp": "min\n cost: x\nst\n most: x + y <= 1\n least: x + y >= 3\nend\n",
  "endless.lp": "max\n gain: x\nst\n tie: x - 2 y = 1\nend\n",
  "odd.lp": "min\n cost: x\nst\n half: 2 x = 1\ngeneral\n x\nend\n",
};

test("--json gives the Farkas vector or the ray, where there is one", () => {
  const { json } = workspace(FILES);
  // With these weights the rows add up to (least − 1)(x + y) ≥ 3 least − 1, which x, y ≥ 0 cannot meet.
  const { most, least } = json("solve none.lp").farkas;
  expect(most).toBe(-1);
  expect(least).toBeGreaterThan(1 / 3);
  expect(least).toBeLessThanOrEqual(1);
  expect(json("solve endless.lp")).toMatchObject({ status: "unbounded", ray: { x: 1, y: 0.5 } });
  const { status, farkas } = json("solve odd.lp");
  expect([status, farkas]).toEqual(["infeasible", undefined]);
});
