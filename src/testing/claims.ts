import { HullfitError } from "../errors.js";

/** An estimator or a certificate failed a check. The message says which, with the numbers. */
export class VerificationError extends HullfitError {
  /** "VerificationError". */
  override name = "VerificationError";
}

/** Fails on NaN too. */
export function requireAtMost(what: string, value: number, limit: number): void {
  if (!(value <= limit)) throw new VerificationError(`${what} is ${value}, above the limit of ${limit}`);
}

export function requireClose(what: string, actual: number, expected: number, allowance: number): void {
  if (!(Math.abs(actual - expected) <= allowance)) {
    throw new VerificationError(`${what} is ${actual}, but should be ${expected} to within ${allowance}`);
  }
}
