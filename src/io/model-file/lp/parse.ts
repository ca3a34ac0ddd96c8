// Takes the text of a CPLEX or Gurobi LP file, and gives a draft of its model, by recursive descent with one token of
// lookahead.
import { inEitherDialect, unsupported } from "../diagnostics.js";
import { Draft } from "../draft/draft.js";
import { makeBinary, makeInteger, readBounds, readNames } from "./bounds.js";
import { nameUnlabelledRows, readConstraints } from "./constraints.js";
import { UNSUPPORTED } from "./keywords.js";
import { readCosts, readFunctions, readSets } from "./logic.js";
import type { LpDialect, LpToken } from "./scanner.js";
import { atVariable, finiteNumber, readSum } from "./terms.js";
import { Tokens } from "./tokens.js";

/** The comment that Gurobi puts at the top. A file that has been edited since may need the other dialect. */
const GUROBI_MARK = /^\\ LP format - for model browsing/m;

export function parseLp(text: string): Draft {
  const read = (dialect: LpDialect): Draft => readSections(text, dialect);
  return GUROBI_MARK.test(text) ? inEitherDialect(["gurobi", "cplex"], read) : read("cplex");
}

function readSections(text: string, dialect: LpDialect): Draft {
  const draft = new Draft("add");
  const tokens = new Tokens(text, dialect, draft);
  const labels = new Set<string>();
  const lists = { general: [] as LpToken[], binary: [] as LpToken[], semiContinuous: [] as LpToken[] };
  readObjective(tokens);
  while (tokens.current.section !== "end") {
    const { section } = tokens.current;
    if (!section || section === "minimize" || section === "maximize") throw tokens.expected("another section or End");
    const heading = tokens.advance();
    if (section === "cuts") draft.warnings.add(heading.line, heading.text, "are read as ordinary constraints");
    if (section === "constraints" || section === "cuts") readConstraints(tokens, labels);
    else if (section === "bounds") readBounds(tokens);
    else if (section === "general" || section === "binary" || section === "semiContinuous") {
      readNames(tokens, (name) => lists[section].push(name));
    } else if (section === "generalConstraints") readConstraints(tokens, labels, true);
    else if (section === "sos") readSets(tokens);
    else if (section === "functions") readFunctions(tokens);
    else if (section === "costs") readCosts(tokens);
    else if (!tokens.atSectionEnd()) throw unsupported(heading.line, UNSUPPORTED[section]);
  }
  const { next } = tokens;
  if (next.kind !== "eof") draft.warnings.add(next.line, next.text, "and all else after End is left out");

  // Bounds may come after these lists, and a binary's depend on them.
  for (const name of lists.general) makeInteger(tokens, name);
  for (const name of lists.binary) makeBinary(tokens, name);
  for (const name of lists.semiContinuous) draft.logic.semicontinuous.set(tokens.mentioned(name), name.line);
  nameUnlabelledRows(draft, labels);
  return draft;
}

function readObjective(tokens: Tokens): void {
  const { section: sense, line } = tokens.current;
  if (sense !== "minimize" && sense !== "maximize") throw tokens.expected("Minimize or Maximize to start an LP file");
  const heading = tokens.advance();
  tokens.draft.sense = sense;
  if (tokens.current.section === "objectives") throw unsupported(line, UNSUPPORTED.objectives);
  if (tokens.is("label")) tokens.advance();
  if (!tokens.atSectionEnd() || atVariable(tokens))
    tokens.draft.offset = finiteNumber(readSum(tokens, "objective").constant, line);
  if (tokens.current.section) return;
  const mistake = tokens.expected('+, - or "Subject To"');
  if (heading.kind === "label") mistake.message += "; if this is lp_solve's own format, have it write MPS with -wfmps";
  throw mistake;
}
