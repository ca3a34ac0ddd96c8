import { FONT } from "./panel.js";

const LONGEST_LABEL = 32;
const CAPTION = { top: 45, lineHeight: 16, characterWidth: 6.4 };
/** A title that is too long for its line gets a smaller font. A character is about `aspect` times as wide as that. */
const TITLE = { size: 16, aspect: 0.62 };
const PAGE_MARGIN = 16;

export interface Drawing {
  readonly panels: string;
  readonly width: number;
  readonly height: number;
  readonly caption: string;
}

/** Short, and free of the characters that XML forbids. */
export function label(name: string, longest = LONGEST_LABEL): string {
  const characters = [...name.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")];
  return characters.slice(0, longest).join("") + (characters.length > longest ? "…" : "");
}

export function escapeXml(text: string): string {
  return text.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The SVG document: a title and a caption above the panels. */
export function writeSvg(title: string, { panels, width, height, caption }: Drawing): string {
  const longest = Math.floor((width - 2 * PAGE_MARGIN) / CAPTION.characterWidth);
  const lines = caption.match(new RegExp(`\\S.{0,${longest - 1}}(?= |$)|\\S{${longest}}`, "gu")) ?? [];
  const lineTop = (k: number): number => CAPTION.top + k * CAPTION.lineHeight;
  const texts = lines.map(
    (line, k) => `<text x="${PAGE_MARGIN}" y="${lineTop(k)}" font-size="12" fill="#555">${escapeXml(line)}</text>`,
  );
  const titleSize = Math.min(TITLE.size, Math.floor((width - 2 * PAGE_MARGIN) / (TITLE.aspect * title.length)));
  const top = lineTop(lines.length) - 5;
  const size = `width="${width}" height="${top + height}" viewBox="0 0 ${width} ${top + height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" color="#222" font-family="${FONT}">
<title>${escapeXml(title)}</title>
<rect width="100%" height="100%" fill="white"/>
<text x="${PAGE_MARGIN}" y="26" font-size="${titleSize}" font-weight="bold" fill="#222">${escapeXml(title)}</text>
${texts.join("\n")}
<g transform="translate(0,${top})">${panels}</g>
</svg>
`;
}
