// Replaces the compiled dist/cli with a bundle. Node starts far sooner from a few files than from hundreds of modules.
import { build } from "esbuild";
import fs from "node:fs";
import { licenceNotices } from "./licence-notices.js";

/** Small and needed by nearly every run. The other packages stay outside and load on demand. */
const BUNDLED = ["fastest-levenshtein", "fp-ts", "io-ts", "papaparse"];

const { bin, dependencies, peerDependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));

fs.rmSync("dist/cli", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/cli/main.ts"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // The ES builds of io-ts and fp-ts can be tree-shaken.
  mainFields: ["module", "main"],
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
  metafile: true,
  logLevel: "warning",
});
fs.writeFileSync("dist/cli/THIRD-PARTY-NOTICES.txt", licenceNotices(Object.keys(metafile.inputs)));
fs.chmodSync(bin.hullfit, 0o755);
