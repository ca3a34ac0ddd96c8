import { interiorKernel } from "../src/backends/adapters/interior/newton.js";
import { MatrixBuilder, type SparseMatrix } from "../src/numeric/sparse.js";
import { SparseLdl } from "../test/backends/adapters/interior/sparse-ldl.js";

const REPEATS = 20;

/** The edges of a grid with `side` nodes along each of its dimensions. */
function gridEdges(side: number, dimension: number): SparseMatrix {
  const size = side ** dimension;
  const edges = new MatrixBuilder(size);
  for (let node = 0; node < size; node++) {
    for (let stride = 1; stride < size; stride *= side) {
      if (Math.floor(node / stride) % side === side - 1) continue;
      edges.add(node, 1);
      edges.add(node + stride, -1);
      edges.endColumn();
    }
  }
  return edges.build();
}

function oneClique(size: number): SparseMatrix {
  const clique = new MatrixBuilder(size);
  for (let node = 0; node < size; node++) clique.add(node, 1);
  clique.endColumn();
  return clique.build();
}

/** Rows of: matrix, entries of L, milliseconds, GFlop/s. The time includes assembling the matrix. */
export async function timeFactorizations(): Promise<string[][]> {
  const matrices = {
    "dense, 1,000 × 1,000": oneClique(1000),
    "grid, 25³": gridEdges(25, 3),
    "grid, 200²": gridEdges(200, 2),
  };
  const rows: string[][] = [];
  for (const [name, terms] of Object.entries(matrices)) {
    await interiorKernel.use(
      async (workspace) => {
        const ldl = await SparseLdl.prepare(workspace, terms, terms.columnCount);
        ldl.weights.fill(1);
        ldl.diagonal.fill(1);
        const times = Float64Array.from({ length: REPEATS }, () => {
          const started = performance.now();
          ldl.factor();
          return performance.now() - started;
        });
        const median = times.sort()[REPEATS >> 1];
        rows.push([name, ldl.entries.toLocaleString("en"), median.toFixed(1), (ldl.flops / median / 1e6).toFixed(1)]);
      },
      { isLarge: true, threads: 1 },
    );
  }
  return rows;
}
