import { InputError } from "../../../errors.js";
import { count, didYouMean, list, quote } from "../../text/wording.js";
import { fold } from "../find-column.js";
import { readCell } from "../parse/cell.js";
import type { Cell, Column } from "../table.js";

/** Each level costs a dense column in the fit. */
const MOST_LEVELS = 1000;

const BOOLEANS = new Map([
  ["false", 0],
  ["no", 0],
  ["true", 1],
  ["yes", 1],
]);

export const booleanOf = (label: string): number | undefined => BOOLEANS.get(label.toLowerCase());
const isBoolean = (label: string): boolean => booleanOf(label) !== undefined;
const isNone = (label: string): boolean => label.toLowerCase() === "none";

/** Each cell's label, or undefined where it is missing. "None" is a level, as beside "Low", except among yes and no. */
export function readLabels(cells: readonly Cell[], levels: readonly string[] | undefined): (string | undefined)[] {
  const labels = cells.map((cell) => {
    const label = String(cell).normalize().trim().replace(/\s+/g, " ");
    return readCell(cell) === "missing" && !isNone(label) ? undefined : label;
  });
  const isYesOrNo = (levels ?? labels).every((label) => label === undefined || isNone(label) || isBoolean(label));
  return isYesOrNo ? labels.map((label) => (label && isNone(label) ? undefined : label)) : labels;
}

/** In a column of numeric codes, 2 and 2.0 are one level. A number too long to be held exactly stays as it is written. */
export function readCodes(cells: readonly Cell[], { kind, fault, values }: Column): readonly Cell[] {
  if (kind === "text" || fault !== undefined) return cells;
  return cells.map((cell, k) => (Math.abs(values[k]) <= Number.MAX_SAFE_INTEGER ? values[k] : cell));
}

const isCode = (label: string): boolean => label !== "" && Number.isFinite(Number(label));

/** Warnings about levels that may be mistyped. */
function likelyTypos(levels: readonly string[], labels: readonly string[], fitter: string): string[] {
  const bare = levels.map((level) => (isCode(level) ? level : fold(level).replace(/[\s.,;:_'"\p{Cf}]/gu, "")));
  const alike = levels.filter((_, k) => bare.indexOf(bare[k]) !== bare.lastIndexOf(bare[k]));
  if (alike.length > 0) return [`has levels that differ only in letter case or punctuation: ${list(alike.map(quote))}`];
  const rows = new Map<string, number>();
  for (const label of labels) rows.set(label, (rows.get(label) ?? 0) + 1);
  const lone = levels.filter((level) => rows.get(level) === 1);
  return lone.length > 0 ? [`has ${list(lone.map(quote))} in one row only, which ${fitter} then fits exactly`] : [];
}

/** Sorted, so that the baseline does not depend on the order of the rows. All spellings of yes are one level. */
function distinctLevels(labels: readonly string[]): string[] {
  const distinct = [...new Set(labels)].sort();
  if (distinct.every(isCode)) distinct.sort((a, b) => Number(a) - Number(b));
  if (!distinct.every(isBoolean)) return distinct;
  return [0, 1].flatMap((truth) => distinct.find((label) => booleanOf(label) === truth) ?? []);
}

/** The levels that each get a function of their own. The fit judges whether they are too many. */
export function findGroups(column: string, labels: readonly string[], warnings: string[]): string[] {
  const levels = distinctLevels(labels);
  if (levels.length <= MOST_LEVELS && !levels.every(isBoolean))
    warnings.push(...likelyTypos(levels, labels, "its own function").map((typo) => `column ${quote(column)} ${typo}`));
  return levels;
}

/** The levels of a category that enters as linear terms. The first is the baseline. */
export function findLevels(column: string, labels: readonly string[], warnings: string[]): string[] {
  const levels = distinctLevels(labels);
  const refuse = (cause: string): InputError => new InputError(`column ${quote(column)} ${cause}`);
  if (levels.length === 1) throw refuse(`is ${quote(levels[0])} in every row, so it has no effect to estimate`);
  if (levels.length > MOST_LEVELS) throw refuse(`has ${count(levels.length, "level")}; the most is ${MOST_LEVELS}`);
  if (levels.length === labels.length) {
    if (levels.every(isCode)) throw refuse("has another number in every row, so it is not a category");
    throw refuse(`has other text in every row, such as ${quote(levels[0])}, so it is neither numbers nor a category`);
  }
  if (!levels.every(isBoolean))
    warnings.push(...likelyTypos(levels, labels, "the effect").map((typo) => `column ${quote(column)} ${typo}`));
  return levels;
}

/** The index of a label among the levels, or −1. */
export function findLevel(levels: readonly string[], label: string): number {
  if (levels.includes(label)) return levels.indexOf(label);
  const truth = booleanOf(label) ?? ["0", "1"].indexOf(label);
  if (levels.every(isBoolean)) return levels.findIndex((level) => booleanOf(level) === truth);
  const alike = levels.filter(
    (level) => fold(level) === fold(label) || (isCode(label) && level === String(Number(label))),
  );
  return alike.length === 1 ? levels.indexOf(alike[0]) : -1;
}

/** The index of each label among the levels. Throws for a label that is none of them. */
export function codesOf(
  levels: readonly string[],
  labels: readonly string[],
  placeOf: (k: number) => string,
  remedy = "",
): number[] {
  const found = new Map(levels.map((level, k) => [level, k]));
  for (const label of labels) if (!found.has(label)) found.set(label, findLevel(levels, label));
  const codes = labels.map((label) => found.get(label) ?? -1);
  const unseen = codes.indexOf(-1);
  if (unseen >= 0) {
    const advice = `; its levels are ${list(levels.map(quote))}${didYouMean(labels[unseen], levels)}`;
    throw new InputError(
      `${placeOf(unseen)}: the fit has not seen the level ${quote(labels[unseen])}${advice}${remedy}`,
    );
  }
  return codes;
}

/** For each level but the first, 1 in the rows that have it and 0 in the others. */
export function indicators(levels: readonly string[], codes: readonly number[]): number[][] {
  return levels.slice(1).map((_, k) => codes.map((code) => Number(code === k + 1)));
}
