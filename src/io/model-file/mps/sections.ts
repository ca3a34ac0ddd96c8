import type { Sense } from "../../../model/problem.js";
import { mapFields } from "../../../schema/record.js";
import { unsupported } from "../diagnostics.js";
import { Draft } from "../draft/draft.js";
import { applyDefaultBounds, boundReader } from "./bounds.js";
import { Card } from "./cards.js";
import { columnReader } from "./columns.js";
import { costReader, generalReader, indicatorReader, setReader } from "./logic.js";
import { QuadraticSection } from "./quadratic.js";
import { OBJECTIVE, RowSections } from "./rows.js";

interface Section {
  /** Prose is split at blanks in either dialect, and may stand on the heading's own line. */
  readonly holds: "prose" | "rows" | "data";
  readonly read: (card: Card) => void;
}

/**
 * Sections whose content no model can hold. They are refused unless they are empty, as some writers always add them.
 */
const UNSUPPORTED = {
  CSECTION: "conic constraints",
  PWL: "piecewise-linear functions of this form",
  PWLNAM: "piecewise-linear functions of this form",
  PWLCON: "piecewise-linear functions of this form",
  SCENARIOS: "scenarios",
};

/** What stands before the first section, or under NAME. */
export const TITLE: Section = { holds: "prose", read: () => undefined };
export const END = data(() => undefined);

/** What each section of one file means. */
export class Sections {
  readonly draft = new Draft("refuse");
  current = TITLE;
  hasRows = false;
  private sense?: Sense;
  private maximizeComment?: { readonly comment: string; readonly line: number };
  private readonly rows = new RowSections(this.draft);
  private readonly quadratic = new QuadraticSection(this.draft);
  /** QSECTION and QCMATRIX name their row. */
  private readonly quadratics = new Map([[OBJECTIVE, this.quadratic]]);
  private quadraticInUse = this.quadratic;
  private readonly declarations: Section = { holds: "rows", read: (card) => this.rows.declare(card) };
  private readonly byKeyword: Partial<Record<string, Section>> = {
    NAME: TITLE,
    OBJSENSE: { holds: "prose", read: (card) => this.readSense(card) },
    OBJNAME: { holds: "prose", read: ({ fields, line }) => this.rows.chooseObjective(fields.join(" "), line) },
    ROWS: this.declarations,
    LAZYCONS: this.declarations,
    USERCUTS: this.declarations,
    COLUMNS: data(columnReader(this.draft, this.rows.indices)),
    RHS: data((card) => this.rows.readValues(card, "RHS")),
    RANGES: data((card) => this.rows.readValues(card, "RANGES")),
    BOUNDS: data(boundReader(this.draft)),
    QUADOBJ: data((card) => this.quadratic.read(card, "triangle")),
    QSECTION: data((card) => this.quadraticInUse.read(card, "triangle")),
    QMATRIX: data((card) => this.quadratic.read(card, "whole")),
    QCMATRIX: data((card) => this.quadraticInUse.read(card, "whole")),
    SOS: data(setReader(this.draft)),
    SETS: data(setReader(this.draft)),
    INDICATORS: data(indicatorReader(this.draft, this.rows.indices)),
    PWLOBJ: data(costReader(this.draft)),
    GENCONS: data(generalReader(this.draft)),
    ENDATA: END,
    ...mapFields(UNSUPPORTED, refusing),
  };

  readonly isName = (name: string): boolean => this.rows.indices.has(name) || this.draft.columns.indices.has(name);

  get keywords(): string[] {
    return Object.keys(this.byKeyword);
  }

  /** Starts the section that a card names, if it names one. */
  open(heading: Card): boolean {
    const { line, fields } = heading;
    const keyword = fields[0].toUpperCase();
    const section = this.byKeyword[keyword];
    if (!section) return false;
    if (section.holds === "data" && !this.hasRows) throw heading.expected("ROWS", 0);
    this.current = section;
    this.hasRows ||= section.holds === "rows";
    if (keyword === "USERCUTS") this.draft.warnings.add(line, fields[0], "are read as ordinary constraints");
    this.quadraticInUse = this.quadratic;
    if (fields.length === 1) return true;
    if (section.holds === "prose") section.read(new Card(line, fields.slice(1)));
    if (keyword !== "QSECTION" && keyword !== "QCMATRIX") return true;
    const row = heading.find(1, this.rows.indices, "ROWS");
    // QSECTION states ½ xᵀQx in any row, and QCMATRIX all of xᵀQx.
    const factor = keyword === "QSECTION" ? 1 / 2 : 1;
    this.quadraticInUse = this.quadratics.get(row) ?? new QuadraticSection(this.draft, { row, factor });
    this.quadratics.set(row, this.quadraticInUse);
    return true;
  }

  /** PuLP gives the sense in a comment at the top. */
  readComment(comment: string, line: number): void {
    if (!this.hasRows && /^\*\s*SENSE:\s*Maximize/i.test(comment)) this.maximizeComment = { comment, line };
  }

  finish(): Draft {
    const { draft, sense, maximizeComment } = this;
    draft.sense = sense ?? (maximizeComment ? "maximize" : "minimize");
    if (maximizeComment && !sense) {
      draft.warnings.add(
        maximizeComment.line,
        maximizeComment.comment,
        "is obeyed, though other solvers skip it as a comment",
      );
    }
    this.rows.finish();
    for (const [row, quadratic] of this.quadratics) if (row >= OBJECTIVE) quadratic.finish();
    applyDefaultBounds(draft);
    return draft;
  }

  private readSense(card: Card): void {
    const word = /^(min|max)(imi[sz]e|imum)?$/i.exec(card.fields[0])?.[1].toLowerCase();
    if (!word) throw card.expected("MAX or MIN", 0);
    card.requireEnd(1);
    this.sense = word === "max" ? "maximize" : "minimize";
  }
}

function data(read: Section["read"]): Section {
  return { holds: "data", read };
}

function refusing(features: string): Section {
  return {
    holds: "prose",
    read({ line }) {
      throw unsupported(line, features);
    },
  };
}
