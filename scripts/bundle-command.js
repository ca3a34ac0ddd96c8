// Replaces the compiled dist/cli with a bundle. Node starts far sooner from a few files than from hundreds of modules.
import { build } from "esbuild";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import v8 from "node:v8";
import { licenceNotices } from "./licence-notices.js";

/** Small and needed by nearly every run. The other packages stay outside and load on demand. */
const BUNDLED = ["fastest-levenshtein", "fp-ts", "io-ts", "papaparse"];

/** A script cannot import, so it asks the launcher to. Plots need packages that cannot be required, and stay outside. */
const importThroughLauncher = {
  name: "import-through-launcher",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: fs
        .readFileSync(path, "utf8")
        .replace('await import("./figure.js")', 'await importModule("../io/plot/figure.js")')
        .replace(/await import\((?!"\.)/g, "await importModule("),
    }));
  },
};

const { bin, dependencies, peerDependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));
const folder = pathToFileURL("dist/cli/");
const bundle = (entry, outfile, options) =>
  build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    // The ES builds of io-ts and fp-ts can be tree-shaken.
    mainFields: ["module", "main"],
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
    logLevel: "warning",
    ...options,
  });

fs.rmSync(folder, { recursive: true, force: true });
await bundle("src/cli/launch.ts", bin.hullfit);
await bundle("src/estimators/workers/hullfit-worker.ts", "dist/cli/hullfit-worker.js");
const { metafile } = await bundle("src/cli/main.ts", "dist/cli/command.js", {
  format: "cjs",
  banner: { js: "(function (require, moduleUrl, importModule) {" },
  footer: { js: "})" },
  define: { "import.meta.url": "moduleUrl" },
  plugins: [importThroughLauncher],
  metafile: true,
});
fs.writeFileSync("dist/cli/THIRD-PARTY-NOTICES.txt", licenceNotices(Object.keys(metafile.inputs)));
fs.chmodSync(bin.hullfit, 0o755);

const { outputFiles } = await bundle("src/cli/system/bytecode.ts", undefined, { write: false });
const { bytecodeUrl, compileCommand } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
// Functions are otherwise compiled when first called. Bytecode is accepted only under the flags that it was saved with.
v8.setFlagsFromString("--no-lazy");
const script = compileCommand(folder);
v8.setFlagsFromString("--lazy");
fs.writeFileSync(bytecodeUrl(folder), script.createCachedData());
