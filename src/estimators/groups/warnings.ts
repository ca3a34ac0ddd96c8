import { listLevels } from "../problem/levels.js";

/** Numbers outside quotes, in which the same warning differs from level to level. */
const FIGURES = /("(?:[^"\\]|\\.)*")|\d[\d.,]*/g;

/** Each kind of warning once, with the figures of the first level that has it, and the names of the others. */
export function mergeWarnings(
  column: string,
  parts: readonly { readonly level: string; readonly warnings: readonly string[] }[],
): string[] {
  const kinds = new Map<string, { texts: Set<string>; levels: string[] }>();
  for (const { level, warnings } of parts) {
    for (const text of warnings) {
      const key = text.replace(FIGURES, "$1");
      const kind = kinds.get(key) ?? { texts: new Set(), levels: [] };
      kind.texts.add(text);
      kind.levels.push(level);
      kinds.set(key, kind);
    }
  }
  return Array.from(kinds.values(), ({ texts, levels }) => {
    const [text] = texts;
    if (texts.size === 1 && levels.length === parts.length && levels.length > 1)
      return `in every level of ${column}: ${text}`;
    const named = texts.size === 1 ? levels : levels.slice(0, 1);
    const others = texts.size === 1 ? "" : ` (and likewise for ${listLevels(levels.slice(1))})`;
    return `where ${column} is ${listLevels(named)}${others}: ${text}`;
  });
}
