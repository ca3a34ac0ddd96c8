/** The words that open each section. */
const SPELLINGS = {
  minimize: /min(?:imi[sz]e|imum)?/,
  maximize: /max(?:imi[sz]e|imum)?/,
  constraints: /subject\s+to|such\s+that|s\.t\.?|st\.?|lazy[ \t]+constraints(?:[ \t]+[1-3](?=[ \t]*\n))?/,
  cuts: /user[ \t]+cuts/,
  bounds: /bounds?/,
  generalConstraints: /gen(?:eral)?[ \t]+cons(?:tr(?:aint)?s?)?|gencons/,
  general: /gen(?:erals?)?|int(?:egers?)?/,
  binary: /bin(?:ary|aries)?/,
  semiContinuous: /semi-?continuous|semis?/,
  sos: /sos/,
  functions: /pwl/,
  costs: /pwlobj/,
  scenarios: /scenario/,
  objectives: /multi-objectives?/,
  end: /end/,
};

export type Section = keyof typeof SPELLINGS;

const SECTIONS = Object.keys(SPELLINGS) as Section[];
const GROUPS = Object.values(SPELLINGS).map(({ source }) => `(${source})`);
const KEYWORD = new RegExp(String.raw`(?:${GROUPS.join("|")})(?![^\s\\:<>=[+-])`, "iy");

/** The keyword that stands at a position, if any. Whether it is meant as one depends on what surrounds it. */
export function keywordAt(text: string, position: number): { section: Section; end: number } | undefined {
  KEYWORD.lastIndex = position;
  const match = KEYWORD.exec(text);
  return match ? { section: SECTIONS[match.slice(1).findIndex(Boolean)], end: KEYWORD.lastIndex } : undefined;
}

/**
 * Sections whose content no model can hold. They are refused unless they are empty, as some writers always add them.
 */
export const UNSUPPORTED = {
  scenarios: "scenarios",
  objectives: "multiple objectives",
};
