import { describe, expect, it, onTestFinished, vi } from "vitest";
import { BACKEND_NAMES, loadBackend } from "../../../src/backends/registry.js";
import { backendConformance } from "../../../src/testing/backends/conformance.js";

describe.each(BACKEND_NAMES)("%s", (backend) => {
  for (const { name, check } of backendConformance(backend)) it(name, check);
});

it("fails a backend whose duals have the wrong sign", async () => {
  const highs = await loadBackend("highs");
  const solve = async (problem, settings) => {
    const outcome = await highs.solve(problem, settings);
    return { ...outcome, duals: outcome.duals?.map((dual) => -dual) };
  };
  const [first] = backendConformance({ name: "flipped", capabilities: highs.capabilities, solve });
  await expect(first.check()).rejects.toThrow(/status is failure/);
});

it.concurrent.each(["an LP", "a search"])("fails a backend on which %s ignores its time limit", async (kind) => {
  const highs = await loadBackend("highs");
  const solve = (problem, settings) => highs.solve(problem, { ...settings, timeLimit: undefined });
  const checks = backendConformance({ name: "heedless", capabilities: highs.capabilities, solve });
  const { check } = checks.find(({ name }) => name === `${kind} ends at its time limit`);
  await expect(check()).rejects.toThrow(/timeLimit of 0.05 s, .* ran for/);
});

it("passes the backend of the examples", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  await import("../../../examples/own-backend.js");
  expect(log.mock.calls.flat()).toEqual(["profit 1100; an hour of carpentry is worth 23.33", "The backend conforms."]);
});
