import fs from "node:fs";
import path from "node:path";
import { Marked } from "marked";

const markdown = new Marked();

/** The files under a folder whose names end so, with forward slashes. */
export const filesIn = (folder, ending) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => path.posix.join(folder, ...name.split(path.sep)));

export const PAGES = ["README.md", ...filesIn("docs", ".md")];
export const TUTORIALS = filesIn("docs/tutorials", ".md");

/** The page's Markdown tokens of these types, at any depth. */
export function tokensOf(page, ...types) {
  const found = [];
  markdown.walkTokens(markdown.lexer(fs.readFileSync(page, "utf8")), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

/** The page's blocks of code in one language, each with the output that a block of text after it shows. */
export function blocksOf(page, language) {
  const blocks = tokensOf(page, "code");
  return blocks.flatMap(({ lang, text }, k) =>
    lang === language ? { text, shown: blocks[k + 1]?.lang === "text" ? blocks[k + 1].text.split("\n") : [] } : [],
  );
}

/** A tutorial's blocks of TypeScript are the parts of one program. */
export function programOf(tutorial) {
  const blocks = blocksOf(tutorial, "ts");
  return { text: blocks.map(({ text }) => text).join("\n"), shown: blocks.flatMap(({ shown }) => shown) };
}
