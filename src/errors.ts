/** The base of every error that hullfit throws on purpose. */
export class HullfitError extends Error {
  /** The name of the error's class. */
  override name = "HullfitError";
}

/** Data, options or a file that cannot be used. The message names the cause and the place. */
export class InputError extends HullfitError {
  /** "InputError". */
  override name = "InputError";
}

/** A mistake in building a model, thrown by the call that makes it. */
export class ModelError extends HullfitError {
  /** "ModelError". */
  override name = "ModelError";
}

/** A valid request that the chosen backend or method cannot serve. The message names one that can. */
export class UnsupportedError extends HullfitError {
  /** "UnsupportedError". */
  override name = "UnsupportedError";
}

/** A solver crashed or ran out of memory. The next solve starts afresh. */
export class SolverError extends HullfitError {
  /** "SolverError". */
  override name = "SolverError";
}
