import fs from "node:fs";
import path from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/** The licence texts of the packages that these bundled files come from. Throws if a package has none. */
export function licenceNotices(files) {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map(notice);
  return ["This contains code from the following packages.", ...notices].join("\n\n") + "\n";
}

function notice(folder) {
  const read = (file) => fs.readFileSync(path.join(folder, file), "utf8");
  const { name, version } = JSON.parse(read("package.json"));
  const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but has no licence file`);
  return `===== ${name} ${version} =====\n\n${read(licence).trim()}`;
}
