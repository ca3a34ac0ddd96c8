// What a response must be under a deviance, and the advice for one that needs a deviance.
import { option } from "../../schema/mentions.js";
import { FAMILIES, type Link } from "./link.js";
import { linkOf, type LossOptions } from "./loss.js";
import { type Observations, RowError } from "./observations.js";

type Responses = Pick<Observations, "names" | "y" | "offset">;

/** Throws a RowError for the first response that the link's family cannot have. */
export function checkResponses({ names, y, offset }: Responses, link: Link): void {
  for (const [row, value] of y.entries()) {
    const fault = faultOf(value, link, offset?.[row] === -Infinity);
    if (fault) throw new RowError(row, names.y, `${value} ${fault}`);
  }
}

function faultOf(value: number, link: Link, isUnexposed: boolean): string | undefined {
  if (value >= 0 && value <= FAMILIES[link].most) {
    return isUnexposed && value > 0 ? "is above zero, but the row's exposure is 0" : undefined;
  }
  if (link === "log") return "is negative, and the poisson loss needs counts";
  return (
    "is not between 0 and 1, as the logistic loss needs. For successes out of trials, fit their share, with the " +
    `trials as ${option("weights")}`
  );
}

/** The data from which to fit the rest of a function, once a part of it is known at each row. */
export function withKnownPart(data: Observations, options: LossOptions, part: (row: number) => number): Observations {
  const { y, offset } = data;
  if (linkOf(options)) return { ...data, offset: y.map((_, row) => (offset?.[row] ?? 0) + part(row)) };
  return { ...data, y: y.map((value, row) => value - part(row)) };
}

/** Whether the rows that count have the responses 0 and 1, and no others. */
export function isYesOrNo({ y, weights }: Pick<Observations, "y" | "weights">): boolean {
  const has = (test: (value: number) => boolean): boolean => y.some((value, row) => weights[row] > 0 && test(value));
  return !has((value) => value !== 0 && value !== 1) && has((value) => value === 0) && has((value) => value === 1);
}

/** Advises the logistic loss for a response of 0 and 1. With an exposure, those are rare events and rightly counts. */
export function responseWarnings(data: Observations, options: LossOptions): string[] {
  if (linkOf(options) === "logit" || data.names.exposure !== undefined || !isYesOrNo(data)) return [];
  return [
    `${JSON.stringify(data.names.y)} is always 0 or 1; to fit its probability, use ${option("loss", "logistic")}`,
  ];
}
