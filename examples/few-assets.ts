// A portfolio of at most three assets: first the least variance for a return, and then the most return for a risk.
import { assertOptimal, dot, Model, quadForm, solve, sum } from "hullfit";

// Made-up figures: each asset's mean return, its exposure to the market, and its own volatility.
const assets = [
  { name: "bonds", mean: 0.03, beta: 0.1, own: 0.04 },
  { name: "utilities", mean: 0.055, beta: 0.5, own: 0.1 },
  { name: "food", mean: 0.06, beta: 0.6, own: 0.11 },
  { name: "property", mean: 0.07, beta: 0.8, own: 0.13 },
  { name: "health", mean: 0.08, beta: 0.8, own: 0.16 },
  { name: "banks", mean: 0.085, beta: 1.2, own: 0.15 },
  { name: "energy", mean: 0.09, beta: 1, own: 0.22 },
  { name: "software", mean: 0.12, beta: 1.4, own: 0.24 },
];
const covariance = assets.map((a) => assets.map((b) => 0.15 ** 2 * a.beta * b.beta + (a === b ? a.own ** 2 : 0)));

const model = new Model();
const share = model.variables("share", [assets.length], { lower: 0 });
const held = model.variables("held", [assets.length], { type: "binary" });
model.constrain(sum(share).eq(1));
model.constraints("onlyIfHeld", [assets.length], (k) => share.at(k).le(held.at(k)));
model.constrain(sum(held).le(3));
const gain = dot(
  assets.map(({ mean }) => mean),
  share,
);
const variance = quadForm(share, covariance);

async function solveAndPrint(title: string): Promise<void> {
  const result = await solve(model);
  assertOptimal(result);
  const percent = (value: number): string => `${(100 * value).toFixed(1)}%`;
  const chosen = assets.flatMap(({ name }, k) =>
    result.value(share.at(k)) > 0 ? `${name} ${percent(result.value(share.at(k)))}` : [],
  );
  console.log(`${title}: return ${percent(result.value(gain))}, risk ${percent(Math.sqrt(result.value(variance)))}`);
  console.log(`  ${chosen.join(", ")}`);
}

const target = model.constrain(gain.ge(0.07));
model.minimize(variance);
await solveAndPrint("Least risk");

model.remove(target);
model.constrain(variance.le(0.1 ** 2), { name: "risk" });
model.maximize(gain);
await solveAndPrint("Most return");
