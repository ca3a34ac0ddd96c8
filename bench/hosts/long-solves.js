// Long solves, and how they treat their host. The library is an argument, so that this runs in Node and in a page.

const ABORT_SECONDS = 2;
const TIME_LIMIT = 8;

function drawing() {
  let seed = 1;
  return (count) => (seed = (seed * 16807) % 2147483647) % count;
}

/** Market split, in which good points come at once and a proof takes hours. Each copy is a block. */
function marketSplits({ abs, Model, sum }, copies) {
  const [model, draw] = [new Model(), drawing()];
  const take = model.variables("take", [copies, 50], { type: "binary" });
  const miss = model.variables("miss", [copies, 6]);
  const missed = (k, i) =>
    abs(
      take
        .select(k, null)
        .sum((x) => x.times(draw(100)))
        .minus(1250),
    ).le(miss.at(k, i));
  model.constraints("split", [copies, 6], missed, { block: (k) => k });
  model.constrain(sum(take).le(25 * copies));
  model.minimize(sum(miss));
  return model;
}

function packing({ Model, sum }, rows, curvature = 0) {
  const [model, draw] = [new Model(), drawing()];
  const x = model.variables("x", [2 * rows], { lower: 0, upper: 9 });
  model.constraints("room", [rows], () => sum(12, () => x.at(draw(x.size)).times(1 + draw(99))).le(1000));
  const gain = x.sum((amount) => amount.times(50 + draw(50)));
  model.maximize(curvature ? gain.minus(x.sum((amount) => amount.square().times(curvature))) : gain);
  return model;
}

/** Each builds its model, and gives the call that solves it. */
export const CASES = {
  MILP: (library) => library.solve.bind(null, marketSplits(library, 1)),
  "large MILP": (library) => library.solve.bind(null, marketSplits(library, 40)),
  LP: (library) => library.solve.bind(null, packing(library, 4000)),
  QP(library) {
    const model = packing(library, 1500, 20);
    return (limits) => library.solve(model, { ...limits, backend: "highs" });
  },
  "open solver": (library) => library.openSolver(packing(library, 4000)).solve,
  decomposition(library) {
    const model = marketSplits(library, 2);
    return (limits) => library.solve(model, { ...limits, decompose: true });
  },
};

/** The longest wait of a timer during the first solve of a process or a page, and the time from an abort to the result. */
export async function watch(library, name) {
  const solve = CASES[name](library);
  await new Promise((resume) => setTimeout(resume, 50));
  const started = performance.now();
  let [last, stall] = [started, 0];
  const tick = () => ([last, stall] = [performance.now(), Math.max(stall, performance.now() - last)]);
  const timer = setInterval(tick, 5);
  const result = await solve({ signal: AbortSignal.timeout(1000 * ABORT_SECONDS), timeLimit: TIME_LIMIT });
  tick();
  clearInterval(timer);
  const delay = (last - started) / 1000 - ABORT_SECONDS;
  return { stall: stall / 1000, delay, status: result.status, hasPoint: Boolean(result.best) };
}
