// Makes the bundles that the package ships, each with the licences of the packages that it inlines.
import { build } from "esbuild";
import fs from "node:fs";
import path from "node:path";
import { rolldown } from "rolldown";
import { licenceNotices } from "./licence-notices.js";

const { bin, exports, dependencies, peerDependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));
/** Never inlined: glpk.js is under the GPL. */
const PEERS = Object.keys(peerDependencies);
const HIGHS = "node_modules/highs";
const WORKER = "src/numeric/threads/hullfit-worker.ts";

/**
 * Node starts far sooner from a few files than from hundreds of modules. Rolldown leaves a module with the entry point
 * that loads it anyway, where esbuild would split off a chunk for every set of dynamic imports that use it. Packages that
 * are not `inlined` load on demand. Each of the `groups` is one chunk, with all that it imports and no earlier one has.
 */
async function bundleChunks({ inlined, dir, chunkFileNames, groups = [], notices = [], ...options }) {
  const outside = [...Object.keys(dependencies).filter((name) => !inlined.includes(name)), ...PEERS];
  const bundle = await rolldown({
    external: (id) => outside.some((name) => id === name || id.startsWith(`${name}/`)),
    // The ES builds of io-ts and fp-ts can be tree-shaken.
    resolve: { mainFields: ["module", "main"] },
    transform: { target: "es2023" },
    ...options,
  });
  fs.rmSync(path.dirname(path.join(dir, chunkFileNames)), { recursive: true, force: true });
  const { output } = await bundle.write({
    dir,
    chunkFileNames,
    codeSplitting: { groups: groups.map(([name, test], k) => ({ name, test, priority: groups.length - k })) },
    minifyInternalExports: false,
    comments: { jsdoc: false },
  });
  const sources = [...output.flatMap(({ moduleIds }) => moduleIds), ...notices];
  fs.writeFileSync(`${dir}/THIRD-PARTY-NOTICES.txt`, licenceNotices(sources));
}

/** The entry points, which share their chunks and so their classes. */
async function bundleLibrary() {
  const entries = Object.values(exports).map((entry) => entry.default.replace(/^\.\/dist\/|\.js$/g, ""));
  await bundleChunks({
    input: {
      ...Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
      "chunks/hullfit-worker": WORKER,
    },
    platform: "neutral",
    // Needed by every call, and slow to load as published.
    inlined: ["fp-ts", "io-ts"],
    dir: "dist",
    chunkFileNames: "chunks/[name].js",
    notices: [HIGHS],
  });
  const { version } = JSON.parse(fs.readFileSync(`${HIGHS}/package.json`, "utf8"));
  fs.writeFileSync(`dist/chunks/hullfit-highs-${version}.wasm`, fs.readFileSync(`${HIGHS}/build/highs.wasm`));
}

/** The command has chunks of its own, which inline more and hold only what it uses. It shares the library's HiGHS. */
async function bundleCommand() {
  const shareHighs = (id) =>
    /\/(package|binary|worker)\.generated\.js$/.test(id)
      ? { id: `../chunks/${path.basename(id)}`, external: "absolute" }
      : null;
  await bundleChunks({
    input: { main: "src/cli/main.ts", "hullfit-worker": WORKER },
    platform: "node",
    // No chunk may import main.js, which runs the command as it loads.
    preserveEntrySignatures: "strict",
    plugins: [{ name: "share-highs", resolveId: shareHighs }],
    inlined: ["fastest-levenshtein", "fp-ts", "io-ts", "papaparse"],
    dir: "dist/cli",
    chunkFileNames: "[name].js",
    // Each file costs most of a millisecond, and a plain fit would load a hundred.
    groups: [
      ["command", /(cli.command|arguments.verb|system.\w+-file|system.watch|decode-text)\.ts$/],
      ["engine", /(interior.index|backends.registry|open-session|piecewise|decomp.loop.[\w-]+)\.ts$/],
      ["fit", /cli.fit.run\.ts$/],
      ["rays", /(rays.index|first-order.master)\.ts$/],
    ],
  });
  fs.chmodSync(bin.hullfit, 0o755);
}

/** `hullfit` and `hullfit/io` in one file, for a page without a bundler. */
async function bundleStandalone() {
  const { metafile, outputFiles } = await build({
    bundle: true,
    format: "esm",
    metafile: true,
    logLevel: "warning",
    stdin: { contents: 'export * from "./index.js"; export * from "./io/index.js";', resolveDir: "dist" },
    target: "es2023",
    minify: true,
    legalComments: "none",
    // Chunks import each other for the sake of their order, which nothing in them depends on.
    logOverride: { "ignored-bare-import": "silent" },
    external: PEERS,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const notices = licenceNotices([
    ...Object.keys(inputs),
    ...["fp-ts", "highs", "io-ts"].map((name) => `node_modules/${name}`),
  ]);
  const licences = `${fs.readFileSync("LICENSE", "utf8")}\n${notices}`.replaceAll("*/", "* /");
  fs.writeFileSync("dist/standalone.js", `${outputFiles[0].text}/*! hullfit\n\n${licences}*/\n`);
}

await bundleLibrary();
await bundleCommand();
await bundleStandalone();
