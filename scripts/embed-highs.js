// Turns the highs package into one module that needs no file and nothing of Node's. As published, its loader imports
// node:module and looks for highs.wasm beside itself, so most bundles either fail to build or fail to run.
import { transform } from "esbuild";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { licenceNotices } from "./licence-notices.js";

const TARGET = "src/backends/adapters/highs/package.generated.ts";
const [loaderFile, binaryFile] = ["highs", "highs/runtime"].map((name) => fileURLToPath(import.meta.resolve(name)));

// With this variable a constant, the branches for Node are dead code.
const loader = fs.readFileSync(loaderFile, "utf8").replace(/var ENVIRONMENT_IS_NODE=[^;]*;/, "");
const { code } = await transform(loader, {
  define: { ENVIRONMENT_IS_NODE: "false", "import.meta.url": '""' },
  minify: true,
});
if (/"node:|\b(import|require)\(/.test(code)) throw new Error("the loader of highs has changed, and still needs Node");

const binary = gzipSync(fs.readFileSync(binaryFile), { level: 9 }).toString("base64");
fs.writeFileSync(
  TARGET,
  `// @ts-nocheck\n/*! ${licenceNotices([loaderFile])}*/\n${code}export const gzippedBinary: string = "${binary}";\n`,
);
