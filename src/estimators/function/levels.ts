import { InputError } from "../../errors.js";
import { type Level, listLevels } from "../problem/levels.js";
import type { ColumnNames } from "../problem/observations.js";

/** A fit that may have a function for each level of a column. */
export interface WithLevels<Part> {
  readonly names: ColumnNames;
  readonly levels?: readonly string[];
  level(level: Level): Part;
}

/** Throws for a fit with levels, which has no single function. */
export function refuseLevels({ names, levels }: Omit<WithLevels<unknown>, "level">): void {
  if (!levels) return;
  throw new InputError(
    `this fit has a function for each level of "${names.by}" (${listLevels(levels)}); ` +
      `choose one, as in level(${JSON.stringify(levels[0])})`,
  );
}

/** The function of each level, or the fit itself if it has no levels. A level has the fields of its fit. */
export function functionsOf<Fitted extends WithLevels<unknown>>(fitted: Fitted): Fitted[] {
  return fitted.levels?.map((level) => fitted.level(level) as Fitted) ?? [fitted];
}
