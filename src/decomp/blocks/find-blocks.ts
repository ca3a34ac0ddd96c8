import { compile } from "../../model/compile.js";
import { layoutOf } from "../../model/layout.js";
import type { Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { refuseQuadratics } from "../../model/quadratic-rows.js";
import { type SparseMatrix, transpose } from "../../numeric/sparse.js";
import { total } from "../../numeric/vectors.js";
import { refuseSecond } from "../../schema/calls.js";
import { hasUnitEntries, lengthOf, linkingRowChoices, sharedColumnChoices } from "./borders.js";
import { groupBy } from "./identical.js";
import { type BlockStructure, blockStructure, patternOf } from "./structure.js";

/*
 * Structure detection in the manner of GCG. It takes a model, and gives a block for each constraint. It sorts the
 * constraints into kinds by name and form, tries each choice of kinds as the linking ones, and then the longest rows
 * and the longest columns. The best structure has most of the entries in blocks of similar size.
 */

/** A structure that scores less is not worth solving along. Two equal blocks with half of the entries score 1/4. */
const LEAST_SCORE = 0.2;
/** What a less plain way of guessing finds must be better by this factor. */
const MARGIN = 1.1;
/** The search ends when it has visited this many entries of the matrix. */
const MOST_WORK = 2e8;
/** A copy of a shared variable counts as so many linking entries: it brings a row of its own into the master. */
const COPY_ENTRIES = 2;

interface Candidate {
  /** The rows of each block. */
  readonly blocks: readonly (readonly number[])[];
  readonly score: number;
}

/**
 * Looks for a block structure, and annotates the model's constraints with it in place of any that they had. Blocks are
 * labelled 1, 2, …. If it finds none, every constraint is a linking one and `blocks` is empty.
 */
export function findBlocks(model: Model): BlockStructure {
  refuseSecond("findBlocks", arguments);
  const compiled = compile(model);
  refuseQuadratics(compiled, layoutOf(model, compiled), "Decomposition needs linear constraints");
  const problem = patternOf(compiled);
  const constraints = model.listConstraints();
  const names = constraints.map(({ name }) => name);
  const byRow = transpose(problem.matrix);
  const ways = linkingRowChoices(problem, byRow, names);
  let best: Candidate = { blocks: [], score: 0 };
  let work = 0;
  for (const shared of sharedColumnChoices(problem)) {
    for (const choices of ways) {
      let toBeat = Math.max(LEAST_SCORE, MARGIN * best.score);
      for (const linking of choices) {
        if ((work += byRow.values.length) > MOST_WORK) break;
        const candidate = judge(problem, byRow, componentsOf(byRow, names.length, linking, shared), shared);
        if (candidate.score > toBeat) [best, toBeat] = [candidate, candidate.score];
      }
    }
  }
  for (const constraint of constraints) model.setBlock(constraint, undefined);
  best.blocks.forEach((rows, k) => rows.forEach((row) => model.setBlock(constraints[row], k + 1)));
  return blockStructure(model);
}

/** The first `rowCount` rows but for the linking ones, grouped by the unshared columns that connect them. */
function componentsOf(byRow: SparseMatrix, rowCount: number, linking: number[], shared: number[]): number[][] {
  const parents = Int32Array.from({ length: rowCount }, (_, row) => row);
  const rootOf = (row: number): number => {
    while (parents[row] !== row) row = parents[row] = parents[parents[row]];
    return row;
  };
  const [UNSEEN, SHARED] = [-1, -2];
  const firstRows = new Int32Array(byRow.rowCount).fill(UNSEEN);
  for (const column of shared) firstRows[column] = SHARED;
  const isLinking = new Set(linking);
  const rows = [...parents].filter((row) => !isLinking.has(row));
  for (const row of rows) {
    for (let p = byRow.starts[row]; p < byRow.starts[row + 1]; p++) {
      const first = firstRows[byRow.rows[p]];
      if (first === UNSEEN) firstRows[byRow.rows[p]] = row;
      else if (first !== SHARED) parents[rootOf(row)] = rootOf(first);
    }
  }
  return groupBy(rows, rootOf);
}

/**
 * The score is the share of the entries that lie in blocks, with each block counting less the larger its part of them.
 * A component from which decomposition would gain nothing is no block.
 */
function judge({ integer }: Problem, byRow: SparseMatrix, components: number[][], shared: number[]): Candidate {
  if (components.length < 2) return { blocks: [], score: 0 };
  const isShared = new Uint8Array(byRow.rowCount);
  for (const column of shared) isShared[column] = 1;
  const lastSeenIn = new Int32Array(byRow.rowCount).fill(-1);
  const blocks = components.flatMap((rows, k) => {
    const counts = { own: 0, copies: 0, integers: 0 };
    for (const row of rows) {
      for (let p = byRow.starts[row]; p < byRow.starts[row + 1]; p++) {
        const column = byRow.rows[p];
        if (lastSeenIn[column] === k) continue;
        lastSeenIn[column] = k;
        counts[isShared[column] ? "copies" : "own"]++;
        counts.integers += integer?.[column] ?? 0;
      }
    }
    // The corners of one row of ones are whole already, so its block would not raise the bound.
    const isIdle = integer && (counts.integers === 0 || (rows.length === 1 && hasUnitEntries(byRow, rows[0])));
    const entries = total(rows.map((row) => lengthOf(byRow, row)));
    return counts.own < 2 || isIdle ? [] : [{ rows, entries, copies: counts.copies }];
  });
  const inBlocks = total(blocks.map(({ entries }) => entries));
  const gain = total(blocks.map(({ entries, copies }) => entries * (1 - entries / inBlocks) - COPY_ENTRIES * copies));
  return { blocks: blocks.map(({ rows }) => rows), score: gain / byRow.values.length };
}
