import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";

/** A folder of src may import the layers before its own, and no others. */
const LAYERS = [
  ["numeric", "schema"],
  ["model"],
  ["backends"],
  ["rows"],
  ["decomp", "planning"],
  ["estimators"],
  ["io", "testing"],
  ["cli"],
];

/** The same order within src/estimators, except that the parts on one level may import each other. */
const ESTIMATOR_LEVELS = [
  ["problem", "proof"],
  ["function"],
  ["planes"],
  ["result"],
  ["methods"],
  ["exact-fit"],
  ["tuning", "frontier", "interval", "confounding"],
  ["groups"],
  ["fit"],
];

function estimatorRule(part, level) {
  const layer = LAYERS.findIndex((folders) => folders.includes("estimators"));
  const above = ESTIMATOR_LEVELS.slice(level + 1).flat();
  const pattern = {
    regex: `^(\\.\\.?/)+(${above.join("|")})(/|\\.js)`,
    message: `src/estimators/${part} may import only the parts of src/estimators below it.`,
  };
  return { ...importRule("estimators", layer, pattern), files: [`src/estimators/${part}{.ts,/**}`] };
}

function importRule(folder, layer, ...others) {
  const forbidden = LAYERS.slice(layer)
    .flat()
    .filter((other) => other !== folder);
  const patterns = [
    ...others,
    {
      regex: `^(\\.\\./)+(${[...forbidden.map((other) => `${other}/`), "index\\.js"].join("|")})`,
      message: `src/${folder} may import only the layers below it.`,
    },
  ];
  if (folder !== "cli") {
    patterns.push({
      regex: `^(node:|(${builtinModules.join("|")})$)`,
      allowTypeImports: true,
      message: "Only src/cli may depend on Node.",
    });
  }
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  globalIgnores(["**/dist", "site", "**/*.generated.ts"]),
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    // An empty interface gives a name to the type that follows from a declaration.
    rules: { "@typescript-eslint/no-empty-object-type": ["error", { allowInterfaces: "with-single-extends" }] },
  },
  {
    files: ["src/**"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    // `arguments` lets a function refuse extra arguments without declaring any.
    rules: { "prefer-rest-params": "off" },
  },
  {
    files: ["{src,kernels,examples,bench}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  LAYERS.flatMap((folders, layer) => folders.map((folder) => importRule(folder, layer))),
  ESTIMATOR_LEVELS.flatMap((parts, level) => parts.map((part) => estimatorRule(part, level))),
);
