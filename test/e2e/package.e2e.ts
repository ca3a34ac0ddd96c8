import { spawnSync } from "node:child_process";
import { hash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "hullfit-package-"));
const repository = path.join(scratch, "repository");
const tool = (name) => path.resolve("node_modules/.bin", name);
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];
// `npm run` passes the checkout's folders and tools on to its children, and a user has none of them.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name))),
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(path.delimiter),
};
let tarball;

const attempt = (cwd, command, ...args) => spawnSync(command, args, { cwd, env, encoding: "utf8" });

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = attempt(cwd, command, ...args);
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A repository with the checkout's tracked and new files as they are now, and nothing built. */
function commitWorkingTree() {
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => fs.existsSync(name))) fs.cpSync(file, path.join(repository, file));
  const git = (...args) => run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", ...args);
  git("init");
  git("add", ".");
  git("commit", "--no-gpg-sign", "--message", "Working tree");
}

beforeAll(() => {
  commitWorkingTree();
  run(".", "npm", "pack", "--ignore-scripts", "--pack-destination", scratch);
  tarball = path.join(
    scratch,
    fs.readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  );
});

afterAll(() => fs.rmSync(scratch, { recursive: true }));

test("publint accepts the tarball", () => {
  run(".", tool("publint"), "run", tarball, "--strict");
});

test("are-the-types-wrong accepts the tarball", () => {
  run(".", tool("attw"), tarball, "--profile", "esm-only", "--no-definitely-typed");
});

function install(name, specifier) {
  const project = path.join(scratch, name);
  fs.mkdirSync(project);
  fs.writeFileSync(path.join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run(project, "npm", ...INSTALL, specifier);
}

/** A digest of each file of an installed package. Bytecode differs from build to build. */
function installedFiles(name) {
  const folder = path.join(scratch, name, "node_modules/hullfit");
  const digest = (file) => (file.endsWith(".cache") ? "" : hash("sha1", fs.readFileSync(path.join(folder, file))));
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

  test("the command fits, draws, predicts and solves", () => {
    const json = (line) => JSON.parse(run(project, command, ...line.split(" "), "--json"));
    const { objective, fitted } = json("fit data.csv --out fit.json --plot fit.svg");
    expect(objective).toBeCloseTo(0.5, 5);
    expect(read("fit.svg")).toContain("<svg");
    expect(json("predict fit.json data.csv").predictions).toEqual(fitted);
    expect(json("solve model.lp").objective).toBe(8);
  });

  test("the command runs without its bytecode, as under another version of Node", () => {
    const folder = path.join(project, "node_modules/hullfit/dist/cli");
    const [bytecode] = fs.readdirSync(folder).filter((name) => name.endsWith(".cache"));
    fs.renameSync(path.join(folder, bytecode), path.join(scratch, bytecode));
    onTestFinished(() => fs.renameSync(path.join(scratch, bytecode), path.join(folder, bytecode)));
    expect(JSON.parse(run(project, command, "solve", "model.lp", "--json")).objective).toBe(8);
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
    expect(fs.readdirSync(path.join(project, "page/dist/assets")).join()).toMatch(/highs[^,]*\.wasm/);
  });

  test("hullfit/model needs no WebAssembly and no other package, and no layer above its own", () => {
    const alone = path.join(scratch, "model");
    for (const part of ["package.json", "dist/model", "dist/numeric", "dist/schema", "dist/errors.js"]) {
      const inside = path.join("node_modules/hullfit", part);
      fs.cpSync(path.join(project, inside), path.join(alone, inside), { recursive: true });
    }
    const program = `
      delete globalThis.WebAssembly;
      const { compile, Model } = await import("hullfit/model");
      const model = new Model();
      model.minimize(model.variable("x").times(3));
      console.log(compile(model).cost.join());`;
    expect(run(alone, process.execPath, "--input-type=module", "--eval", program)).toBe("3\n");
  });

  test("the command's bundle carries the licences of what it inlines", () => {
    const notices = read("node_modules/hullfit/dist/cli/THIRD-PARTY-NOTICES.txt");
    for (const name of ["fastest-levenshtein", "fp-ts", "io-ts", "papaparse"]) {
      expect(notices).toMatch(new RegExp(`===== ${name} [^=]*=====[^=]*Permission is hereby granted`));
    }
  });

  test("the declarations compile without skipLibCheck, with the types of a browser or of Node", () => {
    const compile = (entries, ...flags) => {
      write("consumer.ts", entries.map((entry, k) => `export * as entry${k} from "${entry}";`).join("\n"));
      run(project, tool("tsc"), "consumer.ts", "--noEmit", "--strict", "--target", "es2022", ...flags);
    };
    const entries = ["hullfit", "hullfit/model", "hullfit/io"];
    compile(entries, "--module", "preserve");
    run(project, "npm", ...INSTALL, "--ignore-scripts", "fast-check@4", "@types/node@20");
    compile([...entries, "hullfit/testing"], "--module", "nodenext", "--lib", "es2022", "--types", "node");
    expect(script(`console.log(typeof (await import("hullfit/testing")).checkCertificate)`)).toBe("function");
  });
});
