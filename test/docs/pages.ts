import fs from "node:fs";
import path from "node:path";
import { Marked } from "marked";

const markdown = new Marked();
const manual = fs.readdirSync("docs", { recursive: true }).filter((name) => name.endsWith(".md"));

export const PAGES = ["README.md", ...manual.map((name) => path.posix.join("docs", ...name.split(path.sep)))];

/** The page's Markdown tokens of these types, at any depth. */
export function tokensOf(page, ...types) {
  const found = [];
  markdown.walkTokens(markdown.lexer(fs.readFileSync(page, "utf8")), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}
