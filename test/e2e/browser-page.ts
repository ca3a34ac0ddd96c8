import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium, LOOPBACK } from "../../bench/hosts/chromium.js";

/** With these a page is cross-origin isolated, and may share memory between threads. */
const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "hullfit-browser-"));
const SITE = { root: "examples/browser", logLevel: "error", build: { outDir: path.join(scratch, "site") } };
let browser;

beforeAll(async () => {
  await build(SITE);
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  fs.rmSync(scratch, { recursive: true });
});

async function serve({ isolated, development }) {
  const settings = { ...LOOPBACK, headers: isolated ? ISOLATION : {} };
  if (!development) return preview({ ...SITE, preview: settings });
  return (await createServer({ ...SITE, cacheDir: path.join(scratch, "cache"), server: settings })).listen();
}

/** The built page on a server of its own, for one test. `isolated` sends the cross-origin isolation headers. */
export async function open({ isolated = false, development = false, width = 1280 } = {}) {
  const server = await serve({ isolated, development });
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  page.setDefaultTimeout(60_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    await server.close();
    expect(errors).toEqual([]);
  });
  await page.goto(server.resolvedUrls.local[0]);
  return page;
}

export const reach = (page, ...states) =>
  page.locator(states.map((state) => `body[data-state=${state}]`).join()).waitFor();

export const csvFile = (text, name = "data.csv") => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

export async function chooseTable(page, csv) {
  await page.getByLabel("Choose a table").setInputFiles(csvFile(csv));
  await reach(page, "ready", "unread");
}

/** Sets the model's lists by name, and presses Fit. */
export async function startFit(page, choices = {}) {
  await page.locator("#model details").evaluate((details) => (details.open = true));
  for (const [name, value] of Object.entries(choices)) await page.selectOption(`#model [name=${name}]`, value);
  await page.getByRole("button", { name: "Fit", exact: true }).click();
}

/** The status line, or else the error, once the fit has ended. */
export async function outcome(page) {
  await reach(page, "fitted", "ready");
  return (await page.textContent("#status")) || page.textContent("#fit-error");
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name }).click()]);
  return fs.readFileSync(await file.path(), "utf8");
}

/** One of the result's lists, as an object. */
export async function facts(page, selector) {
  const [terms, values] = await Promise.all(
    ["dt", "dd"].map((tag) => page.locator(`${selector} ${tag}`).allTextContents()),
  );
  return Object.fromEntries(terms.map((term, k) => [term, values[k]]));
}
