import threads from "node:worker_threads";
import { afterEach, expect, test, vi } from "vitest";
import { InputError, SolverError } from "../../src/errors.js";
import { Clock } from "../../src/numeric/clock.js";
import { JobWorker } from "../../src/numeric/threads/job-worker.js";
import { isPlainData } from "../../src/numeric/threads/job.js";
import { runApart, shareJobs } from "../../src/numeric/threads/run-jobs.js";
import { DOUBLE, OBEY } from "./sample-jobs.js";

afterEach(() => vi.restoreAllMocks());

const obey = (action, onProgress, signal) => runApart(OBEY, action, new Clock({ signal }), { onProgress });

test("a job runs on a worker, and reports its progress", async () => {
  const reports = [];
  const first = await obey("answer", (progress) => reports.push(progress));
  expect([first > 0, reports]).toEqual([true, ["begun"]]);
});

test.each([
  ["refuse", InputError, "no"],
  ["crash", TypeError, "oops"],
  ["exit", SolverError, "a worker thread ended without an answer"],
])("a job that is told to %s rejects with an error of the right class", async (action, kind, message) => {
  const error = await obey(action).catch((caught) => caught);
  expect([error.constructor, error.message]).toEqual([kind, message]);
});

test("a job that never pauses is ended by an abort, and by an error of its listener's", async () => {
  const controller = new AbortController();
  expect(await obey("loop", () => controller.abort(), controller.signal)).toBeUndefined();
  const error = new Error("mine");
  await expect(
    obey("loop", () => {
      throw error;
    }),
  ).rejects.toBe(error);
});

test.each([
  ["cannot be made", () => JSON.parse("")],
  ["fails as it starts", (Worker) => new Worker("throw new Error()", { eval: true })],
])("a job runs here if its worker %s", async (_, start) => {
  for (let idle; (idle = JobWorker.take(0));) idle.end();
  const { Worker } = threads;
  const started = vi.spyOn(threads, "Worker").mockImplementation(function () {
    return start(Worker);
  });
  expect(await obey("answer")).toBe(threads.threadId);
  expect(started).toHaveBeenCalledOnce();
});

test("an input that a worker takes to its death is done here", async () => {
  const deaths = new Int32Array(new SharedArrayBuffer(4));
  const inputs = [1, 2, 3].map((value) => ({ value, deaths }));
  const onDone = vi.fn();
  expect(await shareJobs(DOUBLE, inputs, new Clock({ threads: 2 }), onDone)).toEqual([2, 4, 6]);
  expect([deaths[0], onDone.mock.calls.length]).toEqual([1, 3]);
});

test("only plain data is sent to a worker", () => {
  expect(isPlainData({ a: [1, "b", null, undefined, { c: new Float64Array(1) }] })).toBe(true);
  for (const value of [() => 1, new Clock({}), Object.create({ solve() {} })]) {
    expect(isPlainData([{ value }])).toBe(false);
  }
});
