// Lim and Luo's primal (3), with its n² convexity constraints added only as they are violated.
import { abs, assertOptimal, dot, fit, Model, type Relation, solve, sum } from "hullfit";

const n = 60;
const x = Array.from({ length: n }, (_, i) => [((i * 37) % 61) / 30 - 1, ((i * i * 11) % 59) / 29 - 1]);
const y = x.map(([a, b], i) => a * a + b * b + 0.3 * Math.sin(i * i));

const model = new Model();
const fitted = model.variables("g", [n]);
const slope = model.variables("xi", [n, 2]);
model.minimize(sum(n, (i) => abs(fitted.at(i).minus(y[i]))).dividedBy(n));

/** The plane of point i may not pass above the fitted value of point j. */
function below(i: number, j: number): Relation {
  const step = x[j].map((coordinate, k) => coordinate - x[i][k]);
  return fitted
    .at(i)
    .plus(dot(step, slope.select(i, null)))
    .minus(fitted.at(j))
    .le(0);
}

let added = 0;
const result = await solve(model, {
  // For each plane, the one constraint that it violates most.
  lazy: (value) =>
    x.flatMap((_, i) => {
      const excess = x.map((_, j) => value(below(i, j).expression));
      const worst = Math.max(...excess);
      if (worst <= 1e-6) return [];
      added++;
      return below(i, excess.indexOf(worst));
    }),
});
assertOptimal(result);
console.log(`Mean absolute error ${result.objective.toFixed(5)}, with ${added} of ${n * (n - 1)} constraints.`);
console.log(`fit gives ${(await fit({ x, y })).objective.toFixed(5)}.`);
