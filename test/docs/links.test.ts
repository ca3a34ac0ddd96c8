import GithubSlugger from "github-slugger";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { PAGES, tokensOf } from "./pages.js";

const relativeLinks = (page) =>
  tokensOf(page, "link", "image")
    .map(({ href }) => href)
    .filter((href) => !URL.canParse(href));

function anchors(page) {
  const slugger = new GithubSlugger();
  return tokensOf(page, "heading").map(({ text }) => slugger.slug(text));
}

function resolves(page, href) {
  const [file, anchor] = href.split("#").map(decodeURIComponent);
  const target = file ? path.join(path.dirname(page), file) : page;
  return fs.existsSync(target) && (!anchor || anchors(target).includes(anchor));
}

test.each(PAGES)("the links in %s lead to files and headings", (page) => {
  expect(relativeLinks(page).filter((href) => !resolves(page, href))).toEqual([]);
});

test("the README links to every page of the manual", () => {
  const linked = relativeLinks("README.md");
  expect(PAGES.filter((page) => !linked.includes(page))).toEqual(["README.md"]);
});
