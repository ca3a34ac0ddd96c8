// The installed package in each host that docs/hosts.md names, with no configuration.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { preview } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { bowl, toCsv } from "../../bench/data-sets.js";
import { launchChromium, LOOPBACK } from "../../bench/hosts/chromium.js";
import { INSTALL, install, run, scratch, tarball, tool } from "./projects.js";

const project = path.join(scratch, "app");
const inProject = (...parts) => path.join(project, ...parts);
const FITTED = { status: "optimal", objective: expect.closeTo(1 / 9, 5) };
const WHOLE = {
  fit: FITTED.objective,
  tune: "approximate",
  plot: "<svg",
  highs: 14,
  yalps: 14,
  glpk: expect.stringMatching(/^UnsupportedError: .*npm install glpk\.js/),
};
const CANCELLED = { status: "limit", isAborted: true, hasPoint: true };
const STRICT = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const WITH_WORKERS = `${STRICT}; worker-src blob:`;
let browser;

beforeAll(async () => {
  install("app", tarball, "highs@1.15");
  // Apart, so that the app finds none of their packages, and npm does not run on their Node.
  install("tools", "webpack@5", "node@24");
  fs.cpSync("test/e2e/apps", project, { recursive: true });
  browser = await launchChromium();
});

afterAll(() => browser?.close());

function writePage(folder, script) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, "index.html"), `<!doctype html><script type="module" src="${script}"></script>`);
}

/** Each builds an app of the project into a site. */
const SITES = {
  esbuild(app, site) {
    run(project, tool("esbuild"), app, "--bundle", `--outfile=${site}/main.js`);
    writePage(site, "main.js");
  },
  webpack(app, site) {
    const options = { context: project, entry: `./${app}`, mode: "production", output: { path: site } };
    // Minifying would take most of the test's time.
    const program = `require("webpack")({ ...${JSON.stringify(options)}, optimization: { minimize: false } }, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
      console.log(stats.toString("errors-warnings"));
    })`;
    expect(run(path.join(scratch, "tools"), process.execPath, "--eval", program)).not.toContain("Critical dependency");
    writePage(site, "main.js");
  },
  Vite(app, site) {
    writePage(project, app);
    run(project, tool("vite"), "build", "--outDir", site);
  },
  "no bundler"(app, site) {
    writePage(site, "main.js");
    fs.copyFileSync(inProject("node_modules/hullfit/dist/standalone.js"), path.join(site, "hullfit.js"));
    const source = fs.readFileSync(inProject(app), "utf8").replace(/"hullfit(\/io)?"/g, '"./hullfit.js"');
    fs.writeFileSync(path.join(site, "main.js"), source);
  },
};

function buildSite(host, app) {
  const site = fs.mkdtempSync(path.join(scratch, "site-"));
  SITES[host](app, site);
  return site;
}

/** What a site's app prints in Chromium, how many workers it has by then, and whether it fetches HiGHS. */
async function visit(site, policy = STRICT) {
  const headers = policy ? { "Content-Security-Policy": policy } : {};
  const server = await preview({ root: scratch, build: { outDir: site }, preview: { ...LOOPBACK, headers } });
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => server.close()));
  const bodies = [];
  page.on("response", (response) => bodies.push(response.text().catch(() => "")));
  const printed = new Promise((resolve, reject) => {
    page.on("console", (message) => message.type() === "log" && resolve(JSON.parse(message.text())));
    page.on("pageerror", reject);
  });
  const [result] = await Promise.all([printed, page.goto(server.resolvedUrls.local[0])]);
  const workers = page.workers().length;
  const fetched = (await Promise.all(bodies)).join("\n");
  return { result, workers, hasHighs: /Highs_run/.test(fetched), hasBinary: /H4sI.{999}/.test(fetched) };
}

/** What the app prints when esbuild has bundled it for Node into a folder. */
function runBundled(format, folder, app = "whole.js") {
  const file = path.join(folder, format === "esm" ? "bundle.mjs" : "bundle.cjs");
  run(project, tool("esbuild"), app, "--bundle", "--platform=node", `--format=${format}`, `--outfile=${file}`);
  return JSON.parse(run(folder, process.execPath, file));
}

test.each(Object.keys(SITES))("a page fits, plots and solves with %s, under a strict policy", async (host) => {
  expect(await visit(buildSite(host, "whole.js"))).toMatchObject({ result: WHOLE, hasBinary: true });
});

test.each(["webpack", "Vite"])("with %s, a page that only fits does not fetch HiGHS", async (host) => {
  expect(await visit(buildSite(host, "fit-only.js"))).toMatchObject({
    result: FITTED,
    hasHighs: false,
    hasBinary: false,
  });
});

test.each(Object.keys(SITES))("a page that is not isolated cancels a search, with %s", async (host) => {
  expect((await visit(buildSite(host, "cancel.js"), WITH_WORKERS)).result).toEqual(CANCELLED);
});

test("under a policy that forbids workers, a long search runs in place", async () => {
  const site = buildSite("no bundler", "cancel.js");
  const script = path.join(site, "main.js");
  fs.writeFileSync(script, fs.readFileSync(script, "utf8").replace(/setTimeout\(\(\) => (.*)\);/, "$1;"));
  expect((await visit(site)).result).toEqual(CANCELLED);
});

test("Node cancels a search, also from a bundle", () => {
  expect(JSON.parse(run(project, process.execPath, "cancel.js"))).toEqual(CANCELLED);
  expect(runBundled("cjs", path.join(scratch, "alone"), "cancel.js")).toEqual(CANCELLED);
});

test.each(["esbuild", "webpack", "Vite"])("with %s, an app on yalps ships no other solver", async (host) => {
  const site = buildSite(host, "yalps-only.js");
  const scripts = fs.readdirSync(site, { recursive: true }).filter((file) => file.endsWith(".js"));
  const text = scripts.map((file) => fs.readFileSync(path.join(site, file), "utf8")).join("");
  expect(text).not.toMatch(/Highs_run|H4sI|glpk\.js|predictor|branch-and-price/);
  expect((await visit(site, "default-src 'self'")).result).toEqual({ objective: 14, b: 2 });
});

test("minified into one file, that app is under 100 kB gzipped", () => {
  const text = run(project, tool("esbuild"), "yalps-only.js", "--bundle", "--minify");
  expect(gzipSync(text).length).toBeLessThan(100_000);
});

test.each(["esbuild", "webpack", "Vite"])("with %s, a page runs its own copy of highs in a worker", async (host) => {
  const site = buildSite(host, "own-highs.js");
  fs.cpSync(inProject("node_modules/highs/build"), path.join(site, "highs"), { recursive: true });
  const { result, workers, hasBinary } = await visit(site, `${WITH_WORKERS} 'self'`);
  expect({ result, workers, hasBinary }).toEqual({ result: { objective: 10_000 }, workers: 1, hasBinary: false });
});

test("a policy that forbids WebAssembly gets an error that names the directive", async () => {
  const { result } = await visit(buildSite("no bundler", "whole.js"), "default-src 'self'");
  const advice = expect.stringMatching(/^UnsupportedError: .*'wasm-unsafe-eval' to script-src/);
  expect(result).toMatchObject({ fit: advice, highs: advice, yalps: 14 });
});

test.each(["esm", "cjs"])("esbuild's %s bundle for Node runs with no package beside it", (format) => {
  expect(runBundled(format, path.join(scratch, "alone"))).toEqual(WHOLE);
});

describe("on Node 24", () => {
  const node = (...args) => run(project, path.join(scratch, "tools/node_modules/.bin/node"), ...args);

  test("the library runs, and can be required", () => {
    expect(node("--version")).toMatch(/^v24\./);
    expect(JSON.parse(node("whole.js"))).toEqual(WHOLE);
    expect(node("--input-type=commonjs", "--print", 'typeof require("hullfit").fit')).toBe("function\n");
  });

  test("the command runs on the kernels' threads and in workers", () => {
    const command = "node_modules/hullfit/dist/cli/main.js";
    const json = (line, ...nodeFlags) => JSON.parse(node(...nodeFlags, command, ...line.split(" "), "--json"));
    fs.writeFileSync(inProject("large.csv"), toCsv(bowl(700, 6)));
    fs.writeFileSync(inProject("small.csv"), toCsv(bowl(60, 2)));
    expect(json("fit large.csv --threads 2").status).toBe("optimal");
    const { objective } = json("fit small.csv --method dual", "--max-old-space-size=512");
    expect(objective).toBeCloseTo(json("fit small.csv").objective, 5);
  });
});

describe("with glpk.js installed", () => {
  beforeAll(() => void run(project, "npm", ...INSTALL, "glpk.js@5"));

  test("a bundled page solves on it, or names the directive that its worker needs", async () => {
    const site = buildSite("esbuild", "whole.js");
    expect((await visit(site, "")).result).toEqual({ ...WHOLE, glpk: 14 });
    expect((await visit(site)).result.glpk).toMatch(/^UnsupportedError: .*worker-src blob:/);
  });

  test.each(["esm", "cjs"])("a bundle for Node beside it solves on it, as %s", (format) => {
    expect(runBundled(format, project)).toEqual({ ...WHOLE, glpk: 14 });
  });
});
