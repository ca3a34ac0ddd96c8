// Aborts an endless search from a timer, which can fire only if the search has left this thread.
import { abs, Model, solve, sum } from "hullfit";

let seed = 1;
const draw = () => (seed = (seed * 16807) % 2147483647) % 100;
const model = new Model();
const take = model.variables("take", [50], { type: "binary" });
model.minimize(sum(6, () => abs(take.sum((x) => x.times(draw())).minus(1250))));

async function main() {
  const controller = new AbortController();
  const onProgress = ({ objective, seconds }) => {
    if (objective < Infinity && seconds > 0.5) setTimeout(() => controller.abort());
  };
  // A search that kept the thread would run to its node limit, and report that it was not aborted.
  const { status, best } = await solve(model, {
    signal: controller.signal,
    onProgress,
    native: { mip_max_nodes: 20_000 },
  });
  console.log(
    JSON.stringify({
      status,
      isAborted: controller.signal.aborted,
      hasPoint: Number.isInteger(best?.value(take.at(0))),
    }),
  );
}

main();
