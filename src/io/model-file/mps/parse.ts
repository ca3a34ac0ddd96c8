// Takes the text of an MPS file, and gives a draft of its model. It is read in the free format, and in the fixed one if
// that fails.
import { didYouMean } from "../../text/wording.js";
import { inEitherDialect, ParseError } from "../diagnostics.js";
import type { Draft } from "../draft/draft.js";
import { Card, CARD_WIDTH, fixedFields, type MpsDialect, withoutComment } from "./cards.js";
import { END, Sections, TITLE } from "./sections.js";

/** Among stray words at the top, these show a mistyped heading and not a title. */
const LIKE_DATA = /^(obj.*|m(in|ax)(imi[sz]e)?|[NLGE])$/i;

export function parseMps(text: string): Draft {
  return inEitherDialect(["free", "fixed"], (dialect) => readSections(text, dialect)).finish();
}

function readSections(text: string, dialect: MpsDialect): Sections {
  const sections = new Sections();
  let hasEnded = false;
  let line = 0;
  for (const whole of linesOf(text)) {
    line++;
    const content = dialect === "fixed" ? whole.slice(0, CARD_WIDTH) : whole;
    if (content.startsWith("*")) {
      sections.readComment(content, line);
      continue;
    }
    const card = new Card(line, wordsOf(content, sections));
    if (card.fields.length === 0) continue;
    if (hasEnded) {
      sections.draft.warnings.add(line, card.fields[0], "and all else after ENDATA is left out");
      break;
    }
    if (mayBeHeading(content, card, sections) && sections.open(card)) hasEnded = sections.current === END;
    else readData(content, card, sections, dialect);
  }
  if (!hasEnded) throw new ParseError(line, "expected more, but the file ends with no ENDATA line");
  return sections;
}

function readData(content: string, card: Card, sections: Sections, dialect: MpsDialect): void {
  const { line, fields } = card;
  const { current, hasRows, isName } = sections;
  const isLoneWord = current.holds !== "prose" && fields.length === 1 && /^\S/.test(content);
  if (isLoneWord || (current === TITLE && (hasRows || LIKE_DATA.test(fields[0])))) {
    throw card.expected("the name of a section", 0, didYouMean(fields[0].slice(0, 20), sections.keywords));
  }
  if (current === TITLE) sections.draft.warnings.add(line, content.trim(), "belongs to no section, and is left out");
  else if (dialect === "free" || current.holds === "prose") current.read(card);
  else current.read(new Card(line, fixedFields(content, line, isName, current.holds === "rows")));
}

function* linesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length;) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    yield text.slice(start, end - 1);
    start = end;
  }
}

function wordsOf(content: string, { current, isName }: Sections): string[] {
  const words = content.match(/\S+/g) ?? [];
  return content.includes("$") ? withoutComment(words, isName, current.holds === "rows") : words;
}

/** No word is reserved: a column may be called NAME and a set RHS, even at the start of a line. */
function mayBeHeading(content: string, { fields }: Card, { hasRows, isName }: Sections): boolean {
  if (fields.length === 1 || !hasRows) return true;
  return /^\S/.test(content) && !isName(fields[0]) && (fields.length === 2 || fields[0] === "CSECTION");
}
