import { afterEach, expect, test, vi } from "vitest";
import { Clock } from "../../src/numeric/clock.js";

afterEach(() => vi.restoreAllMocks());

test("reserved time comes off the limit and is added to the grace period", () => {
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  const [plain, reserving] = [new Clock({ timeLimit: 10 }), new Clock({ timeLimit: 10 })];
  reserving.reserve(3);
  expect(reserving.remaining.timeLimit).toBe(7);
  now.mockReturnValue(8000);
  expect([plain.expired, reserving.expired]).toEqual([false, true]);
  now.mockReturnValue(10_500);
  expect(reserving.graceLeft).toBeCloseTo(plain.graceLeft, 12);
});

test("without a limit, nothing is reserved", () => {
  const clock = new Clock({});
  clock.reserve(1e9);
  expect([clock.expired, clock.remaining.timeLimit]).toEqual([false, undefined]);
});
