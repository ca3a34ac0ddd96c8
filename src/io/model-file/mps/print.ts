import type { Problem } from "../../../model/problem.js";
import { forEachEntry } from "../../../numeric/sparse.js";
import type { Listing } from "../listing.js";
import { printNumber } from "../numbers.js";
import { isNumericField } from "./cards.js";

const OBJECTIVE = "Obj";

export function* mpsLines(listing: Listing): Generator<string> {
  const { problem, columns, rows, claim, conditions, sets, semicontinuous, quadratics } = listing;
  const { sense, lower, upper, rowLower, rowUpper, integer, hessian } = problem;
  const forms = rows.map((_, i) => rowForm(rowLower[i], rowUpper[i]));
  yield "NAME";
  if (sense === "maximize") yield* ["OBJSENSE", "    MAX"];
  yield* ["ROWS", card("N", OBJECTIVE), ...forms.map(({ type }, i) => card(type, rows[i])), "COLUMNS"];
  yield* columnCards(problem, columns, rows);
  yield "RHS";
  yield* forms.flatMap(({ side }, i) => (side === 0 ? [] : [card("", "RHS_V", rows[i], side)]));
  yield* section(
    "RANGES",
    forms.flatMap(({ range }, i) => (range ? [card("", "RANGE", rows[i], range)] : [])),
  );
  yield* section(
    "BOUNDS",
    columns.flatMap((name, j) =>
      semicontinuous.has(j)
        ? semicontinuousCards(name, lower[j], upper[j])
        : boundCards(name, lower[j], upper[j], integer?.[j] === 1),
    ),
  );
  yield* section(
    "SOS",
    sets.flatMap(({ name, type, columns: members }) => [
      // With a number for a name, the heading would read as a member and its weight.
      card(`S${type}`, isNumericField(name) ? claim(`_${name}`) : name),
      ...members.map((j, k) => card("", columns[j], String(k + 1))),
    ]),
  );
  const triangle: string[] = [];
  if (hessian) forEachEntry(hessian, (i, j, value) => i >= j && triangle.push(card("", columns[j], columns[i], value)));
  yield* section("QUADOBJ", triangle);
  for (const [row, terms] of quadratics) {
    const entry = (i: number, j: number, value: number): string => card("", columns[i], columns[j], value);
    const cards = terms.flatMap(([i, j, value]) =>
      i === j ? entry(i, i, value) : [entry(i, j, value / 2), entry(j, i, value / 2)],
    );
    yield* section(`QCMATRIX   ${rows[row]}`, cards);
  }
  yield* section(
    "INDICATORS",
    Array.from(conditions, ([row, { column, value }]) => card("IF", rows[row], columns[column], value)),
  );
  yield "ENDATA";
}

/** Short names and numbers fall in the columns of the fixed format. */
function card(type: string, owner: string, name = "", value?: number): string {
  return ` ${type.padEnd(2)} ${owner.padEnd(8)}  ${name.padEnd(8)}  ${value === undefined ? "" : printNumber(value)}`.trimEnd();
}

function section(heading: string, cards: readonly string[]): string[] {
  return cards.length > 0 ? [heading, ...cards] : [];
}

function rowForm(lower: number, upper: number): { type: string; side: number; range?: number } {
  if (lower === upper) return { type: "E", side: lower };
  const range = upper - lower < Infinity ? upper - lower : undefined;
  // The other side is found by adding the range, whose rounding would swamp the smaller of the two.
  return Math.abs(lower) < Math.abs(upper) ? { type: "G", side: lower, range } : { type: "L", side: upper, range };
}

function* columnCards(
  { cost, matrix, integer }: Problem,
  columns: readonly string[],
  rows: readonly string[],
): Generator<string> {
  const { starts, values } = matrix;
  const marker = (kind: string): string => `${card("", "MARKER", "'MARKER'").padEnd(39)}'${kind}'`;
  for (const [j, name] of columns.entries()) {
    if (integer?.[j] && !integer[j - 1]) yield marker("INTORG");
    if (cost[j] !== 0 || starts[j] === starts[j + 1]) yield card("", name, OBJECTIVE, cost[j]);
    for (let p = starts[j]; p < starts[j + 1]; p++) yield card("", name, rows[matrix.rows[p]], values[p]);
    if (integer?.[j] && !integer[j + 1]) yield marker("INTEND");
  }
}

function semicontinuousCards(name: string, lower: number, upper: number): string[] {
  return [
    lower === -Infinity ? card("MI", "BOUND", name) : card("LO", "BOUND", name, lower),
    card("SC", "BOUND", name, upper),
  ];
}

/** Readers differ on the bounds of an integer that has none, so its upper one is always stated. */
function boundCards(name: string, lower: number, upper: number, isInteger: boolean): string[] {
  const bound = (type: string, value?: number): string => card(type, "BOUND", name, value);
  if (lower === upper) return [bound("FX", lower)];
  if (lower === -Infinity && upper === Infinity) return [bound("FR")];
  const cards = lower === 0 ? [] : [lower === -Infinity ? bound("MI") : bound("LO", lower)];
  if (upper < Infinity) cards.push(bound("UP", upper));
  else if (isInteger) cards.push(bound("PL"));
  return cards;
}
