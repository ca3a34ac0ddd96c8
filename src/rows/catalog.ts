import type { Catalog } from "../backends/catalog.js";

/** The catalog with row generation, which is loaded when a model first needs it. */
export function withRowGeneration(catalog: Catalog): Catalog {
  return {
    ...catalog,
    generateRows: async (...task) => (await import("./generate-rows.js")).generateRows(catalog, ...task),
  };
}
