import { UnsupportedError } from "../../../errors.js";
import type { Clock } from "../../../numeric/clock.js";
import type { Workspace } from "../../../numeric/kernel.js";
import type { SparseMatrix } from "../../../numeric/sparse.js";

/** The factor is one array, and the kernel's arrays end at 1 GB. */
const MAX_FACTOR_ENTRIES = 1.2e8;

/**
 * The L D Lᵀ factorization of diag(diagonal) + Σ_c weights_c a_c a_cᵀ, for sparse terms a_c. The matrix must be
 * positive definite or quasi-definite; a row that depends on others gets the solution zero.
 */
export interface LdlFunctions {
  startOrdering(size: number, starts: number, nodes: number): void;
  /** Works for a fraction of a second. Returns 1 until all nodes are ordered. */
  continueOrdering(): 0 | 1;
  /** Finds the structure of L. Returns the number of entries that it will take. */
  analyze(): number;
  /** Floating-point operations in one factorization. */
  flops(): number;
  allocate(values: number, firstLink: number): void;
  startFactor(weights: number, diagonal: number): void;
  /** Works for a fraction of a second. Returns 1 until the factorization is complete. */
  continueFactor(): 0 | 1;
  /** Replaces a right-hand side by the solution. */
  solve(vector: number): void;
}

/**
 * Readies the kernel for these terms. Those from `firstLink` on give only off-diagonal entries. Returns L's size, or
 * undefined if the clock stopped it.
 */
export async function prepareLdl(
  workspace: Workspace<LdlFunctions>,
  terms: SparseMatrix,
  firstLink: number,
  clock: Clock,
): Promise<number | undefined> {
  const { call } = workspace;
  call.startOrdering(terms.rowCount, workspace.copyInts(terms.starts), workspace.copyInts(terms.rows));
  while (call.continueOrdering()) if (await clock.shouldStop()) return undefined;
  const entries = call.analyze();
  if (entries > MAX_FACTOR_ENTRIES) {
    throw new UnsupportedError(
      `the interior backend would need a factor of ${entries} entries, above its limit of ${MAX_FACTOR_ENTRIES}; ` +
        "use the highs backend or a smaller problem",
    );
  }
  await clock.pause();
  call.allocate(workspace.copyFloats(terms.values), firstLink);
  return entries;
}
