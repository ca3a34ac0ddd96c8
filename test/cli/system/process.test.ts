import { afterEach, expect, test, vi } from "vitest";
import { bowl, homes, toCsv } from "../../../bench/data-sets.js";
import { workspace } from "../command.js";

afterEach(() => vi.unstubAllEnvs());

const limitHeap = (megabytes) => vi.stubEnv("NODE_OPTIONS", `--max-old-space-size=${megabytes}`);

test.each(["highs", "glpk"])("masters on %s reach the same loss", (backend) => {
  const { json } = workspace({ "data.csv": toCsv(homes(300)) });
  const { status, objective } = json(`fit data.csv --backend ${backend}`);
  expect(status).toBe("optimal");
  expect(objective / json("fit data.csv").objective).toBeCloseTo(1, 5);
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

test("a command in a worker reads standard input, and prints all of a long result and of an error", () => {
  const { run } = workspace();
  const csv = toCsv(bowl(30_000, 1));
  const { fitted } = JSON.parse(run("fit - --json", csv).stdout);
  limitHeap(1024);
  expect(JSON.parse(run("fit - --json", csv).stdout).fitted).toEqual(fitted);
  expect(run("fit none.csv")).toEqual({ code: 2, stdout: "", stderr: "hullfit: none.csv: no such file or folder\n" });
});

test("running out of memory is one line", () => {
  limitHeap(32);
  const { run } = workspace({ "data.csv": toCsv(bowl(500_000, 2)) });
  expect(run("fit data.csv --time-limit 20")).toMatchObject({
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
