import { afterEach, expect, it, vi } from "vitest";

afterEach(() => vi.restoreAllMocks());

async function outputOf(load) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await load();
  return log.mock.calls.join("\n");
}

it("ships at Dantzig's cost on each backend", async () => {
  const output = await outputOf(() => import("../../examples/transport.js"));
  expect(output.match(/cost 153675; one more case costs New York 225, Chicago 153, Topeka 126/g)).toHaveLength(3);
});

it("opens the two cheap depots", async () => {
  const output = await outputOf(() => import("../../examples/facility-location.js"));
  expect(output).toBe("open north and south: rent 90, haulage 115");
});

it("finds the least-variance portfolio", async () => {
  // With bonds = stocks = s, the variance is 0.02 − 0.058 s + 0.082 s².
  const output = await outputOf(() => import("../../examples/portfolio.js"));
  expect(output).toContain("bonds 35.4%, stocks 35.4%, property 29.3%\nvariance 0.00974");
});
