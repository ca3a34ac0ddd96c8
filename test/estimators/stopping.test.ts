import { afterEach, expect, test, vi } from "vitest";
import { bowl, plant } from "../../bench/data-sets.js";
import { fit } from "../../src/index.js";
import { loadFit, saveFit } from "../../src/io/index.js";
import { mean } from "../../examples/paper/statistics.js";
import { checkCertificate } from "../../src/testing/index.js";

afterEach(() => vi.restoreAllMocks());

/** A clock that moves on by this many milliseconds each time it is read, whatever the machine. */
function tick(milliseconds) {
  let now = performance.now();
  vi.spyOn(performance, "now").mockImplementation(() => (now += milliseconds));
}

const data = plant(600);
const best = fit(data);

test.each([0, 0.3, 1, 3, 10, 25])("a fit that is stopped after %d s of a slow clock is honest", async (timeLimit) => {
  const { objective: least } = await best;
  tick(10);
  const stopped = await fit(data, { timeLimit, threads: 1 });
  vi.restoreAllMocks();
  expect(stopped.status).toBe(stopped.gap <= 1e-6 ? "optimal" : "limit");
  const loaded = loadFit(saveFit(stopped));
  expect(mean(data.x.map((point, i) => Math.abs(data.y[i] - loaded.predict(point))))).toBeCloseTo(stopped.objective, 9);
  expect(stopped.objective).toBeGreaterThan(least * (1 - 1e-6));
  expect(stopped.objective).toBeLessThan(1.5 * least);
  expect(stopped.bound).toBeLessThanOrEqual(least);
  expect(checkCertificate(data, {}, stopped)).toBeCloseTo(stopped.bound, 6);
  expect(data.x.some((point) => loaded.isOutside(point))).toBe(false);
});

test("a fit with no time to choose its planes keeps fewer of them", async () => {
  const wide = bowl(1200, 8);
  const whole = await fit(wide, { threads: 1 });
  tick(20);
  // Pricing these points ends the search, so the limit falls into the choice of planes.
  const { phases } = await fit(wide, { threads: 1 });
  const stopped = await fit(wide, { threads: 1, timeLimit: phases.pricing + 0.5 });
  expect(stopped.status).toBe("limit");
  expect(stopped.planes.length).toBeLessThan(whole.planes.length);
  expect(stopped.fitted).toEqual(wide.x.map((point) => stopped.predict(point)));
});

test("timers run during a fit that has no signal", async () => {
  await fit(data);
  tick(10);
  let turns = 0;
  const timer = setInterval(() => turns++, 0);
  const seen = new Set();
  await fit(data, { onProgress: () => seen.add(turns) });
  clearInterval(timer);
  expect(seen.size).toBeGreaterThan(5);
});

test.each([
  ["absolute error", {}],
  ["bounded slopes and a quantile", { loss: "quantile", tau: 0.7, maxSlope: 1.5 }],
])("a large fit that is stopped in its first rounds is as good as eight planes, with %s", async (_, options) => {
  const large = plant(1200);
  const { objective: ofEight, bound: least } = await fit(large, { ...options, planes: 8, threads: 1 });
  const controller = new AbortController();
  // The first round seems to take three seconds, and the second is the last.
  const realNow = performance.now.bind(performance);
  const onProgress = ({ round }) =>
    round === 1 ? vi.spyOn(performance, "now").mockImplementation(() => realNow() + 3000) : controller.abort();
  const stopped = await fit(large, { ...options, signal: controller.signal, onProgress, threads: 1 });
  expect([stopped.status, stopped.rounds]).toEqual(["limit", 2]);
  expect(stopped.objective).toBeLessThan(ofEight);
  expect(stopped.objective).toBeGreaterThan(least);
  expect(stopped.bound).toBeGreaterThan(0);
  expect(checkCertificate(large, options, stopped)).toBeCloseTo(stopped.bound, 6);
});
