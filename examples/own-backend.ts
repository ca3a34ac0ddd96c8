// A whole backend: Terlaky's criss-cross method for small LPs, on a dense tableau.
// It knows only x ≥ 0, and gives no duals. hullfit restates other bounds, finds the duals, and verifies every answer.
import {
  assertOptimal,
  type Backend,
  Model,
  type Outcome,
  type Problem,
  relation,
  type Settings,
  solve,
} from "hullfit";
import { backendConformance } from "hullfit/testing";

const ZERO = 1e-9;
const PIVOTS_PER_DIMENSION = 20;

/** One row [a, b] for each inequality a · x ≤ b, and a last one [c, 0] to minimize c · x. */
function tableauOf({ sense, cost, matrix, rowLower, rowUpper }: Problem): number[][] {
  const dense = Array.from(rowLower, () => new Array<number>(cost.length).fill(0));
  cost.forEach((_, j) => {
    for (let p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) dense[matrix.rows[p]][j] = matrix.values[p];
  });
  const rows = dense.flatMap((row, i) => [[...row, rowUpper[i]], [...row, rowLower[i]].map((value) => -value)]);
  const objective = Array.from(cost, (value) => (sense === "minimize" ? value : -value));
  return [...rows.filter((row) => row[cost.length] < Infinity), [...objective, 0]];
}

/** Exchanges the basic variable of a row with the nonbasic one of a column. */
function pivot(tableau: number[][], row: number, column: number): void {
  const entry = tableau[row][column];
  const scaled = tableau[row].map((value, j) => (j === column ? 1 : value) / entry);
  tableau.forEach((line, i) => {
    tableau[i] = i === row ? scaled : line.map((value, j) => (j === column ? 0 : value) - line[column] * scaled[j]);
  });
}

/** The position of the variable with the least index, among those that qualify. */
function least(variables: number[], qualifies: (position: number) => boolean): number {
  return variables.indexOf(Math.min(...variables.filter((_, position) => qualifies(position))));
}

function crissCross(problem: Problem, { timeLimit = Infinity, signal }: Settings): Outcome {
  const deadline = performance.now() + 1000 * timeLimit;
  const tableau = tableauOf(problem);
  const [rows, columns] = [tableau.length - 1, problem.cost.length];
  // The problem's variables come first, and then one slack for each row.
  const nonbasic = [...problem.cost.keys()];
  const basic = Array.from({ length: rows }, (_, i) => columns + i);

  for (let count = 0; count < PIVOTS_PER_DIMENSION * (rows + columns); count++) {
    if (signal?.aborted || performance.now() > deadline) return { status: "limit" };
    let row = least(basic, (i) => tableau[i][columns] < -ZERO);
    let column = least(nonbasic, (j) => tableau[rows][j] < -ZERO);
    if (row < 0 && column < 0) {
      return { status: "optimal", values: problem.cost.map((_, j) => tableau[basic.indexOf(j)]?.[columns] ?? 0) };
    }
    if (column < 0 || basic[row] < nonbasic[column]) column = least(nonbasic, (j) => tableau[row][j] < -ZERO);
    else row = least(basic, (i) => tableau[i][column] > ZERO);
    if (row < 0 || column < 0) break;
    pivot(tableau, row, column);
    [basic[row], nonbasic[column]] = [nonbasic[column], basic[row]];
  }
  // There is no optimum, or rounding hid it. hullfit finds out which, by other LPs on this same backend.
  return { status: "undecided" };
}

const backend: Backend = {
  name: "criss-cross",
  capabilities: { integers: false, quadratic: false, bounds: false, duals: false, algorithms: [], maxCells: 1e5 },
  solve: async (problem, settings) => crissCross(problem, settings),
};

const model = new Model();
const [chairs, tables] = model.variables("make", [["chairs", "tables"]], { lower: 0 });
const carpentry = model.constrain(relation`${chairs} + 2 ${tables} <= 40`);
model.constrain(relation`2 ${chairs} + ${tables} <= 50`);
model.maximize(chairs.times(30).plus(tables.times(50)));

const result = await solve(model, { backend });
assertOptimal(result);
console.log(
  `profit ${result.objective.toFixed(0)}; an hour of carpentry is worth ${result.dual(carpentry).toFixed(2)}`,
);

// In a project, give each check to the test runner: it(name, check).
for (const { check } of backendConformance(backend, { runs: 20 })) await check();
console.log("The backend conforms.");
