// Under a link, a row's residual cannot be added to a curve, and a 0 or a 1 shows little. So the dots are the observed
// means of runs of neighbouring rows.
import { FAMILIES, type Link } from "../../estimators/problem/link.js";
import { total } from "../../numeric/vectors.js";
import type { Observation, PlotPoint } from "./panel.js";

/** There are at most about so many runs, each of at least so many rows if every response is 0 or 1. */
const RUNS = { most: 40, yesOrNo: 12 };

/** The weighted mean of a figure over a run. */
type RunMean = (figure: (row: Observation) => number) => number;

/** Rows with the same key stay together, and a short rest joins the last run. */
function runsOf(all: readonly Observation[], key: (row: Observation) => number): RunMean[] {
  const rows = all.filter(({ weight = 1 }) => weight > 0).sort((a, b) => key(a) - key(b));
  const isYesOrNo = rows.every(({ whole: { y } }) => y === 0 || y === 1);
  const size = Math.max(isYesOrNo ? RUNS.yesOrNo : 1, Math.floor(rows.length / RUNS.most));
  const runs: Observation[][] = [];
  rows.forEach((row, k) => {
    const last = runs.at(-1);
    const goesOn = last && (last.length < size || key(row) === key(rows[k - 1]) || 2 * (rows.length - k) < size);
    if (goesOn) last.push(row);
    else runs.push([row]);
  });
  return runs.map((run) => {
    const weight = total(run.map(({ weight = 1 }) => weight));
    return (figure) => total(run.map((row) => (row.weight ?? 1) * figure(row))) / weight;
  });
}

/** Each run along a column, moved in η by as much as the curve `along` differs from the run's fitted values. */
export function binnedAlong(
  link: Link,
  rows: readonly Observation[],
  column: number,
  along: (value: number) => number,
): PlotPoint[] {
  const family = FAMILIES[link];
  return runsOf(rows, ({ x }) => x[column]).map((mean) => {
    const [observed, fitted] = [mean(({ whole }) => whole.y), mean(({ whole }) => whole.fitted)];
    const shift = family.link(mean(({ x }) => along(x[column]))) - family.link(fitted);
    return [mean(({ x }) => x[column]), Number.isFinite(shift) ? family.mean(family.link(observed) + shift) : observed];
  });
}

/** The observed and the fitted mean of each run of like fitted values. */
export function binnedAgreement(rows: readonly Observation[]): PlotPoint[] {
  const runs = runsOf(rows, ({ whole }) => whole.fitted);
  return runs.map((mean) => [mean(({ whole }) => whole.y), mean(({ whole }) => whole.fitted)]);
}
