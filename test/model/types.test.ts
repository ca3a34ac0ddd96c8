// What the compiler tells a user, from the built declarations.
import path from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";

const PRELUDE = `
import { assertOptimal, dot, expr, Model, quadForm, relation, sensitivity, solve, violations } from "hullfit";
const model = new Model();
const keys = ["a", "b"];
const x = model.variables("x", [keys]);
const y = model.variable("y");
const result = await solve(model);
assertOptimal(result);`;

const SLIPS = [
  ['model.constraints("c", [keys], (k) => x.at(k).plus(1));', /'Expression' is not.*the rule to return a comparison/],
  ['model.constraints("c", [keys], (k) => { x.at(k).le(1); });', /'void' is not.*the rule to return a comparison/],
  ['model.constraints("c", keys, () => null);', /brackets around each axis/],
  ['model.variables("z", ["a", "b"]);', /brackets around each axis/],
  ['model.variables("z", 3);', /brackets around each axis/],
  ["model.constrain(expr`${y} + 1`);", /one comparison, such as/],
  ["model.constrain([y.le(1), y.ge(0)]);", /one comparison, such as/],
  ["model.minimize(x);", /one expression, such as/],
  ["model.maximize(y.le(1));", /one expression, such as/],
  ["result.value(x);", /family.map\(result.value\)/],
  ["result.dual(y.le(1));", /what model.constrain returns/],
  ['x.records("value");', /length: 2/],
  ['expr`${y} + ${"1"}`;', /'string' is not assignable/],
];

const RIGHT = [
  'const rows: { key: string; amount: number }[] = x.map(result.value).records("key", "amount");',
  'const arcs: { to: "b"; day: number; name: string }[] = model.variables("f", [[["a", "b"]], 2]).map(String).records("from", "to", "day", "name");',
  'const loose: { to: string; amount: number }[] = model.variables("f", [[keys]]).map(result.value).records("from", "to", "amount");',
  "const ranged = await sensitivity(model); assertOptimal(ranged); ranged.costRange(y);",
  "const parts = await solve(model, { decompose: true }); assertOptimal(parts); parts.value(y) + parts.rounds;",
  'const other = await solve(model); if (other.status === "infeasible") model.listConstraints().map(other.farkas); if (other.status === "unbounded") x.map(other.ray);',
  'const stubs: import("hullfit").Result[] = [{ status: "infeasible" }, { status: "unbounded" }, await solve(model)];',
  "model.minimize(quadForm(x, [[1, 0], [0, 1]]).plus(dot({ a: 1, b: 2 }, x))); model.constrain(relation`${y} <= ${2}`);",
  "violations(model, result); violations(model, new Map([[y, 1]])); violations(model, [[y, 1]]); violations(model, { y: 1 });",
];

const file = path.resolve("test/model/user.mts");
const lines = [...PRELUDE.split("\n"), ...SLIPS.map(([line]) => line), ...RIGHT];
const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [] };
const host = ts.createCompilerHost(options);
const { readFile } = host;
host.readFile = (name) => (path.resolve(name) === file ? lines.join("\n") : readFile(name));
const program = ts.createProgram([file], options, host);
const source = program.getSourceFile(file);
const errorsOf = (line) =>
  program
    .getSemanticDiagnostics(source)
    .filter(({ start }) => lines[source.getLineAndCharacterOfPosition(start).line] === line)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));

it.each(SLIPS)("%s names the slip", (line, message) => expect(errorsOf(line).join()).toMatch(message));

it.each([...PRELUDE.trim().split("\n"), ...RIGHT])("%s compiles", (line) => expect(errorsOf(line)).toEqual([]));
