// A sudoku by allDifferent. Asking for every solution shows that it has just one.
import { allDifferent, Model, solutions } from "hullfit";

const clues = [
  "8........",
  "..36.....",
  ".7..9.2..",
  ".5...7...",
  "....457..",
  "...1...3.",
  "..1....68",
  "..85...1.",
  ".9....4..",
];

const model = new Model();
const cell = model.variables("cell", [9, 9], { type: "integer", lower: 1, upper: 9 });
for (const [[row, column], variable] of cell.entries()) {
  if (clues[row][column] !== ".") variable.fix(Number(clues[row][column]));
}
model.constraints("row", [9], (row) => allDifferent(cell.select(row, null)));
model.constraints("column", [9], (column) => allDifferent(cell.select(null, column)));
model.constraints("box", [3, 3], (down, across) =>
  allDifferent([0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => cell.at(3 * down + i, 3 * across + j)))),
);

const list = solutions(model);
for await (const { value } of list) {
  for (const row of clues.keys()) console.log(cell.select(row, null).map(value).values().join(" "));
}
console.log(`the list of solutions is ${list.status}`);
