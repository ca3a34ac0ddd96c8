/**
 * The GLPK backend.
 *
 * @module glpk
 */
export { glpk } from "../backends/adapters/glpk.js";
