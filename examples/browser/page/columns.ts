// The preview: a line for each column, with its first values and its role.
import type { Direction, Extended, TermShape } from "hullfit";
import type { ColumnPreview, Roles } from "hullfit/io";
import { create, find, part, wrappable } from "./dom.js";
import { count } from "./format.js";

const SHOWN_CELLS = 4;

type Role = "y" | "x" | "term" | "linear" | "category" | "by" | "weights" | "exposure";

/** The entries of a column's list. Each names its roles, with spaces between them. */
const FOR_NUMBERS = ["none", "y", "x", "term", "linear", "category", "by", "weights", "exposure", "x weights"];
const POSSIBLE_ROLES: Record<ColumnPreview["content"], readonly string[]> = {
  number: FOR_NUMBERS,
  identifier: FOR_NUMBERS,
  date: ["none", "x", "term", "linear", "by"],
  time: ["none", "x", "term", "linear"],
  category: ["none", "linear", "by"],
  empty: ["none"],
};

interface Line {
  readonly column: ColumnPreview;
  readonly role: HTMLSelectElement;
  readonly log: HTMLInputElement;
  readonly direction: HTMLSelectElement;
  readonly curve: HTMLSelectElement;
}

export interface Choices {
  readonly roles: Roles<Extended>;
  readonly monotone?: Readonly<Record<string, Direction>>;
}

let lines: Line[] = [];

const has = ({ role }: Line, wanted: Role): boolean => role.value.split(" ").includes(wanted);

/** Says what a fit would stumble over, before it does. */
function noteMissing(): void {
  const lacking = lines.filter(({ column, role }) => column.missing && role.value !== "none");
  const counts = lacking.map(({ column }) => `${column.name} lacks ${count(column.missing ?? 0, "value")}`);
  part("#missing").textContent = counts.length > 0 ? `Some rows are incomplete: ${counts.join(", ")}.` : "";
}

/** Leaves one column at most in each role that takes one, and offers only the settings that apply to each role. */
function tidy(changed?: Line): void {
  const single = (["y", "weights", "exposure", "by"] as const).find((role) => changed && has(changed, role));
  for (const line of lines) {
    const { column, role, log, direction, curve } = line;
    if (line !== changed && single && has(line, single)) role.value = has(line, "x") ? "x" : "none";
    role.closest("tr")?.setAttribute("data-role", role.value);
    log.disabled =
      ["none", "category", "by", "weights", "exposure"].includes(role.value) ||
      !POSSIBLE_ROLES[column.content].includes("y");
    direction.disabled = !has(line, "x");
    direction.hidden = has(line, "term");
    curve.hidden = !direction.hidden;
  }
  // The model's shape is that of the predictors together.
  const hasCurvesAlone = lines.some((line) => has(line, "term")) && !lines.some((line) => has(line, "x"));
  find("#model [name=shape]", HTMLSelectElement).disabled = hasCurvesAlone;
  noteMissing();
}

function addLine(column: ColumnPreview, { roles, monotone = {} }: Choices): Line {
  const { name, content, cells, missing } = column;
  const row = document.importNode(find("#column-line", HTMLTemplateElement).content, true);
  part(".name", row).append(...wrappable(name));
  part(".content", row).textContent = content;
  part(".missing", row).textContent = missing && content !== "empty" ? `${missing.toLocaleString("en")} missing` : "";
  part(".values", row).append(...cells.slice(0, SHOWN_CELLS).map((cell) => create("span", cell || "–")));
  const role = find(".role select", HTMLSelectElement, row);
  const log = find(".log input", HTMLInputElement, row);
  const direction = find(".direction select", HTMLSelectElement, row);
  const curve = find(".curve", HTMLSelectElement, row);
  for (const control of [role, log, direction, curve]) control.ariaLabel += ` ${name}`;

  const possible = [...POSSIBLE_ROLES[content], ...(column.isYesOrNo ? ["y"] : [])];
  for (const option of [...role.options]) if (!possible.some((value) => value === option.value)) option.remove();
  const { terms = {} } = roles;
  const names = { ...roles, term: Object.keys(terms) };
  const plays = (entry: string): boolean => entry.split(" ").every((one) => [names[one as Role]].flat().includes(name));
  role.value = possible.findLast(plays) ?? "none";
  log.checked = roles.log?.includes(name) ?? false;
  direction.value = Object.hasOwn(monotone, name) ? monotone[name] : "";
  if (Object.hasOwn(terms, name)) curve.value = terms[name];
  const line = { column, role, log, direction, curve };
  role.addEventListener("change", () => tidy(line));
  part("#columns tbody").append(row);
  return line;
}

/** A last column of yes and no, or else the last of numbers, is fitted to the other numbers or, if there are none, to the dates. */
function defaultChoices(columns: readonly ColumnPreview[]): Choices {
  const named = (wanted: string): string[] =>
    columns.filter(({ content }) => content === wanted).map(({ name }) => name);
  const numbers = named("number");
  const last = columns.at(-1);
  const y = last?.isYesOrNo ? last.name : numbers.pop();
  return { roles: { y, x: numbers.length > 0 ? numbers : named("date") } };
}

/** Earlier choices hold as long as their response is still there. */
export function showColumns(columns: readonly ColumnPreview[], earlier?: Choices): void {
  const choices = earlier && columns.some(({ name }) => name === earlier.roles.y) ? earlier : defaultChoices(columns);
  part("#columns tbody").replaceChildren();
  lines = columns.map((column) => addLine(column, choices));
  tidy();
}

export function chosenColumns(): Choices {
  const named = (chosen: readonly Line[]): string[] => chosen.map(({ column }) => column.name);
  const having = (wanted: Role): string[] => named(lines.filter((line) => has(line, wanted)));
  const log = named(lines.filter(({ log }) => log.checked && !log.disabled));
  const directions = lines
    .filter(({ direction }) => direction.value && !direction.disabled)
    .map(({ column, direction }) => [column.name, direction.value as Direction] as const);
  const terms = lines
    .filter((line) => has(line, "term"))
    .map(({ column, curve }) => [column.name, curve.value as TermShape] as const);
  return {
    roles: {
      y: having("y").at(0),
      x: having("x"),
      terms: Object.fromEntries(terms),
      linear: having("linear"),
      category: having("category"),
      weights: having("weights").at(0),
      exposure: having("exposure").at(0),
      by: having("by").at(0),
      log,
    },
    monotone: directions.length > 0 ? Object.fromEntries(directions) : undefined,
  };
}
