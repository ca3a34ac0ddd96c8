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
const COMMON = { bundle: true, format: "esm", metafile: true, logLevel: "warning" };

/**
 * The entry points, which share their chunks and so their classes. Node starts far sooner from a few files than from
 * hundreds of modules. Rolldown leaves a module with the entry point that loads it anyway, where esbuild would split off
 * a chunk for every set of dynamic imports that use it.
 */
async function bundleLibrary() {
  // Needed by every call, and slow to load as published.
  const inlined = ["fp-ts", "io-ts"];
  const outside = [...Object.keys(dependencies).filter((name) => !inlined.includes(name)), ...PEERS];
  const entries = Object.values(exports).map((entry) => entry.default.replace(/^\.\/dist\/|\.js$/g, ""));
  const bundle = await rolldown({
    input: {
      ...Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
      "chunks/hullfit-worker": "src/numeric/threads/hullfit-worker.ts",
    },
    external: (id) => outside.some((name) => id === name || id.startsWith(`${name}/`)),
    platform: "neutral",
    resolve: { mainFields: ["module", "main"] },
    transform: { target: "es2023" },
  });
  fs.rmSync("dist/chunks", { recursive: true, force: true });
  const { output } = await bundle.write({
    dir: "dist",
    chunkFileNames: "chunks/[name].js",
    minifyInternalExports: false,
    comments: { jsdoc: false },
  });
  fs.writeFileSync(
    "dist/THIRD-PARTY-NOTICES.txt",
    licenceNotices([...output.flatMap(({ moduleIds }) => moduleIds), HIGHS]),
  );
  const { version } = JSON.parse(fs.readFileSync(`${HIGHS}/package.json`, "utf8"));
  fs.writeFileSync(`dist/chunks/hullfit-highs-${version}.wasm`, fs.readFileSync(`${HIGHS}/build/highs.wasm`));
}

/** The command has chunks of its own, which inline more and hold only what it uses. */
async function bundleCommand() {
  // Small and needed by nearly every run. The other packages stay outside and load on demand.
  const inlined = ["fastest-levenshtein", "fp-ts", "io-ts", "papaparse"];
  const shareHighs = ({ onResolve }) =>
    onResolve({ filter: /\/(package|binary|worker)\.generated\.js$/ }, (found) => ({
      path: `../chunks/${path.basename(found.path)}`,
      external: true,
    }));
  fs.rmSync("dist/cli", { recursive: true, force: true });
  const { metafile } = await build({
    ...COMMON,
    entryPoints: ["src/cli/main.ts", "src/numeric/threads/hullfit-worker.ts"],
    entryNames: "[name]",
    outdir: "dist/cli",
    splitting: true,
    platform: "node",
    target: "node20",
    // The ES builds of io-ts and fp-ts can be tree-shaken.
    mainFields: ["module", "main"],
    external: [...Object.keys(dependencies).filter((name) => !inlined.includes(name)), ...PEERS],
    plugins: [{ name: "share-highs", setup: shareHighs }],
  });
  fs.writeFileSync("dist/cli/THIRD-PARTY-NOTICES.txt", licenceNotices(Object.keys(metafile.inputs)));
  fs.chmodSync(bin.hullfit, 0o755);
}

/** `hullfit` and `hullfit/io` in one file, for a page without a bundler. */
async function bundleStandalone() {
  const { metafile, outputFiles } = await build({
    ...COMMON,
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
