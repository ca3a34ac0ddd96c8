import type { Backend } from "../../backends/backend.js";
import { solvePrimal } from "../../backends/bridges/solve-bridged.js";
import { type Expression, sum } from "../../model/algebra/expression.js";
import { abs } from "../../model/algebra/pieces.js";
import { compile } from "../../model/compile.js";
import { Model } from "../../model/model.js";
import { Clock } from "../../numeric/clock.js";
import { Random } from "../../numeric/random.js";
import { VerificationError } from "../claims.js";

const TIME_LIMIT = 0.05;
/** Seconds past the limit. They are enough for a busy machine, and for a solver that counts whole seconds. */
const ALLOWANCE = 2;

/**
 * A solver that ignores its limit cannot be stopped, so it is not given a hopeless problem. The problems grow in small
 * steps instead, until one ends at the limit or overruns it.
 */
async function checkGrowing(backend: Backend, kind: string, models: Iterable<Model>): Promise<void> {
  let isLoaded = false;
  for (const model of models) {
    const problem = compile(model);
    const { rowCount, columnCount } = problem.matrix;
    if (rowCount * columnCount > (backend.capabilities.maxCells ?? Infinity)) return;
    if (!isLoaded) await solvePrimal(backend, problem, {});
    isLoaded = true;
    const clock = new Clock({});
    const signal = AbortSignal.timeout(1000 * (ALLOWANCE + 1));
    const { status } = await solvePrimal(backend, problem, { timeLimit: TIME_LIMIT, signal });
    if (clock.seconds > TIME_LIMIT + ALLOWANCE) {
      throw new VerificationError(
        `With a timeLimit of ${TIME_LIMIT} s, ${kind} of ${rowCount} × ${columnCount} ran for ${clock.seconds.toFixed(1)} s.`,
      );
    }
    if (status === "limit") return;
  }
}

export async function checkSearchTimeLimit(backend: Backend): Promise<void> {
  if (backend.capabilities.integers) await checkGrowing(backend, "a MILP", marketSplits());
}

/** A dense solver with a search need look at the clock only between nodes, since its LPs are small. */
export async function checkLinearTimeLimit(backend: Backend): Promise<void> {
  const { integers, maxCells } = backend.capabilities;
  if (!integers || maxCells === undefined) await checkGrowing(backend, "an LP", packings());
}

/** Cornuéjols and Dawande's problems, on which a search takes about twice as long for each further variable. */
function* marketSplits(): Generator<Model> {
  for (let count = 4; count <= 50; count += 2) {
    const [model, random] = [new Model(), new Random(1)];
    const take = model.variables("take", [count], { type: "binary" });
    model.minimize(sum(6, () => abs(take.sum((x) => x.times(random.below(100))).minus(25 * count))));
    yield model;
  }
}

/** Sparse LPs without a structure, whose factors fill in. */
function* packings(): Generator<Model> {
  for (let rows = 4; rows < 20_000; rows = Math.ceil(1.4 * rows)) {
    const [model, random] = [new Model(), new Random(1)];
    const x = model.variables("x", [2 * rows], { lower: 0 });
    const others = (): Expression => sum(10, () => x.at(random.below(x.size)).times(1 + random.below(100)));
    model.constraints("room", [rows], (i) =>
      sum([x.at(2 * i), x.at(2 * i + 1)])
        .times(50)
        .plus(others())
        .le(1000),
    );
    model.maximize(x.sum((variable) => variable.times(50 + random.below(50))));
    yield model;
  }
}
