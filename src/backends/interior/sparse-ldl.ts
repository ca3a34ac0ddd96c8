import { UnsupportedError } from "../../errors.js";
import type { SparseMatrix } from "../../model/sparse.js";
import { Kernel, type Workspace } from "../kernel.js";
import { binary } from "./ldl.generated.js";

/** The factor is one array, and the kernel's arrays end at 1 GB. */
const MAX_FACTOR_ENTRIES = 1.2e8;

interface LdlFunctions {
  /** Orders the nodes and finds the structure of L. Returns the number of entries that L will take. */
  analyze(size: number, starts: number, nodes: number): number;
  flops(): number;
  allocate(values: number, firstLink: number): void;
  factor(weights: number, diagonal: number): void;
  solve(vector: number): void;
}

export type LdlWorkspace = Workspace<LdlFunctions>;

export const ldlKernel = new Kernel<LdlFunctions>(binary);

/**
 * The L D Lᵀ factorization of diag(diagonal) + Σ_c weights_c a_c a_cᵀ, where a_c is column c of `terms`. Columns from
 * `firstLink` on give only their off-diagonal entries. The matrix must be positive definite or quasi-definite;
 * a row that depends on others gets the solution zero.
 */
export class SparseLdl {
  /** Write these, then call `factor`. */
  readonly weights: Float64Array;
  readonly diagonal: Float64Array;
  /** Write a right-hand side here; `solve` replaces it by the solution. */
  readonly vector: Float64Array;
  readonly entries: number;
  /** Floating-point operations in one factorization. */
  readonly flops: number;
  private readonly kernel: LdlFunctions;

  constructor(workspace: LdlWorkspace, terms: SparseMatrix, firstLink: number) {
    const { call } = workspace;
    const size = terms.rowCount;
    this.kernel = call;
    this.entries = call.analyze(size, workspace.copyInts(terms.starts), workspace.copyInts(terms.rows));
    this.flops = call.flops();
    if (this.entries > MAX_FACTOR_ENTRIES) {
      throw new UnsupportedError(
        `the interior backend would need a factor of ${this.entries} entries, above its limit of ${MAX_FACTOR_ENTRIES}; ` +
          "use the highs backend or a smaller problem",
      );
    }
    call.allocate(workspace.copyFloats(terms.values), firstLink);
    const [weights, diagonal, vector] = [terms.columnCount, size, size].map((length) => call.floats(length));
    this.weights = workspace.floats(weights, terms.columnCount);
    this.diagonal = workspace.floats(diagonal, size);
    this.vector = workspace.floats(vector, size);
  }

  factor(): void {
    this.kernel.factor(this.weights.byteOffset, this.diagonal.byteOffset);
  }

  solve(): void {
    this.kernel.solve(this.vector.byteOffset);
  }
}
