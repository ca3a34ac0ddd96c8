/**
 * The HiGHS backend, embedded or from a copy of your own.
 *
 * @module highs
 */
export { highs } from "../backends/adapters/highs/index.js";
export { highsFrom } from "../backends/adapters/highs/own-copy.js";
export { highsVersion } from "../backends/adapters/highs/version.generated.js";
