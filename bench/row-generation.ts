// Usage: npx tsx bench/row-generation.ts [tour] [assets] [depot]
// Each model by `solve`, and by the loop that a user would write on `openSolver`. That loop is stopped once it has taken
// PATIENCE seconds. Otherwise the two take turns, and each time is the median of RUNS.
import {
  assertOptimal,
  dot,
  type Expression,
  Model,
  norm,
  openSolver,
  quadForm,
  type RowGenerator,
  solve,
  sum,
} from "hullfit";
import { markdownTable } from "../examples/paper/markdown.js";
import { times } from "../examples/paper/statistics.js";
import { type City, tourModel } from "../examples/tour.js";
import { Random } from "../examples/paper/random.js";

const PATIENCE = 30;
const RUNS = 3;
const TOLERANCE = 1e-6;

interface Case {
  readonly name: string;
  readonly ours: () => Promise<number>;
  /** NaN if it was stopped. */
  readonly plain: () => Promise<number>;
}

async function objectiveOf(...call: Parameters<typeof solve>): Promise<number> {
  const result = await solve(...call);
  assertOptimal(result);
  return result.objective;
}

/** Solves, adds the violated rows to the model, and solves again. */
async function plainLoop(model: Model, violated: RowGenerator): Promise<number> {
  const solver = openSolver(model, { signal: AbortSignal.timeout(1000 * PATIENCE) });
  try {
    for (;;) {
      const result = await solver.solve();
      if (result.status === "limit") return NaN;
      assertOptimal(result);
      const rows = [...(await violated(result.value))];
      if (rows.length === 0) return result.objective;
      for (const row of rows) model.constrain(row);
    }
  } finally {
    solver.dispose();
  }
}

function tour(seed: number): Case {
  const random = new Random(seed);
  const cities = times(100, (): City => [1000 * random.uniform(), 1000 * random.uniform()]);
  return {
    name: `a tour of 100 cities, seed ${seed}`,
    ours() {
      const { model, lazy, cuts } = tourModel(cities);
      return objectiveOf(model, { lazy, cuts });
    },
    plain() {
      const { model, lazy } = tourModel(cities);
      return plainLoop(model, lazy);
    },
  };
}

function assets(): Case {
  const random = new Random(2);
  const exposures = times(100, () => times(5, () => random.uniform() - 0.2));
  const covariance = exposures.map((a, i) =>
    exposures.map((b, j) => a.reduce((total, entry, k) => total + entry * b[k], i === j ? 0.5 + random.uniform() : 0)),
  );
  const means = times(100, () => 0.5 + 1.5 * random.uniform());
  const build = (): { model: Model; share: Expression[] } => {
    const model = new Model();
    const share = [...model.variables("share", [100], { lower: 0 })];
    const held = [...model.variables("held", [100], { type: "binary" })];
    model.constrain(sum(share).eq(1));
    model.constraints("onlyIfHeld", [100], (k) => share[k].le(held[k]));
    model.constrain(sum(held).le(10));
    return { model, share };
  };
  const AVERSION = 4;
  return {
    name: "10 of 100 assets",
    ours() {
      const { model, share } = build();
      model.minimize(quadForm(share, covariance).times(AVERSION).minus(dot(means, share)));
      return objectiveOf(model);
    },
    plain() {
      const { model, share } = build();
      const variance = model.variable("variance", { lower: 0 });
      model.minimize(variance.times(AVERSION).minus(dot(means, share)));
      return plainLoop(model, (value) => {
        const slopes = covariance.map((row) => value(dot(row, share)));
        const actual = value(dot(slopes, share));
        return actual - value(variance) > TOLERANCE ? [dot(slopes, share).times(2).minus(actual).le(variance)] : [];
      });
    },
  };
}

function depot(seed: number): Case {
  const random = new Random(seed);
  const customers = times(1000, () => ({
    x: 1000 * random.uniform(),
    y: 1000 * random.uniform(),
    load: 1 + 7 * random.uniform(),
  }));
  const build = (): { model: Model; offsets: Expression[][] } => {
    const model = new Model();
    const [u, v] = model.variables("depot", [2], { lower: 0, upper: 1000 });
    return { model, offsets: customers.map(({ x, y }) => [u.minus(x), v.minus(y)]) };
  };
  return {
    name: "a depot for 1,000 customers",
    ours() {
      const { model, offsets } = build();
      model.minimize(sum(customers, ({ load }, k) => norm(offsets[k]).times(load)));
      return objectiveOf(model);
    },
    plain() {
      const { model, offsets } = build();
      const distance = [...model.variables("distance", [customers.length], { lower: 0 })];
      model.minimize(sum(customers, ({ load }, k) => distance[k].times(load)));
      return plainLoop(model, (value) =>
        offsets.flatMap((offset, k) => {
          const step = offset.map(value);
          const length = Math.hypot(...step);
          return value(distance[k]) < (1 - TOLERANCE) * length
            ? dot(step, offset).dividedBy(length).le(distance[k])
            : [];
        }),
      );
    },
  };
}

type Timing = [objective: number, seconds: number];

async function timed(work: () => Promise<number>): Promise<Timing> {
  const started = performance.now();
  return [await work(), (performance.now() - started) / 1000];
}

async function timedInTurn({ ours, plain }: Case): Promise<Timing[]> {
  const runs: Timing[][] = [];
  do runs.push([await timed(ours), await timed(plain)]);
  while (runs.length < RUNS && !Number.isNaN(runs[0][1][0]));
  return [0, 1].map((side) => runs.map((run) => run[side]).sort((a, b) => a[1] - b[1])[runs.length >> 1]);
}

const CASES: Record<string, () => Case[]> = {
  tour: () => [1, 2, 3].map(tour),
  assets: () => [assets()],
  depot: () => [depot(3)],
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);

// Neither side pays for loading the solver, or for starting and warming its worker.
for (const { ours, plain } of [depot(4)]) await ours().then(plain);
const rows: string[][] = [];
for (const one of names.flatMap((key) => CASES[key]())) {
  const { name } = one;
  const [[objective, seconds], [other, plainSeconds]] = await timedInTurn(one);
  if (Math.abs(objective - other) > 1e-5 * Math.abs(objective))
    throw new Error(`${name}: ${objective} is not ${other}`);
  const [over, under] = Number.isNaN(other) ? ["over ", "under "] : ["", ""];
  rows.push([
    name,
    objective.toPrecision(7),
    seconds.toFixed(2),
    over + plainSeconds.toFixed(2),
    under + (seconds / plainSeconds).toFixed(2),
  ]);
}
console.log(markdownTable(["model", "objective", "solve, s", "plain loop, s", "ratio"], rows));
