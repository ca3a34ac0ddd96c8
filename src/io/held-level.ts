import { InputError } from "../errors.js";
import type { WithLevels } from "../estimators/function/levels.js";
import { codesOf } from "./table/encode/categories.js";
import { fold } from "./table/find-column.js";
import { quote } from "./text/wording.js";

type Values = Readonly<Record<string, number | string>>;

/**
 * Answers a question for the level that `at` names, or else for each level of the fit. `answer` gets the level's
 * function and the other entries of `at`.
 */
export async function answerByLevel<Fitted extends WithLevels<unknown>, Answer>(
  fitted: Fitted,
  at: Values = {},
  answer: (own: Fitted, at: Values) => Answer | Promise<Answer>,
): Promise<(Answer & { level: string })[]> {
  const { levels = [], names } = fitted;
  const { by = "" } = names;
  const key = Object.hasOwn(at, by)
    ? by
    : Object.keys(at).find((name) => fold(name) === fold(by) && !names.x.includes(name));
  const others = Object.fromEntries(Object.entries(at).filter(([name]) => name !== key));
  const where = (): string => `the fixed value of ${quote(by)}`;
  const asked =
    key === undefined ? levels : codesOf(levels, [String(at[key]).normalize().trim()], where).map((k) => levels[k]);
  const answers = [];
  for (const level of asked) {
    try {
      answers.push({ ...(await answer(fitted.level(level) as Fitted, others)), level });
    } catch (error) {
      if (error instanceof InputError) error.message = `where ${by} is ${quote(level)}, ${error.message}`;
      throw error;
    }
  }
  return answers;
}
