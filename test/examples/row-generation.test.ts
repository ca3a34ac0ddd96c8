import { afterEach, expect, it, vi } from "vitest";

afterEach(() => vi.restoreAllMocks());

async function linesOf(load) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await load();
  return log.mock.calls.map(String);
}

it("holds three assets, within the target and the cap", async () => {
  const [least, first, most, second] = await linesOf(() => import("../../examples/few-assets.js"));
  expect([least, most]).toEqual([expect.stringContaining("return 7.0%"), expect.stringContaining("risk 10.0%")]);
  expect([first, second].map((line) => line.split(",").length)).toEqual([3, 3]);
});

it("reaches the loss of fit with a fraction of the primal's constraints", async () => {
  const [lazy, exact] = await linesOf(() => import("../../examples/lazy-convexity.js"));
  const [loss, added, all] = lazy.match(/[\d.]*\d/g);
  expect(exact).toContain(loss);
  expect(Number(added)).toBeLessThan(all / 4);
});
