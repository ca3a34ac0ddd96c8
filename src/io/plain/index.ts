export type { PlainModel, PlainResult } from "./formats.js";
export { fromPlainModel } from "./read-model.js";
export { fromPlainResult } from "./read-result.js";
export { toPlainModel } from "./write-model.js";
export { toPlainResult } from "./write-result.js";
