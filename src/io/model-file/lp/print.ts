import type { Problem } from "../../../model/problem.js";
import { forEachEntry, transpose } from "../../../numeric/sparse.js";
import type { Listing } from "../listing.js";
import { printNumber } from "../numbers.js";

const LINE_WIDTH = 100;

export function* lpLines(listing: Listing): Generator<string> {
  const { problem, columns, conditions, sets, semicontinuous } = listing;
  yield problem.sense === "maximize" ? "Maximize" : "Minimize";
  yield* wrap(["obj:", ...objectiveTerms(problem, columns)]);
  yield "Subject To";
  yield* constraintLines(listing);
  const bounds = columns.flatMap((name, j) => boundLines(name, problem.lower[j], problem.upper[j]));
  if (bounds.length > 0) yield* ["Bounds", ...bounds];
  const switches = new Set(Array.from(conditions.values(), ({ column }) => column));
  const list = (heading: string, isMember: (column: number) => unknown): string[] => {
    const members = columns.filter((_, j) => isMember(j));
    return members.length > 0 ? [heading, ...wrap(members)] : [];
  };
  yield* list("General", (j) => problem.integer?.[j] && !switches.has(j));
  yield* list("Binary", (j) => switches.has(j));
  yield* list("Semi-continuous", (j) => semicontinuous.has(j));
  if (sets.length > 0) yield "SOS";
  for (const { name, type, columns: members } of sets) {
    yield* wrap([`${name}: S${type}::`, ...members.map((j, k) => `${columns[j]}:${k + 1}`)]);
  }
  yield "End";
}

function signed(value: number): string {
  return `${value < 0 ? "-" : "+"} ${Math.abs(value)}`;
}

/** Every variable is listed, at no cost if need be, so that a reader finds them all and in order. */
function objectiveTerms({ cost, hessian }: Problem, columns: readonly string[]): string[] {
  const terms = columns.map((name, j) => `${signed(cost[j])} ${name}`);
  if (hessian) {
    terms.push("+ [");
    forEachEntry(hessian, (i, j, value) => {
      if (i === j) terms.push(`${signed(value)} ${columns[j]} ^ 2`);
      else if (i > j) terms.push(`${signed(2 * value)} ${columns[j]} * ${columns[i]}`);
    });
    terms.push("] / 2");
  }
  return terms;
}

function* constraintLines({ problem, columns, rows, claim, conditions, quadratics }: Listing): Generator<string> {
  const { starts, rows: indices, values } = transpose(problem.matrix);
  for (const [i, name] of rows.entries()) {
    const terms: string[] = [];
    for (let p = starts[i]; p < starts[i + 1]; p++) terms.push(`${signed(values[p])} ${columns[indices[p]]}`);
    const products = (quadratics.get(i) ?? []).map(
      ([j, k, value]) => `${signed(value)} ${columns[j]} ${j === k ? "^ 2" : `* ${columns[k]}`}`,
    );
    const all = products.length > 0 ? [...terms, "+ [", ...products, "]"] : terms;
    if (all.length === 0) all.push(`0 ${columns[0]}`);
    const condition = conditions.get(i);
    if (condition) all.unshift(`${columns[condition.column]} = ${condition.value} ->`);
    const row = (label: string, side: string): Generator<string> => wrap([`${label}:`, ...all, side]);
    const [lower, upper] = [problem.rowLower[i], problem.rowUpper[i]];
    if (lower === upper) yield* row(name, `= ${lower}`);
    else if (lower === -Infinity) yield* row(name, `<= ${printNumber(upper)}`);
    else if (upper === Infinity) yield* row(name, `>= ${lower}`);
    else {
      // No way of writing a range is known to every reader.
      yield* row(claim(`${name}_lo`), `>= ${lower}`);
      yield* row(claim(`${name}_up`), `<= ${upper}`);
    }
  }
}

function boundLines(name: string, lower: number, upper: number): string[] {
  if (lower === upper) return [` ${name} = ${lower}`];
  if (upper < Infinity) return [` ${lower === -Infinity ? "-inf" : lower} <= ${name} <= ${upper}`];
  if (lower === -Infinity) return [` ${name} free`];
  return lower === 0 ? [] : [` ${name} >= ${lower}`];
}

function* wrap(pieces: readonly string[]): Generator<string> {
  let line = "";
  for (const piece of pieces) {
    if (line && line.length + piece.length >= LINE_WIDTH) {
      yield line;
      line = "  ";
    }
    line += ` ${piece}`;
  }
  yield line;
}
