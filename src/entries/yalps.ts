/**
 * The YALPS backend.
 *
 * @module yalps
 */
export { yalps } from "../backends/adapters/yalps.js";
