// The public API, read from the built declarations. Every name here is a promise to users.
import ts from "typescript";
import { expect, test } from "vitest";
import { manifest } from "./cli/command.js";

const entries = Object.entries(manifest.exports).map(([name, { types }]) => ({ name, types }));
const program = ts.createProgram(
  entries.map(({ types }) => types),
  { module: ts.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const NAMED_TYPE = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias;

const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const everyExport = new Set(entries.flatMap(({ types }) => exportsOf(types)).map(original));

function isOurs({ declarations: [declaration] }) {
  const file = declaration.getSourceFile();
  return !program.isSourceFileDefaultLibrary(file) && !program.isSourceFileFromExternalLibrary(file);
}

function typesMentioned(node) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (!symbol) return node.getChildren().flatMap(typesMentioned);
  return [original(symbol)].filter((type) => type.flags & NAMED_TYPE && isOurs(type));
}

test("the public names are those on record", async () => {
  const lines = entries.flatMap(({ name, types }) =>
    exportsOf(types)
      .map((symbol) => `${name.replace(".", manifest.name)} ${symbol.name}\n`)
      .sort(),
  );
  await expect(lines.join("")).toMatchFileSnapshot("fixtures/public-exports.txt");
});

test("every type that a public signature mentions is exported", () => {
  const mentioned = [...everyExport].flatMap(({ declarations }) => declarations.flatMap(typesMentioned));
  // The types of options and fits are exported as narrower ones of the same names.
  const published = program.getSourceFiles().find(({ fileName }) => fileName.endsWith("estimators/published.d.ts"));
  const narrowed = new Set(exportsOf(published.fileName).map(({ name }) => name));
  expect(mentioned.map(({ name }) => name)).toContain("FitOptions");
  expect(
    mentioned.filter((type) => !everyExport.has(type) && !narrowed.has(type.name)).map(({ name }) => name),
  ).toEqual([]);
});

test("every error class is exported as a value", async () => {
  const exported = { ...(await import("hullfit")), ...(await import("hullfit/testing")) };
  expect(exported).toMatchObject({ ...(await import("../src/errors.js")), VerificationError: expect.any(Function) });
});
