import { Model, solve } from "hullfit";

const model = new Model();
const [x, y] = model.variables("x", [2], { lower: 0 });
model.constrain(x.plus(y.times(2)).le(40));
model.constrain(x.times(2).plus(y).le(50));
model.maximize(x.times(30).plus(y.times(50)));
console.log((await solve(model)).objective);
