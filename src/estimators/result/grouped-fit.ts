import { InputError } from "../../errors.js";
import { INSPECT } from "../../model/interop/inspect.js";
import type { FunctionData } from "../function/function-data.js";
import { type Level, listLevels } from "../problem/levels.js";
import { SummarizedFit } from "./summarized-fit.js";
import type { FitStatus, FitSummary } from "./summary.js";

/** What each level of a fit has for itself. */
export type LevelFunction = Pick<FunctionData, "center" | "planes" | "terms" | "support">;
/** What the levels have in common. */
type SharedFunction = Omit<FunctionData, keyof LevelFunction>;

export interface LevelPart<Status extends FitStatus> {
  readonly level: string;
  readonly function: LevelFunction;
  readonly summary: FitSummary<Status>;
}

/** A fit with a function for each level of a column. It has the summary of all rows, and no function of its own. */
export class GroupedFit<Status extends FitStatus> extends SummarizedFit<Status> {
  override readonly levels: readonly string[];
  readonly #fits: ReadonlyMap<string, SummarizedFit<Status>>;

  constructor(shared: SharedFunction, summary: FitSummary<Status>, parts: readonly LevelPart<Status>[]) {
    super({ ...shared, center: [], planes: [], terms: undefined, support: [] }, summary);
    const names = { ...shared.names, by: undefined };
    function fitOf({ function: own, summary }: LevelPart<Status>): SummarizedFit<Status> {
      const { center, planes, terms } = own;
      const data = {
        ...shared,
        names,
        center,
        planes,
        terms,
        get support() {
          return own.support;
        },
      };
      return new SummarizedFit(data, summary);
    }
    this.levels = parts.map(({ level }) => level);
    this.#fits = new Map(parts.map((part) => [part.level, fitOf(part)]));
  }

  override level(level: Level): SummarizedFit<Status> {
    const found = this.#fits.get(String(level));
    if (found) return found;
    const shown = level === undefined ? "undefined" : JSON.stringify(String(level));
    throw new InputError(
      `the fit has no function for the level ${shown} of "${this.names.by}"; its levels are ${listLevels(this.levels)}`,
    );
  }

  /** @internal */
  override [INSPECT](): string {
    const [, ...ending] = super[INSPECT]().split("\n");
    const { names, levels, rows } = this;
    const linear = names.linear.length > 0 ? `, linear in ${names.linear.join(", ")}` : "";
    const heading = `fit of ${names.y} on ${names.x.join(", ")} for each ${names.by} (${listLevels(levels)})${linear}`;
    return [`${heading}: from ${rows} rows`, ...ending].join("\n");
  }
}
