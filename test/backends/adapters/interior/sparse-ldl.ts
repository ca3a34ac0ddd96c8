import { type LdlFunctions, prepareLdl } from "../../../../src/backends/adapters/interior/sparse-ldl.js";
import { Clock } from "../../../../src/numeric/clock.js";
import type { Workspace } from "../../../../src/numeric/kernel.js";
import type { SparseMatrix } from "../../../../src/numeric/sparse.js";

/** The factorization kernel by itself, with views of its inputs. */
export class SparseLdl {
  readonly weights: Float64Array;
  readonly diagonal: Float64Array;
  readonly vector: Float64Array;
  readonly flops: number;

  static async prepare(workspace: Workspace<LdlFunctions>, terms: SparseMatrix, firstLink: number): Promise<SparseLdl> {
    return new SparseLdl(workspace, terms, (await prepareLdl(workspace, terms, firstLink, new Clock({}))) ?? 0);
  }

  private constructor(
    private readonly workspace: Workspace<LdlFunctions>,
    terms: SparseMatrix,
    readonly entries: number,
  ) {
    this.flops = workspace.call.flops();
    const lengths = [terms.columnCount, terms.rowCount, terms.rowCount];
    const addresses = lengths.map((length) => workspace.call.floats(length));
    [this.weights, this.diagonal, this.vector] = addresses.map((address, k) => workspace.floats(address, lengths[k]));
  }

  factor(): void {
    this.workspace.call.startFactor(this.weights.byteOffset, this.diagonal.byteOffset);
    while (this.workspace.call.continueFactor());
  }

  solve(): void {
    this.workspace.call.solve(this.vector.byteOffset);
  }
}
