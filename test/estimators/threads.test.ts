import threads from "node:worker_threads";
import { afterEach, expect, test, vi } from "vitest";
import { bowl, homes, plant } from "../../bench/data-sets.js";
import { loadBackend } from "../../src/backends/registry.js";
import { fit } from "../../src/index.js";
import { Clock } from "../../src/numeric/clock.js";
import { JobWorker } from "../../src/numeric/threads/job-worker.js";
import { dismissHelpers } from "../../src/numeric/threads/pool.js";
import { checkCertificate } from "../../src/testing/index.js";

afterEach(() => vi.restoreAllMocks());

/** The workers that are started from now on. */
function watchWorkers(start = (Worker, ...args) => new Worker(...args)) {
  dismissHelpers();
  const { Worker } = threads;
  return vi.spyOn(threads, "Worker").mockImplementation(function (...args) {
    return start(Worker, ...args);
  });
}

const outcomeOf = ({ status, objective, bound, rounds, planes, fitted }) => ({
  status,
  objective,
  bound,
  rounds,
  planes,
  fitted,
});

test.each([
  ["skewed, rounded data", homes(2100), {}],
  ["data that the first-order master steps in several lanes", bowl(2500, 3), {}],
  ["nearly affine data under least squares", plant(1100), { loss: "ls" }],
])("a fit of %s is proved, and is the same to the last bit on any number of threads", async (_, data, options) => {
  const started = watchWorkers();
  const alone = await fit(data, { ...options, threads: 1 });
  expect(started).not.toHaveBeenCalled();
  expect(alone.status).toBe("optimal");
  expect(checkCertificate(data, options, alone) / alone.objective).toBeCloseTo(1, 5);
  expect(outcomeOf(await fit(data, { ...options, threads: 3 }))).toEqual(outcomeOf(alone));
  expect(started).toHaveBeenCalledTimes(2);
});

test("a small fit starts no worker", async () => {
  const started = watchWorkers();
  expect((await fit(bowl(400, 2), { threads: 4 })).status).toBe("optimal");
  expect(started).not.toHaveBeenCalled();
});

test("a fit goes on alone where workers are forbidden", async () => {
  const started = watchWorkers(() => {
    throw new Error("access denied");
  });
  expect((await fit(bowl(700, 6), { threads: 2 })).status).toBe("optimal");
  expect(started).toHaveBeenCalled();
});

test("fits that run at once share the helpers", async () => {
  const data = bowl(700, 6);
  const [first, second] = await Promise.all([2, 3].map((count) => fit(data, { threads: count })));
  expect(first.status).toBe("optimal");
  expect(outcomeOf(second)).toEqual(outcomeOf(first));
});

test("a search calls for workers, unless its backend is an object that would lose its methods on the way", async () => {
  const interior = await loadBackend("interior");
  class Counting {
    name = "counting";
    capabilities = interior.capabilities;
    calls = 0;
    solve(problem, settings) {
      this.calls++;
      return interior.solve(problem, settings);
    }
  }
  // Whether a worker is free depends on other tests, and whether one is worth calling for on the machine's speed.
  const calledFor = vi.spyOn(JobWorker, "take");
  vi.spyOn(Clock.prototype, "seconds", "get").mockReturnValue(1);
  const [alone, shared] = [new Counting(), new Counting()];
  const { planes } = await fit(homes(80), { tune: true, backend: alone, threads: 1 });
  expect((await fit(homes(80), { tune: true, backend: shared, threads: 2 })).planes).toEqual(planes);
  expect([alone.calls > 0, shared.calls]).toEqual([true, alone.calls]);

  calledFor.mockClear();
  await fit(homes(80), { tune: true, threads: 2 });
  expect(calledFor).toHaveBeenCalled();
});

test.each([0, 1.5, "2"])("threads: %o is refused", (count) =>
  expect(fit(bowl(5, 1), { threads: count })).rejects.toThrow("threads must be a whole number ≥ 1"),
);
