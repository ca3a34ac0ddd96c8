import type { ColumnNames } from "../../estimators/problem/observations.js";
import type { FitTarget } from "../../io/target.js";
import { aligned } from "../system/output.js";
import { describe, describeValue } from "./assignments.js";

function describeSolutions({ column, solutions }: FitTarget): string {
  const stretches = solutions.map(({ from, to }) =>
    (from === to ? [from] : [from, to]).map(describeValue).join(" to "),
  );
  return solutions.length > 0 ? `${column} = ${stretches.join(" or ")}` : `no value of ${column}`;
}

/** The answer to `--target`, with a line for each level. */
export function targetLines({ y, by }: ColumnNames, target: number, answers: readonly FitTarget[]): string[] {
  const { column, point = {}, linear } = answers.find((answer) => answer.point) ?? answers[0];
  const others = Object.fromEntries(Object.entries(point).filter(([name]) => name !== column));
  return aligned([
    ["target", describe({ [y]: target })],
    ...answers.map((answer, k): [string, string] => [
      k === 0 ? "at" : "",
      describeSolutions(answer) + (answer.level === undefined ? "" : `, where ${by} = ${answer.level}`),
    ]),
    ["with", describe({ ...others, ...linear })],
  ]);
}
