#!/usr/bin/env node
// The installed command. It runs the bundle of main.ts, from the bytecode that the build left for this version of Node.
import { bytecodeUrl, compileCommand } from "./system/bytecode.js";

/** What the bundle is given in place of the things that only a module has. */
type Command = (require: NodeJS.Require, moduleUrl: string, importModule: (name: string) => Promise<unknown>) => void;

const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");

const bytecode = bytecodeUrl(import.meta.url);
const script = compileCommand(import.meta.url, existsSync(bytecode) ? readFileSync(bytecode) : undefined);
(script.runInThisContext() as Command)(createRequire(import.meta.url), import.meta.url, (name) => import(name));
