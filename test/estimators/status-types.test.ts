// Programs that know only the exact estimator must compile as they are, and the others must face "approximate".
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const PRELUDE = `
  import { type ApproximateOptions, type Fit, fit, type FitOptions, type FitStatus } from "hullfit";
  import type { FitSummary, SummarizedFit } from "hullfit";
  import { loadFit, saveFit } from "hullfit/io";
  declare const data: { x: number[]; y: number[] };
  import type { EstimatorOptions, Extended, FittedFunction, FittedTerm, FunctionData, LossName, TermShape } from "hullfit";
  import { fitTable, plotFit, scoreTable, selectData, type Table, writeRows } from "hullfit/io";
  import { checkCertificate, type Estimator, estimatorInvariants } from "hullfit/testing";
  declare const table: Table;
  const losses: Record<LossName, string> = { lad: "", ls: "", quantile: "", expectile: "", huber: "" };
  const shapes: Record<TermShape, string> = {
    increasing: "", decreasing: "", convex: "", concave: "",
    "convex-increasing": "", "convex-decreasing": "", "concave-increasing": "", "concave-decreasing": "",
  };
  declare function exact(status: "optimal" | "limit" | "failure"): void;
`;

const ACCEPTED = {
  "a plain call": `exact((await fit(data)).status); exact((await fit(data, { maxSlope: "auto" })).status);`,
  "a variable of type FitOptions": `declare const options: FitOptions | undefined;
    exact((await fit(data, options)).status); exact((await fit(data, { ...options, loss: "ls" })).status);`,
  "the named types": `declare const all: [Fit, FitSummary, SummarizedFit]; for (const one of all) exact(one.status);`,
  "types derived from the functions": `declare const made: Awaited<ReturnType<typeof fit>>; exact(made.status);
    declare const loaded: ReturnType<typeof loadFit>; exact(loaded.status);
    declare const args: Parameters<typeof fit>; exact((await fit(...args)).status);`,
  "a loaded fit": `exact(loadFit(saveFit(await fit(data))).status); for (const one of [""].map(loadFit)) exact(one.status);`,
  "lists of all losses and shapes, indexed by a fit": `declare const named: [Fit, Fit<FitStatus>, SummarizedFit];
    const selected = selectData(table, { terms: { a: "convex" } });
    const made = [await fit(data), await fit(data, { tune: true, terms: selected.terms }), loadFit(""), await fitTable(table, selected)];
    declare const derived: [Awaited<ReturnType<typeof fitTable>>, Awaited<ReturnType<typeof fit>>];
    for (const f of [...made, ...named, ...derived]) [losses[f.loss], shapes[f.terms![0].shape], f.terms?.map((term) => shapes[term.shape])];
    declare const parts: [FitSummary<FitStatus>, FittedFunction, FunctionData, FittedTerm];
    [losses[parts[0].loss], shapes[parts[1].terms![0].shape], shapes[parts[2].terms![0].shape], shapes[parts[3].shape]];`,
  "such a list, indexed by options": `declare const all: [EstimatorOptions, FitOptions, ApproximateOptions];
    for (const { loss = "lad", terms } of all) [losses[loss], typeof terms === "string" && shapes[terms]];
    const own: Estimator = (rows, options) => (losses[options.loss ?? "lad"], fit(rows, options));
    estimatorInvariants(own, { losses: ["lad"], references: { fit } });`,
  "the extended names, without an annotation": `const f = await fit({ x: data.x, y: [true, false] }, { loss: "logistic" });
    exact(f.status); f.loss === "logistic"; saveFit(f); scoreTable(f, table); await plotFit(f, data);
    checkCertificate(data, { loss: "logistic" }, f);
    (await fit(data, { tune: true, terms: "smooth" })).terms?.[0].shape === "smooth";
    const selected = selectData(table, { terms: { a: "smooth" }, exposure: "years" });
    writeRows(await fitTable(table, selected, { loss: "poisson", tune: true }), table, selected);
    estimatorInvariants(fit, { losses: ["logistic", "poisson"], references: { fit } });
    const any: SummarizedFit<FitStatus, Extended>[] = [f, await fit(data), loadFit<FitStatus, Extended>("")];`,
  "saving any fit": `declare const options: ApproximateOptions; saveFit(await fit(data, options));`,
};

const REJECTED = {
  "a tuned fit": `exact((await fit(data, { tune: true })).status);`,
  "a variable that asks for few planes": `const options = { planes: 3, gap: 0.1 }; exact((await fit(data, options)).status);`,
  "a variable of type ApproximateOptions": `declare const options: ApproximateOptions; exact((await fit(data, options)).status);`,
  "any loaded fit": `exact(loadFit<FitStatus>("").status);`,
};

const fileOf = (name) => path.resolve(`${name}.mts`);
const sources = new Map(
  Object.entries({ ...ACCEPTED, ...REJECTED, logistic: `losses[(await fit(data, { loss: "logistic" })).loss];` }).map(
    ([name, text]) => [fileOf(name), text],
  ),
);
const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [] };
const host = ts.createCompilerHost(options);
host.readFile = (file) => (sources.has(file) ? PRELUDE + sources.get(file) : ts.sys.readFile(file));
const program = ts.createProgram([...sources.keys()], options, host);

const faultsOf = (name) =>
  program
    .getSemanticDiagnostics(program.getSourceFile(fileOf(name)))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));

test.each(Object.keys(ACCEPTED))("compiles: %s", (name) => {
  expect(faultsOf(name)).toEqual([]);
});

test("a logistic fit cannot index a list of the five losses", () => {
  expect(faultsOf("logistic")).toEqual([expect.stringContaining('"logistic"')]);
});

test.each(Object.keys(REJECTED))('must handle "approximate": %s', (name) => {
  expect(faultsOf(name)).toEqual([expect.stringContaining('"approximate"')]);
});
