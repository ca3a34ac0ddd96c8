// A problem with levels is one problem for each, joined only by the linear terms.
import type { Level } from "../../estimators/problem/levels.js";
import type { Flows } from "../../estimators/proof/certificate.js";
import { VerificationError } from "../claims.js";
import type { ReferenceProblem } from "./regression.js";

/** The rows of one level, and the problem of those alone. Without levels, it is all rows and has no name. */
export interface LevelProblem {
  readonly level?: Level;
  readonly rows: readonly number[];
  readonly problem: ReferenceProblem;
}

/** The levels that have any weight. The others have no function. */
export function levelProblems(problem: ReferenceProblem): LevelProblem[] {
  const { by, x, y, linear, weights, exposure } = problem;
  if (!by) return [{ rows: [...y.keys()], problem }];
  const groups = new Map<string, number[]>();
  by.forEach((level, row) => groups.get(String(level))?.push(row) ?? groups.set(String(level), [row]));
  return [...groups.values()]
    .filter((rows) => rows.some((row) => weights[row] > 0))
    .map((rows) => {
      const part = <Value>(values: readonly Value[]): Value[] => rows.map((row) => values[row]);
      const own = {
        x: part(x),
        y: part(y),
        linear: part(linear),
        weights: part(weights),
        exposure: part(exposure),
        by: undefined,
      };
      return { level: by[rows[0]], rows, problem: { ...problem, ...own } };
    });
}

/** The function of a level, or the estimate itself where there are no levels. */
export function functionOf<Part>(estimate: Part & { level?(level: Level): Part }, { level }: LevelProblem): Part {
  if (level === undefined) return estimate;
  if (!estimate.level) throw new VerificationError("the options have levels, but the estimate has no method `level`");
  return estimate.level(level);
}

/** Each level's flows, by its own rows. A flow between two levels would claim a constraint that does not hold. */
export function flowsByLevel(levels: readonly LevelProblem[], { from, to, amount }: Flows): Flows[] {
  const places = new Map(levels.flatMap(({ rows }, level) => rows.map((row, k) => [row, { level, k }] as const)));
  const own = levels.map(() => ({ from: [] as number[], to: [] as number[], amount: [] as number[] }));
  amount.forEach((size, arc) => {
    const [source, target] = [places.get(from[arc]), places.get(to[arc])];
    if (!source || source.level !== target?.level) {
      throw new VerificationError(`flow ${arc} joins rows ${from[arc]} and ${to[arc]}, which are not of one level`);
    }
    own[source.level].from.push(source.k);
    own[source.level].to.push(target.k);
    own[source.level].amount.push(size);
  });
  return own.map((flows) => ({
    from: Int32Array.from(flows.from),
    to: Int32Array.from(flows.to),
    amount: Float64Array.from(flows.amount),
  }));
}
