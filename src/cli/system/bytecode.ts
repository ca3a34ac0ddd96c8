import type { Script } from "node:vm";

// Parsing and compiling the command would take a small fit a fifth of its time. Both files lie beside `base`.

/** Bytecode suits only the engine that made it. Any other finds no file, and compiles the source. */
export function bytecodeUrl(base: string | URL): URL {
  return new URL(`command-${process.version}-${process.arch}.cache`, base);
}

export function compileCommand(base: string | URL, cachedData?: Buffer): Script {
  const source = new URL("command.js", base);
  const { readFileSync } = process.getBuiltinModule("node:fs");
  const { Script } = process.getBuiltinModule("node:vm");
  return new Script(readFileSync(source, "utf8"), { filename: source.href, cachedData });
}
