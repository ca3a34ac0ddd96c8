import { InputError } from "../../errors.js";
import type { Constraint, Model } from "../../model/model.js";
import { decodeText } from "../text/decode-text.js";
import { didYouMean, quote } from "../text/wording.js";
import { ParseError } from "./diagnostics.js";

type Keyword = "PRESOLVED" | "CONSDEFAULTMASTER" | "NBLOCKS" | "BLOCK" | "MASTERCONSS" | "VARIABLES";

const SPELLINGS: readonly (readonly [RegExp, Keyword])[] = [
  [/^PRESOLVED$/i, "PRESOLVED"],
  [/^CONSDEFAULTMASTER$/i, "CONSDEFAULTMASTER"],
  [/^NBLOCKS$/i, "NBLOCKS"],
  [/^BLOCK(CONSS?)?$/i, "BLOCK"],
  [/^MASTERCONSS?$/i, "MASTERCONSS"],
  [/^(BLOCK|MASTER|LINKING)VARS?$/i, "VARIABLES"],
];

interface Word {
  readonly text: string;
  readonly line: number;
}

/** A keyword and the words up to the next one. */
interface Section extends Word {
  readonly keyword: Keyword;
  readonly words: Word[];
}

/**
 * Annotates a model with the blocks of a `.dec` file in the format of GCG and SCIP. Each block is labelled with its
 * number in the file, and every constraint that is not listed under a block becomes a linking constraint.
 * A file with a mistake leaves the model as it was.
 */
export function readBlocks(content: Uint8Array | string, model: Model): void {
  const constraints = model.listConstraints();
  const byName = new Map<string, Constraint[]>();
  for (const constraint of constraints) {
    const namesakes = byName.get(constraint.name) ?? [];
    byName.set(constraint.name, namesakes);
    namesakes.push(constraint);
  }
  const sections = splitSections(decodeText(content), byName);
  checkHeader(sections);
  const isPresolved = sections.some((section) => section.keyword === "PRESOLVED" && numberAfter(section) === 1);

  const places = new Map<Constraint, { block?: number; line: number }>();
  for (const section of sections) {
    // Sections of variables say nothing new: a variable belongs to the block of its constraints.
    if (section.keyword !== "BLOCK" && section.keyword !== "MASTERCONSS") continue;
    const block = section.keyword === "BLOCK" ? numberAfter(section) : undefined;
    for (const word of section.words.slice(block === undefined ? 0 : 1)) {
      const constraint = findConstraint(word, byName, isPresolved);
      const earlier = places.get(constraint);
      if (earlier && earlier.block !== block) {
        const place = earlier.block === undefined ? "MASTERCONSS" : `BLOCK ${earlier.block}`;
        throw mistake(word, `the constraint ${quote(word.text)} is already under ${place}, on line ${earlier.line}`);
      }
      places.set(constraint, { block, line: word.line });
    }
  }
  for (const constraint of constraints) model.setBlock(constraint, places.get(constraint)?.block);
}

function splitSections(text: string, names: ReadonlyMap<string, unknown>): Section[] {
  const sections: Section[] = [];
  for (const [index, content] of text.split("\n").entries()) {
    const whole = content.trim();
    // A name may hold spaces or a backslash, which elsewhere starts a comment.
    for (const text of names.has(whole) ? [whole] : (whole.split("\\")[0].match(/\S+/g) ?? [])) {
      const word = { text, line: index + 1 };
      const current = sections.at(-1);
      const inList = current?.keyword === "BLOCK" || current?.keyword === "MASTERCONSS";
      // A constraint may be called "block", as long as the keyword is then spelled in another way.
      const isName = inList && text === whole && text !== text.toUpperCase() && names.has(text);
      const keyword = isName ? undefined : SPELLINGS.find(([pattern]) => pattern.test(text))?.[1];
      if (keyword) sections.push({ ...word, keyword, words: [] });
      else if (current) current.words.push(word);
      else throw mistake(word, `expected a keyword such as NBLOCKS, not ${quote(text)}`);
    }
  }
  return sections;
}

function checkHeader(sections: readonly Section[]): void {
  let count: number | undefined;
  for (const section of sections) {
    const { keyword, words } = section;
    if (keyword !== "PRESOLVED" && keyword !== "CONSDEFAULTMASTER" && keyword !== "NBLOCKS") continue;
    const value = numberAfter(section);
    if (words.length > 1) throw mistake(words[1], `expected a keyword such as BLOCK, not ${quote(words[1].text)}`);
    if (keyword === "NBLOCKS") {
      if (count !== undefined) throw mistake(section, "NBLOCKS is given twice");
      count = value;
    } else if (value > 1) {
      throw mistake(words[0], `${keyword} must be 0 or 1, not ${value}`);
    }
  }
  if (count === undefined) throw new InputError("the file has no NBLOCKS section");

  const blocks = sections.filter(({ keyword }) => keyword === "BLOCK");
  const first = blocks.some((block) => numberAfter(block) === 0) ? 0 : 1;
  const beyond = blocks.find((block) => numberAfter(block) >= first + count);
  if (beyond) {
    throw mistake(beyond, `there is no block ${numberAfter(beyond)}: NBLOCKS is ${count}, counted from ${first}`);
  }
}

function numberAfter(section: Section): number {
  const word = section.words.at(0);
  if (word && /^\d+$/.test(word.text)) return Number(word.text);
  throw mistake(word ?? section, `${section.keyword} needs a whole number${word ? `, not ${quote(word.text)}` : ""}`);
}

function findConstraint(word: Word, byName: ReadonlyMap<string, Constraint[]>, isPresolved: boolean): Constraint {
  const found = byName.get(word.text);
  if (found?.length === 1) return found[0];
  if (found) throw mistake(word, `the model has ${found.length} constraints called ${quote(word.text)}`);
  const advice = isPresolved
    ? "; PRESOLVED 1 describes a presolved model, so give the blocks of the original one"
    : didYouMean(word.text, [...byName.keys()]);
  throw mistake(word, `the model has no constraint ${quote(word.text)}${advice}`);
}

function mistake({ line }: Word, message: string): InputError {
  return new ParseError(line, message);
}
