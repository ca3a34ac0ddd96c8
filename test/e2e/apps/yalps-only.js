import { fromPlainModel, fromPlainResult, Model, solve, toPlainModel, toPlainResult } from "hullfit/core";
import { yalps } from "hullfit/yalps";

const model = new Model();
const [a, b] = model.variables("take", [2], { type: "integer", lower: 0, upper: 3 });
model.constrain(a.times(2).plus(b.times(3)).le(10.5));
model.maximize(a.times(3).plus(b.times(4)));

const copy = fromPlainModel(structuredClone(toPlainModel(model)));
solve(copy, { backend: yalps }).then((result) => {
  const { objective, value } = fromPlainResult(model, structuredClone(toPlainResult(copy, result)));
  console.log(JSON.stringify({ objective, b: value(b) }));
});
