// A TypeDoc plugin that arranges the site. The tables under "Manual" in the README give the pages' sections, titles
// and order, so that there is one table of contents. Each example gets a page, the reference is sorted by topic, and
// the public names that a page mentions become links to it.
import fs from "node:fs";
import path from "node:path";
import { Marked } from "marked";
import {
  Converter,
  DocumentReflection,
  MinimalSourceFile,
  normalizePath,
  ReflectionCategory,
  ReflectionGroup,
  ReflectionKind,
} from "typedoc";

/** The topics of the reference. A name belongs to the first one whose pattern matches the file that declares it. */
const TOPICS = [
  ["Planning", /^src\/(planning\/|io\/plot\/plot-front)/],
  ["Errors", /^src\/(errors|schema\/|testing\/claims)/],
  ["Fitting", /^src\/(testing\/)?estimators\//],
  ["Modeling", /^src\/(model|numeric|io\/plain)\//],
  ["Solving", /^src\/((testing\/)?backends\/|rows\/|planning\/|entries\/|decomp\/solve\.)/],
  ["Decomposition", /^src\/decomp\//],
  ["Model files", /^src\/io\/model-file\//],
  ["Tables", /^src\/io\/table\//],
  ["Using a fit", /^src\/io\//],
];
const TOPIC_ORDER = [
  "Fitting",
  "Modeling",
  "Solving",
  "Planning",
  "Decomposition",
  "Tables",
  "Using a fit",
  "Model files",
];

const absolute = (file) => normalizePath(path.resolve(file));

/** The README's sections of the manual, each with the title and file of its pages. */
function readContents() {
  const tokens = new Marked().lexer(fs.readFileSync("README.md", "utf8"));
  const start = tokens.findIndex(({ type, text }) => type === "heading" && text === "Manual");
  const sections = [];
  for (const token of tokens.slice(start + 1)) {
    if (token.type === "heading") sections.push({ title: token.text, pages: [] });
    if (token.type !== "table") continue;
    const links = token.rows.map(([cell]) => cell.tokens[0]);
    sections.at(-1).pages.push(...links.map(({ text, href }) => ({ title: text, file: href })));
  }
  return sections;
}

function addPage(converter, project, { title, file }) {
  const text = fs.readFileSync(file, "utf8");
  const markdown = file.endsWith(".md") ? text : `# ${file}\n\n\`\`\`ts\n${text}\`\`\`\n`;
  const source = new MinimalSourceFile(markdown, absolute(file));
  const page = new DocumentReflection(title, project, converter.parseRawComment(source, project.files).content, {});
  project.addChild(page);
  project.registerReflection(page, undefined, absolute(file));
  return page;
}

function group(title, children, owner) {
  return Object.assign(new ReflectionGroup(title, owner), { children });
}

function sortByTopic(project, module) {
  const topicOf = (name) => {
    const { packagePath } = project.getSymbolIdFromReflection(name.isReference() ? name.getTargetReflection() : name);
    return TOPICS.find(([, pattern]) => pattern.test(packagePath))[0];
  };
  // Functions and classes come before the types that describe them.
  const isType = (name) => Number(/^[A-Z]/.test(name.name) && !name.kindOf(ReflectionKind.Class));
  const names = module.children.toSorted((a, b) => isType(a) - isType(b) || a.name.localeCompare(b.name));
  module.categories = [...TOPIC_ORDER, "Errors"]
    .map((title) =>
      Object.assign(new ReflectionCategory(title), { children: names.filter((name) => topicOf(name) === title) }),
    )
    .filter(({ children }) => children.length > 0);
}

/** Links a page's first mention of each public name to the reference, unless it stands in a heading or a link. */
function linkNames(page, publicNames) {
  const unlinked = new Map(publicNames.map((target) => [`\`${target.name}\``, target]));
  let before = "";
  page.content = page.content.map((part) => {
    const target = part.kind === "code" && unlinked.get(part.text);
    const isFree = !/^#|\[[^\]]*$/.test(before.slice(before.lastIndexOf("\n") + 1));
    before += part.kind === "code" ? "code" : part.text;
    if (!target || !isFree) return part;
    unlinked.delete(part.text);
    return { kind: "inline-tag", tag: "@linkcode", text: target.name, target };
  });
}

export function load({ converter }) {
  const examples = fs
    .readdirSync("examples")
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({ title: path.parse(name).name, file: `examples/${name}` }));
  let sections;

  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) module.name = module.name === "index" ? "hullfit" : `hullfit/${module.name}`;
    // A getter's comment describes its setter too.
    for (const { getSignature, setSignature } of project.getReflectionsByKind(ReflectionKind.Accessor)) {
      if (setSignature) setSignature.comment ??= getSignature?.comment?.clone();
    }
    sections = [...readContents(), { title: "Examples", pages: examples }].map(({ title, pages }) =>
      group(
        title,
        pages.map((page) => addPage(converter, project, page)),
        project,
      ),
    );
  });

  // The low priority runs this after TypeDoc's own grouping, which it replaces.
  converter.on(
    Converter.EVENT_RESOLVE_END,
    ({ project }) => {
      project.groups = [...sections, group("Reference", project.children, project)];
      for (const module of project.children) sortByTopic(project, module);
      const publicNames = project.children.flatMap(({ children }) => children).filter((name) => !name.isReference());
      for (const page of project.documents) linkNames(page, publicNames);
    },
    -1000,
  );
}
