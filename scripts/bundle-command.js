// Replaces the compiled dist/cli with a bundle. Node starts far sooner from a few files than from hundreds of modules.
import { build } from "esbuild";
import fs from "node:fs";

/** Small and needed by nearly every run. The other packages stay outside and load on demand. */
const BUNDLED = ["fastest-levenshtein", "fp-ts", "io-ts", "papaparse"];

const { bin, dependencies, peerDependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));

fs.rmSync("dist/cli", { recursive: true, force: true });
await build({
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
  logLevel: "warning",
});
fs.chmodSync(bin.hullfit, 0o755);
