import { type Bounds, impliedBounds } from "../../model/implied-bounds.js";
import type { Problem } from "../../model/problem.js";
import { transpose } from "../../numeric/sparse.js";
import { filled } from "../../numeric/vectors.js";
import { knapsackPricer, CAPACITY_SLACK, stableSetPricer, withSetup } from "./built-in.js";
import type { Minimum, QuickPricer, Subtask } from "./pricer.js";
import { connect, emptyGraph } from "./stable-set.js";

/** A graph takes a bit for each pair of variables. */
const MOST_VERTICES = 5000;

export interface BuiltIn {
  readonly name: "knapsack" | "stable set";
  readonly pricer: QuickPricer;
}

/** Σ weights × columns ≤ capacity, over variables that are not fixed. */
interface Inequality {
  readonly columns: number[];
  readonly weights: number[];
  readonly capacity: number;
}

/**
 * A pricer of our own, if the block's integers are bounded and form a knapsack or a stable set. They may do so only
 * once a setup variable is fixed, as in Σ weight × x ≤ capacity × y, or in x₁ + x₂ ≤ y for each edge of a graph.
 */
export function recognize(region: Problem): BuiltIn | undefined {
  const setup = setupVariable(region);
  if (setup !== undefined) {
    const [off, on] = [0, 1].map((value) => {
      const [lower, upper] = [region.lower.with(setup, value), region.upper.with(setup, value)];
      return recognizeAsIs({ ...region, lower, upper });
    });
    if (off && on) return { name: on.name, pricer: withSetup(setup, off.pricer, on.pricer) };
  }
  return recognizeAsIs(region);
}

/** Of the binary variables that only loosen the rows they are in, the one that loosens them most. */
function setupVariable({ matrix, lower, upper, rowLower, rowUpper, integer }: Problem): number | undefined {
  let [best, most]: [number | undefined, number] = [undefined, 0];
  for (let j = 0; j < matrix.columnCount; j++) {
    if (!integer?.[j] || lower[j] !== 0 || upper[j] !== 1) continue;
    let room = 0;
    for (let p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) {
      const loosens = !Number.isFinite((matrix.values[p] < 0 ? rowLower : rowUpper)[matrix.rows[p]]);
      room += loosens ? Math.abs(matrix.values[p]) : -Infinity;
    }
    if (room > most) [best, most] = [j, room];
  }
  return best;
}

function recognizeAsIs(region: Problem): BuiltIn | undefined {
  const implied = impliedBounds(region);
  if (implied === "empty") return { name: "knapsack", pricer: () => ({ kind: "infeasible" }) };
  if (implied === "creeping") return undefined;
  const isCountable = (j: number): boolean =>
    region.integer?.[j] === 1 && implied.upper[j] - implied.lower[j] < 2 ** 53;
  if (!region.cost.every((_, j) => isCountable(j))) return undefined;
  const rows = bindingRows(region, implied);
  const size = region.cost.length;
  if (rows.length <= 1) {
    const weights = filled(size, 0);
    rows[0]?.columns.forEach((j, k) => (weights[j] = rows[0].weights[k]));
    return { name: "knapsack", pricer: inside(implied, knapsackPricer(weights, rows[0]?.capacity ?? 0)) };
  }
  if (size > MOST_VERTICES || !rows.every((row) => isClique(row, implied))) return undefined;
  const graph = emptyGraph(size);
  for (const { columns } of rows) columns.forEach((u, k) => columns.slice(0, k).forEach((v) => connect(graph, u, v)));
  return { name: "stable set", pricer: inside(implied, stableSetPricer(graph)) };
}

/** The sides of the rows that some point of the box breaks. */
function bindingRows({ matrix, rowLower, rowUpper }: Problem, { lower, upper }: Bounds): Inequality[] {
  const { starts, rows: columnOf, values } = transpose(matrix);
  const binding: Inequality[] = [];
  for (let row = 0; row < matrix.rowCount; row++) {
    for (const sign of [1, -1]) {
      let capacity = sign > 0 ? rowUpper[row] : -rowLower[row];
      if (capacity === Infinity) continue;
      const [columns, weights]: number[][] = [[], []];
      let most = 0;
      let size = Math.abs(capacity);
      for (let p = starts[row]; p < starts[row + 1]; p++) {
        const [j, weight] = [columnOf[p], sign * values[p]];
        if (lower[j] === upper[j]) {
          capacity -= weight * lower[j];
          size += Math.abs(weight * lower[j]);
        } else {
          columns.push(j);
          weights.push(weight);
          most += weight * (weight > 0 ? upper[j] : lower[j]);
        }
      }
      capacity += CAPACITY_SLACK * size;
      if (most > capacity) binding.push({ columns, weights, capacity });
    }
  }
  return binding;
}

/** Whether a row of binary variables lets any one of them be 1, and no two. */
function isClique({ columns, weights, capacity }: Inequality, { lower, upper }: Bounds): boolean {
  const isBinary = (j: number): boolean => lower[j] === 0 && upper[j] === 1;
  return (
    capacity > 0 &&
    columns.every((j, k) => isBinary(j) && weights[k] <= capacity && 2 * weights[k] > capacity * (1 + 1e-6))
  );
}

/** Keeps a pricer within the bounds under which it was recognized. */
function inside(implied: Bounds, pricer: QuickPricer): QuickPricer {
  const box = { lower: implied.lower.slice(), upper: implied.upper.slice() };
  return (subtask: Subtask): Minimum => {
    const { lower, upper } = subtask.box;
    for (let j = 0; j < lower.length; j++) {
      box.lower[j] = Math.max(lower[j], implied.lower[j]);
      box.upper[j] = Math.min(upper[j], implied.upper[j]);
      if (box.lower[j] > box.upper[j]) return { kind: "infeasible" };
    }
    return pricer({ ...subtask, box });
  };
}
