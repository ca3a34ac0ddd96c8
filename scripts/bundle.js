// Makes the two bundles that the package ships, each with the licences of the packages that it inlines.
import { build } from "esbuild";
import fs from "node:fs";
import { licenceNotices } from "./licence-notices.js";

const { bin, dependencies, peerDependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));
/** Never inlined: glpk.js is under the GPL. */
const PEERS = Object.keys(peerDependencies);
const COMMON = { bundle: true, format: "esm", metafile: true, logLevel: "warning" };

/** Node starts far sooner from a few files than from hundreds of modules. */
async function bundleCommand() {
  // Small and needed by nearly every run. The other packages stay outside and load on demand.
  const inlined = ["fastest-levenshtein", "fp-ts", "io-ts", "papaparse"];
  const shareHighs = ({ onResolve }) =>
    onResolve({ filter: /\/package\.generated\.js$/ }, () => ({
      path: "../backends/adapters/highs/package.generated.js",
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
    external: PEERS,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const notices = licenceNotices([...Object.keys(inputs), "node_modules/highs"]);
  const licences = `${fs.readFileSync("LICENSE", "utf8")}\n${notices}`.replaceAll("*/", "* /");
  fs.writeFileSync("dist/standalone.js", `${outputFiles[0].text}/*! hullfit\n\n${licences}*/\n`);
}

await bundleCommand();
await bundleStandalone();
