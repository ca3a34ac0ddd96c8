// The figures by which a fit of probabilities or counts is judged, beside its deviance.
import { dot, total } from "../../numeric/vectors.js";
import type { FunctionData } from "../function/function-data.js";
import { devianceOf } from "../problem/deviance.js";
import type { Link } from "../problem/link.js";
import type { Observations } from "../problem/observations.js";
import { type Accuracy, accuracyOf } from "./accuracy.js";

/** Under an offset, the best constant log odds are found by so many Newton steps of at most this length. */
const CONSTANT = { steps: 20, longest: 5 };

type Responses = Pick<Observations, "y" | "weights" | "offset">;

/** All the figures that suit a fit, given its mean loss on the rows. Rows of weight 0 may hold anything. */
export function accuracyOfFit(
  { error, link }: Pick<FunctionData, "error" | "link">,
  rows: Responses,
  predicted: ArrayLike<number>,
  objective: number,
): Accuracy | undefined {
  const errors = accuracyOf(rows.y, predicted, rows.weights, error);
  return errors && link ? { ...errors, ...devianceFigures(link, rows, predicted, objective) } : errors;
}

function devianceFigures(
  link: Link,
  rows: Responses,
  predicted: ArrayLike<number>,
  objective: number,
): Pick<Accuracy, "explained" | "auc" | "misclassified" | "dispersion"> {
  const { y, weights } = rows;
  const mean = (figure: (y: number, mean: number) => number): number =>
    total(weights.map((weight, row) => weight && weight * figure(y[row], predicted[row]))) / total(weights);
  const figures = {
    explained: 1 - objective / constantDeviance(link, rows),
    ...(link === "logit"
      ? { auc: areaUnderCurve(rows, predicted), misclassified: mean((y, p) => (p > 1 / 2 ? 1 - y : y)) }
      : { dispersion: mean((y, mean) => (y === mean ? 0 : (y - mean) ** 2 / mean)) }),
  };
  return Object.fromEntries(Object.entries(figures).filter(([, value]) => Number.isFinite(value)));
}

/** The mean deviance of the best constant η, or NaN if that fits exactly. */
function constantDeviance(link: Link, rows: Responses): number {
  const { y, weights, offset } = rows;
  const first = y[weights.findIndex((weight) => weight > 0)];
  if ((!offset || first === 0) && y.every((value, row) => value === first || weights[row] === 0)) return NaN;
  const { loss } = devianceOf(link, rows);
  const residuals = new Float64Array(y.length);
  for (let step = 0; offset && link === "logit" && step < CONSTANT.steps; step++) {
    const newton = loss.newtonRows(weights, residuals, CONSTANT.longest);
    residuals.fill(residuals[0] - dot(newton.weights, newton.steps) / total(newton.weights));
  }
  return total(weights.map((weight, row) => weight && weight * loss.value(residuals[row], row))) / total(weights);
}

/** The chance that a random success has a higher prediction than a random failure. Ties count half. */
function areaUnderCurve({ y, weights }: Responses, predicted: ArrayLike<number>): number {
  const order = [...y.keys()].filter((row) => weights[row] > 0).sort((a, b) => predicted[a] - predicted[b]);
  let [successes, failures, area] = [0, 0, 0];
  for (let from = 0, to = 0; from < order.length; from = to) {
    let [tiedSuccesses, tiedFailures] = [0, 0];
    do {
      tiedSuccesses += weights[order[to]] * y[order[to]];
      tiedFailures += weights[order[to]] * (1 - y[order[to]]);
    } while (++to < order.length && predicted[order[to]] === predicted[order[from]]);
    area += tiedSuccesses * (failures + tiedFailures / 2);
    successes += tiedSuccesses;
    failures += tiedFailures;
  }
  return area / (successes * failures);
}
