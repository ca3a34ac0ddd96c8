/** The base of every error that hullfit throws on purpose. */
export class HullfitError extends Error {
  override name = "HullfitError";
}

/** Data, options or a file that cannot be used. The message names the cause and the place. */
export class InputError extends HullfitError {
  override name = "InputError";
}

/** A mistake in building a model, thrown by the call that makes it. */
export class ModelError extends HullfitError {
  override name = "ModelError";
}

/** A valid request that the chosen backend or method cannot serve. The message names one that can. */
export class UnsupportedError extends HullfitError {
  override name = "UnsupportedError";
}

/** A solver crashed or ran out of memory. The next solve starts afresh. */
export class SolverError extends HullfitError {
  override name = "SolverError";
}
