import { describe, expect, it } from "vitest";
import { interiorKernel } from "../../../../src/backends/adapters/interior/newton.js";
import { MatrixBuilder } from "../../../../src/numeric/sparse.js";
import { dot, maxNorm } from "../../../../src/numeric/vectors.js";
import { SparseLdl } from "./sparse-ldl.js";

const range = (count) => Array.from({ length: count }, (_, i) => i);
/** A fixed scatter of numbers in [0, 1). */
const scatter = (a, b = 0) => (Math.abs(Math.sin(12.9898 * a + 78.233 * b + 1)) * 43758.5453) % 1;
/** A term is a list of [node, value]. */
const term = (nodes, seed) => [...new Set(nodes)].map((node) => [node, scatter(node, seed) + 0.5]);
const sparseTerms = (size, count) =>
  range(count).map((c) =>
    term(
      range(3).map((k) => Math.floor(size * scatter(c, k))),
      c,
    ),
  );

function withLdl(size, terms, links, work) {
  const builder = new MatrixBuilder(size);
  for (const entries of [...terms, ...links]) {
    for (const [node, value] of entries) builder.add(node, value);
    builder.endColumn();
  }
  return interiorKernel.use(async (workspace) =>
    work(await SparseLdl.prepare(workspace, builder.build(), terms.length)),
  );
}

function denseMatrix({ diagonal, terms, links }, weights) {
  const matrix = diagonal.map((entry, i) => diagonal.map((_, j) => (i === j ? entry : 0)));
  [...terms, ...links].forEach((entries, c) => {
    for (const [i, a] of entries) {
      for (const [j, b] of entries) if (i !== j || c < terms.length) matrix[i][j] += weights[c] * a * b;
    }
  });
  return matrix;
}

/** Gauss–Jordan elimination with partial pivoting. */
function denseSolve(matrix, rhs) {
  const rows = matrix.map((row, i) => [...row, rhs[i]]);
  for (let k = 0; k < rows.length; k++) {
    for (let i = k + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    for (const row of rows) {
      const factor = row === rows[k] ? 0 : row[k] / rows[k][k];
      for (let j = k; factor !== 0 && j < row.length; j++) row[j] -= factor * rows[k][j];
    }
  }
  return rows.map((row, k) => row.at(-1) / row[k]);
}

/** Factors twice with different weights, as an interior-point method does, and checks each solution. */
function forEachSolution(system, check) {
  const { diagonal, terms, links } = system;
  return withLdl(diagonal.length, terms, links, (ldl) => {
    for (const round of [1, 2]) {
      ldl.weights.set(range(ldl.weights.length).map((c) => 0.5 + scatter(c, round)));
      ldl.diagonal.set(diagonal);
      const matrix = denseMatrix(system, ldl.weights);
      const planted = diagonal.map((_, i) => scatter(i, -round) - 0.5);
      const rhs = matrix.map((row) => dot(row, planted));
      ldl.vector.set(rhs);
      ldl.factor();
      ldl.solve();
      check(matrix, rhs, [...ldl.vector]);
    }
  });
}

const definite = (size, terms) => ({ diagonal: range(size).map(() => 1), terms, links: [] });
const SYSTEMS = {
  "a sparse positive definite matrix": (size) => definite(size, sparseTerms(size, size)),
  "a full matrix, which is one wide supernode": (size) =>
    definite(
      size,
      range(2).map((c) => term(range(size), c)),
    ),
  "a matrix with dense nodes": (size) =>
    definite(
      size,
      range(size).map((i) => term([i, 0, size >> 1], i)),
    ),
  "a quasi-definite matrix": (size) => {
    const rows = Math.ceil(size / 2);
    const linksOf = (k) => range(3).map((p) => term([rows + k, Math.floor(rows * scatter(k, p))], p));
    return {
      diagonal: range(size).map((i) => (i < rows ? 0.1 : -0.1)),
      terms: sparseTerms(rows, rows),
      links: range(size - rows).flatMap(linksOf),
    };
  },
};

describe.each([0, 1, 2, 3, 4, 5, 9, 31, 97, 130, 250])("of size %d", (size) => {
  it.each(Object.keys(SYSTEMS))("agrees with dense elimination on %s", (name) =>
    forEachSolution(SYSTEMS[name](size), (matrix, rhs, solution) => {
      expect(solution).toHaveLength(size);
      expect(maxNorm(denseSolve(matrix, rhs).map((value, i) => value - solution[i]))).toBeLessThan(1e-9);
    }),
  );

  it("solves consistent equations with repeated and empty rows", () => {
    const half = size >> 1;
    const independent = [...range(half).map((i) => term([i], i)), ...sparseTerms(half, half)];
    const terms = independent.map((entries) => [...entries, ...entries.map(([node, value]) => [half + node, value])]);
    return forEachSolution({ diagonal: range(size).map(() => 0), terms, links: [] }, (matrix, rhs, solution) => {
      expect(matrix.every((row, i) => Math.abs(dot(row, solution) - rhs[i]) < 1e-9)).toBe(true);
    });
  });
});

it("orders a grid with less than half the fill of a band", async () => {
  const side = 80;
  const edges = range(side ** 2).flatMap((node) => [
    ...(node % side > 0 ? [term([node - 1, node], 0)] : []),
    ...(node >= side ? [term([node - side, node], 0)] : []),
  ]);
  expect(await withLdl(side ** 2, edges, [], (ldl) => ldl.entries)).toBeLessThan(side ** 3 / 2);
});

it("keeps the unknown of a row that has its rank from a later node alone", () => {
  // Two rows are equal but for a node that is joined to many, and so is eliminated last.
  const size = 6;
  const links = [
    [
      [size, 1],
      [0, 1],
    ],
    [
      [size, 1],
      [1, -1],
    ],
    ...range(size - 2).map((k) => [
      [size, 1],
      [k + 2, 1],
    ]),
  ];
  const terms = [
    [0, 1],
    [2, 3, 4, 5],
  ].map((nodes) => nodes.map((node) => [node, 1]));
  const system = { diagonal: [1e-20, 1e-20, 1, 1, 1, 1, -1], terms, links };
  const matrix = denseMatrix(system, Array(2 + links.length).fill(1));
  const rhs = matrix.map((row) => dot(row, [1, 2, 3, 4, 5, 6, 7]));
  return withLdl(size + 1, system.terms, links, (ldl) => {
    ldl.weights.fill(1);
    ldl.diagonal.set(system.diagonal);
    ldl.factor();
    let solution = rhs.map(() => 0);
    for (let round = 0; round < 6; round++) {
      ldl.vector.set(rhs.map((entry, i) => entry - dot(matrix[i], solution)));
      ldl.solve();
      solution = solution.map((value, i) => value + ldl.vector[i]);
    }
    expect(solution).toEqual([1, 2, 3, 4, 5, 6, 7].map((value) => expect.closeTo(value, 6)));
  });
});
