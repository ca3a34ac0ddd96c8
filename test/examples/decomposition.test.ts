import { afterEach, expect, it, vi } from "vitest";

const log = vi.spyOn(console, "log").mockImplementation(() => {});
afterEach(() => log.mockClear());

it("cuts the textbook orders from 452.25 rolls", async () => {
  await import("../../examples/cutting-stock.js");
  const [summary, ...patterns] = log.mock.calls.flat();
  expect(summary).toMatch(/^452\.25 rolls/);
  expect(patterns.reduce((rolls, line) => rolls + parseFloat(line), 0)).toBeCloseTo(452.25);
});

it("routes the commodities at one cost in all three ways", async () => {
  await import("../../examples/multicommodity.js");
  const costs = log.mock.calls.join("\n").match(/cost [\d.]+/g);
  expect(costs).toEqual(Array(3).fill("cost 26311.00"));
});
