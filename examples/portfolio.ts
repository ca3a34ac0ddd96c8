// A quadratic program: Markowitz's least-variance portfolio for a required return. The figures are made up.
import { assertOptimal, dot, Model, quadForm, solve, sum } from "hullfit";

const assets = ["bonds", "stocks", "property"] as const;
const meanReturn = { bonds: 0.03, stocks: 0.09, property: 0.06 };
const covariance = {
  bonds: { bonds: 0.004, stocks: 0.001, property: 0.001 },
  stocks: { bonds: 0.001, stocks: 0.04, property: 0.01 },
  property: { bonds: 0.001, stocks: 0.01, property: 0.02 },
};

const model = new Model();
const share = model.variables("share", [assets], { lower: 0 });
model.constrain(sum(share).eq(1));
const target = model.constrain(dot(meanReturn, share).ge(0.06));
model.minimize(quadForm(share, covariance));

const result = await solve(model);
assertOptimal(result);
console.log(assets.map((a) => `${a} ${(100 * result.value(share.at(a))).toFixed(1)}%`).join(", "));
console.log(`variance ${result.objective.toFixed(5)}, rising by ${result.dual(target).toFixed(3)} per unit of return`);
