import fs from "node:fs";
import path from "node:path";
import { type Browser, chromium } from "playwright-core";

const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

export const LOOPBACK = { host: "127.0.0.1", port: 0 };

export function launchChromium(): Promise<Browser> {
  const name = process.env.CHROMIUM ?? "chromium";
  const candidates = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.resolve(folder, name));
  const executablePath = candidates.find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error(`${name} was not found: install Chromium, or set CHROMIUM to its path`);
  return chromium.launch({ executablePath, args: OFFLINE });
}
