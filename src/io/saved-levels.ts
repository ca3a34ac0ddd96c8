import * as t from "io-ts";
import { FUNCTION_DATA } from "../estimators/function/function-data.js";
import type { LevelPart } from "../estimators/result/grouped-fit.js";
import type { SummarizedFit } from "../estimators/result/summarized-fit.js";
import { type FitStatus, SUMMARY, summaryOf } from "../estimators/result/summary.js";
import { optional, pick, record } from "../schema/record.js";

const { center, planes, terms, support } = FUNCTION_DATA.fields;
const LEVEL_FUNCTION = record({ center, planes, terms, support });

/** Each level's own part of the function. The names and the linear terms are saved once, as the fit's function. */
export const SAVED_LEVELS = optional(
  t.readonlyArray(record({ level: t.string, summary: SUMMARY, function: LEVEL_FUNCTION }), "an array of levels"),
);

export function levelsToSave(fit: SummarizedFit<FitStatus>): LevelPart<FitStatus>[] | undefined {
  return fit.levels?.map((level) => {
    const own = fit.level(level);
    return { level, summary: summaryOf(own), function: pick(own, LEVEL_FUNCTION.fields) };
  });
}
