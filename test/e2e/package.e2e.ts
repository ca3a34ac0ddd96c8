import { hash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { attempt, INSTALL, install, run, scratch, tarball, tool } from "./projects.js";

const repository = path.join(scratch, "repository");

/** A repository with the checkout's tracked and new files as they are now, and nothing built. */
function commitWorkingTree() {
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => fs.existsSync(name))) fs.cpSync(file, path.join(repository, file));
  const git = (...args) => run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", ...args);
  git("init");
  git("add", ".");
  git("commit", "--no-gpg-sign", "--message", "Working tree");
}

test("publint accepts the tarball", () => {
  run(".", tool("publint"), "run", tarball, "--strict");
});

test("are-the-types-wrong accepts the tarball", () => {
  run(".", tool("attw"), tarball, "--profile", "esm-only", "--no-definitely-typed");
});

/** A digest of each file of an installed package. */
function installedFiles(name) {
  const folder = path.join(scratch, name, "node_modules/hullfit");
  const digest = (file) => hash("sha1", fs.readFileSync(path.join(folder, file)));
  const files = fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => fs.statSync(path.join(folder, file)).isFile());
  return Object.fromEntries(files.map((file) => [file, digest(file)]));
}

describe("the installed package", () => {
  const project = path.join(scratch, "tarball");
  const command = path.join(project, "node_modules/.bin/hullfit");
  const read = (file) => fs.readFileSync(path.join(project, file), "utf8");
  const write = (file, text) => fs.writeFileSync(path.join(project, file), text);
  const script = (text) => run(project, process.execPath, "--input-type=module", "--eval", text).trim();

  beforeAll(() => {
    install("tarball", tarball);
    write("data.csv", "x,y\n0.2,0\n0.4,1\n0.6,1\n0.8,0\n");
    write("model.lp", "Maximize\n 2 x\nSubject To\n cap: x <= 4\nEnd\n");
  });

  test("an install from git builds the same files", { timeout: 300_000 }, () => {
    commitWorkingTree();
    install("git", `git+${pathToFileURL(repository)}`);
    expect(installedFiles("git")).toEqual(installedFiles("tarball"));
    const command = path.join(scratch, "git/node_modules/.bin/hullfit");
    expect(JSON.parse(run(project, command, "fit", "data.csv", "--json")).objective).toBeCloseTo(0.5, 5);
  });

  test.each(["highs", "yalps", "interior"])("the library fits on %s", (backend) => {
    const printed = script(`
      import { fit } from "hullfit";
      import { readTable, selectData } from "hullfit/io";
      const { data } = selectData(await readTable(${JSON.stringify(read("data.csv"))}), {});
      console.log((await fit(data, { backend: "${backend}" })).objective);`);
    expect(Number(printed)).toBeCloseTo(0.5, 5);
  });

  test.each(["highs", "yalps", "interior"])("hullfit/%s solves the models of every entry point", (name) => {
    const printed = script(`
      import * as whole from "hullfit";
      import * as core from "hullfit/core";
      import * as decomposition from "hullfit/decomposition";
      import { ${name} as backend } from "hullfit/${name}";
      const model = await whole.readModel(${JSON.stringify(read("model.lp"))});
      for (const { solve } of [whole, core, decomposition]) console.log((await solve(model, { backend })).objective);`);
    expect(printed.split("\n").map(Number)).toEqual(Array(3).fill(expect.closeTo(8, 5)));
  });

  test("the command fits, draws, predicts and solves", () => {
    const json = (line) => JSON.parse(run(project, command, ...line.split(" "), "--json"));
    const { objective, fitted } = json("fit data.csv --out fit.json --plot fit.svg");
    expect(objective).toBeCloseTo(0.5, 5);
    expect(read("fit.svg")).toContain("<svg");
    expect(json("predict fit.json data.csv").predictions).toEqual(fitted);
    expect(json("solve model.lp").objective).toBe(8);
  });

  test("the command runs its files as they are, and no cached form of them", () => {
    const folder = "node_modules/hullfit/dist/cli";
    const files = fs.readdirSync(path.join(project, folder)).map((name) => `${folder}/${name}`);
    expect(files.filter((file) => !/\.(js|txt)$/.test(file))).toEqual([]);
    expect(attempt(project, command, "fti").stderr).toContain("unknown command");
    const file = files.find((name) => read(name).includes("unknown command"));
    const original = read(file);
    onTestFinished(() => write(file, original));
    write(file, original.replace("unknown command", "UNKNOWN COMMAND"));
    expect(attempt(project, command, "fti").stderr).toContain("UNKNOWN COMMAND");
  });

  test("glpk.js is absent, and asking for it says how to install it and that it is GPL", () => {
    const advice = /npm install glpk\.js.*GPL/;
    const { status, stderr } = attempt(project, command, "solve", "model.lp", "--backend", "glpk");
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(advice) });
    const printed = script(`
      import { fit, UnsupportedError } from "hullfit";
      await fit({ x: [1, 2, 3], y: [0, 1, 0] }, { backend: "glpk" })
        .catch((error) => console.log(error instanceof UnsupportedError && error.message));`);
    expect(printed).toMatch(advice);
  });

  test("Vite bundles the browser page without glpk.js", () => {
    fs.cpSync("examples/browser", path.join(project, "page"), { recursive: true });
    fs.rmSync(path.join(project, "page/vite.config.ts"));
    // The page's samples.
    fs.cpSync("examples/inventory.csv", path.join(project, "inventory.csv"));
    fs.cpSync("node_modules/pure-rand", path.join(project, "node_modules/pure-rand"), { recursive: true });
    run(project, tool("vite"), "build", "page");
    expect(read("page/dist/index.html")).toMatch(/<script type="module"[^>]*assets/);
  });

  test("hullfit/model needs no WebAssembly and no other package", () => {
    const alone = path.join(scratch, "model");
    fs.cpSync(path.join(project, "node_modules/hullfit"), path.join(alone, "node_modules/hullfit"), {
      recursive: true,
    });
    const program = `
      delete globalThis.WebAssembly;
      const { compile, Model } = await import("hullfit/model");
      const model = new Model();
      model.minimize(model.variable("x").times(3));
      console.log(compile(model).cost.join());`;
    expect(run(alone, process.execPath, "--input-type=module", "--eval", program)).toBe("3\n");
  });

  test.each([
    ["cli/THIRD-PARTY-NOTICES.txt", ["fastest-levenshtein", "fp-ts", "io-ts", "papaparse"]],
    ["THIRD-PARTY-NOTICES.txt", ["fp-ts", "highs", "io-ts"]],
    ["chunks/package.generated.js", ["highs"]],
    ["chunks/worker.generated.js", ["highs"]],
    ["standalone.js", ["@observablehq/plot", "highs", "io-ts", "linkedom", "papaparse", "yalps"]],
  ])("%s carries the licences of what is inlined, and none is the GPL", (file, names) => {
    const text = read(`node_modules/hullfit/dist/${file}`);
    for (const name of names) expect(text).toMatch(new RegExp(`===== ${name} [^=]*=====[^=]*Permission (is|to)`));
    expect(text).not.toMatch(/===== glpk|GNU GENERAL PUBLIC|glp_simplex/i);
  });

  test("`using` an open solver compiles and runs", () => {
    write(
      "using.ts",
      `import { Model, type OpenSolver, openSolver } from "hullfit";
      const model = new Model();
      model.minimize(model.variable("x", { lower: 2 }));
      using solver = openSolver(model);
      export const own: OpenSolver = { solve: solver.solve, dispose() {} };
      console.log((await solver.solve()).status);`,
    );
    const flags = "--strict --target es2022 --module nodenext --lib es2022,dom,esnext.disposable";
    run(project, tool("tsc"), "using.ts", ...flags.split(" "));
    expect(run(project, process.execPath, "using.js")).toBe("optimal\n");
  });

  test("the declarations compile without skipLibCheck, with the types of a browser or of Node", () => {
    const compile = (entries, ...flags) => {
      write("consumer.ts", entries.map((entry, k) => `export * as entry${k} from "${entry}";`).join("\n"));
      run(project, tool("tsc"), "consumer.ts", "--noEmit", "--strict", "--target", "es2022", ...flags);
    };
    const parts = ["model", "io", "core", "decomposition", "highs", "glpk", "yalps", "interior"];
    const entries = ["hullfit", ...parts.map((part) => `hullfit/${part}`)];
    compile(entries, "--module", "preserve");
    run(project, "npm", ...INSTALL, "--ignore-scripts", "fast-check@4", "@types/node@20");
    compile([...entries, "hullfit/testing"], "--module", "nodenext", "--lib", "es2022", "--types", "node");
    expect(script(`console.log(typeof (await import("hullfit/testing")).checkCertificate)`)).toBe("function");
  });
});
