/**
 * The interior-point backend, which is hullfit's own.
 *
 * @module interior
 */
export { interior } from "../backends/adapters/interior/index.js";
