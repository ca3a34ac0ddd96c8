// Plain JavaScript, because on Node 20 a worker thread does not inherit the TypeScript loader.
import { register } from "tsx/esm/api";

register();
export default (await import("./measure.ts")).measure;
