import { once } from "node:events";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { afterEach, expect, test, vi } from "vitest";
import { bowl, homes, toCsv } from "../../../bench/data-sets.js";
import { workspace } from "../command.js";

afterEach(() => vi.unstubAllEnvs());

const limitHeap = (megabytes) => vi.stubEnv("NODE_OPTIONS", `--max-old-space-size=${megabytes}`);

async function interrupted(data, flags) {
  const { start } = workspace({ "data.csv": toCsv(data).replace(/^/gm, "label,") });
  const child = start(`fit data.csv --json ${flags}`);
  const ended = Promise.all([once(child, "close"), text(child.stdout)]);
  // The warning about the label column comes just before the fit starts.
  await once(child.stderr, "data");
  await setTimeout(500);
  child.kill("SIGINT");
  const [[code], stdout] = await ended;
  return { code, ...JSON.parse(stdout) };
}

test.skipIf(process.platform === "win32").each(["primal", "dual"])("Ctrl-C stops the method %s", async (method) => {
  expect(await interrupted(bowl(900, 2), `--method ${method}`)).toMatchObject({ code: 1, status: "limit", bound: 0 });
});

test.skipIf(process.platform === "win32")("Ctrl-C stops a master on another backend, and keeps the fit", async () => {
  const stopped = await interrupted(bowl(3000, 3), "--backend glpk");
  expect(stopped).toMatchObject({ code: 1, status: "limit", rows: 3000 });
  expect(stopped.objective).toBeLessThanOrEqual(1.1 * stopped.affineLoss);
});

test.each(["highs", "glpk"])("masters on %s reach the same loss", (backend) => {
  const { json } = workspace({ "data.csv": toCsv(homes(300)) });
  const { status, objective } = json(`fit data.csv --backend ${backend}`);
  expect(status).toBe("optimal");
  expect(objective / json("fit data.csv").objective).toBeCloseTo(1, 5);
});

test.skipIf(process.platform === "win32")("Ctrl-C reaches a command whose memory is guarded", async () => {
  limitHeap(1024);
  expect(await interrupted(bowl(20_000, 3), "")).toMatchObject({ code: 1, status: "limit", rows: 20_000 });
});

test("a full formulation on a thread of its own reaches the same loss, and its refusals come through", () => {
  const { json, run } = workspace({ "data.csv": toCsv(bowl(60, 2)) });
  const { objective } = json("fit data.csv");
  expect(json("fit data.csv --method dual")).toMatchObject({
    status: "optimal",
    objective: expect.closeTo(objective, 6),
  });
  expect(run("fit data.csv --method primal --loss ls --backend glpk")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^hullfit: The glpk backend cannot solve a quadratic objective.*\n$/),
  });
});

test("running out of memory is one line", () => {
  limitHeap(32);
  const { run } = workspace({ "data.csv": toCsv(bowl(100_000, 2)) });
  expect(run("fit data.csv --time-limit 60")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^hullfit: out of memory.*\n$/),
  });
});

test("a search gives the same fit on one thread and on three", () => {
  const { json } = workspace({ "data.csv": toCsv(homes(300)) });
  const [alone, shared] = [1, 3].map((threads) => json(`fit data.csv --tune --threads ${threads}`));
  expect(alone.status).toBe("approximate");
  expect(shared).toEqual({ ...alone, seconds: shared.seconds, phases: shared.phases });
});
