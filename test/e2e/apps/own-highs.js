// A page with its own copy of the highs package beside it. The LP is large enough to go straight to a worker.
import { Model, solve, sum } from "hullfit/core";
import { highsFrom } from "hullfit/highs";

const model = new Model();
const x = model.variables("x", [20_000], { lower: 0 });
model.constraints("pair", [10_000], (k) =>
  x
    .at(2 * k)
    .plus(x.at(2 * k + 1))
    .le(1),
);
model.maximize(sum(x));

solve(model, { backend: highsFrom("./highs/highs.mjs") }).then(({ objective }) =>
  console.log(JSON.stringify({ objective })),
);
