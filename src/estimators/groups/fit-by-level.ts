// Takes a request whose rows have levels, and gives a fit with a function for each. Without linear terms the levels are
// independent. With them, `shared/` first finds their coefficients and the proof, and holding those makes the levels
// independent again. See "Groups" in docs/internals/algorithm.md.
import { InputError } from "../../errors.js";
import type { Clock } from "../../numeric/clock.js";
import { fromColumns, rowTimes } from "../../numeric/dense.js";
import { total } from "../../numeric/vectors.js";
import { positionsByCode, type RowGroups } from "../problem/levels.js";
import { type Observations, RowError, selectObservations } from "../problem/observations.js";
import { withKnownPart } from "../problem/response.js";
import type { ApproximateRequest } from "../result/assemble.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus } from "../result/summary.js";
import { combineLevels, type FittedLevel } from "./combine.js";

/** A level may take more than its rows' share of the time that is left, up to these seconds and this share. */
const LEAST_TIME = { seconds: 1, share: 1 / 4 };

/** Fits the rows of one level, as if there were no others. */
export type LevelFitter = (request: ApproximateRequest) => Promise<Fit<FitStatus>>;

export async function fitByLevel(
  request: ApproximateRequest,
  by: RowGroups,
  fitLevel: LevelFitter,
): Promise<Fit<FitStatus>> {
  const { data, options } = request;
  if (data.linear.width === 0) return combineLevels(request, await fitEachLevel(request, by, fitLevel));
  const { findSharedTerms } = await import("./shared/index.js");
  const shared = await findSharedTerms(request, by);
  const held = {
    ...request,
    data: holdLinearTerms(request, shared.coefficients),
    options: { ...options, gap: shared.levelGap ?? options.gap },
  };
  return combineLevels(request, await fitEachLevel(held, by, fitLevel), shared);
}

/** The data without its linear terms, whose effect is taken as known. */
function holdLinearTerms({ data, options }: ApproximateRequest, coefficients: readonly number[]): Observations {
  const rest = { ...data, names: { ...data.names, linear: [] }, linear: fromColumns([]) };
  return withKnownPart(rest, options, (row) => rowTimes(data.linear, row, coefficients));
}

/** A level whose weights are all zero has nothing to be fitted to, and is left out. */
async function fitEachLevel(
  { data, options, clock, ...rest }: ApproximateRequest,
  { levels, codes }: RowGroups,
  fitLevel: LevelFitter,
): Promise<FittedLevel[]> {
  const { by: column, ...names } = data.names;
  const groups = positionsByCode(codes, levels.length)
    .map((rows, k) => ({ level: levels[k], rows }))
    .filter(({ rows }) => rows.some((row) => data.weights[row] > 0));
  const fitted: FittedLevel[] = [];
  const report = (): void => {
    const search = { stage: "levels", done: fitted.length, total: groups.length };
    options.onProgress?.({ round: 0, objective: Infinity, bound: 0, gap: Infinity, seconds: clock.seconds, search });
  };
  let rowsLeft = total(groups.map(({ rows }) => rows.length));
  for (const { level, rows } of groups) {
    await clock.pause();
    const own = clockOfLevel(clock, rows.length / rowsLeft);
    try {
      const fit = await fitLevel({
        ...rest,
        data: { ...selectObservations(data, rows), names },
        options: { ...options, onProgress: options.onProgress && report },
        clock: own,
      });
      fitted.push({ level, rows, fit });
    } catch (error) {
      if (error instanceof RowError) throw error.renumbered(rows[error.row] + 1);
      if (error instanceof InputError) error.message = `where ${column} is ${JSON.stringify(level)}, ${error.message}`;
      throw error;
    }
    for (const [phase, seconds] of Object.entries(own.phases))
      clock.phases[phase] = (clock.phases[phase] ?? 0) + seconds;
    rowsLeft -= rows.length;
    report();
  }
  return fitted;
}

/** The first levels pay for loading the solver, so their rows' share alone would stop them needlessly. */
function clockOfLevel(clock: Clock, share: number): Clock {
  const left = clock.secondsLeft;
  return clock.within(Math.max(share * left, Math.min(LEAST_TIME.seconds, LEAST_TIME.share * left)));
}
