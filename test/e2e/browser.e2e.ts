import { fit } from "hullfit";
import { loadFit, predictTable, readTable } from "hullfit/io";
import { expect, test } from "vitest";
import { bowl, toCsv } from "../../bench/data-sets.js";
import { NEW_CSV, NEW_UNITS, SHOP, SHOP_CSV, unitsSold } from "../io/table/shop.js";
import { chooseTable, csvFile, download, facts, open, outcome, reach, startFit } from "./browser-page.js";

const closeTo = (values) => values.map((value) => expect.closeTo(value, 4));
const columnOf = async (csv, wanted) => (await readTable(csv)).columns.find(({ name }) => name === wanted).values;
const savedFit = async (page) => loadFit(await download(page, "Fit JSON"));

async function expectPlot(page) {
  expect(await page.locator("#plot").isVisible()).toBe(true);
  const width = await page.locator("#plot").evaluate((image) => image.decode().then(() => image.naturalWidth));
  expect(width).toBeGreaterThan(300);
}

async function expectSameFitAsNode(page, choices) {
  const data = bowl(20, 2);
  await chooseTable(page, toCsv(data));
  await startFit(page, choices);
  expect(await outcome(page)).toMatch(/^Optimal/);
  const { objective } = await fit(data, choices);
  const saved = await savedFit(page);
  expect(saved).toMatchObject({ rows: 20, ...choices });
  expect(Math.abs(saved.objective / objective - 1)).toBeLessThan(3e-6);
  await expectPlot(page);
}

test("a dropped table goes through its roles to a fit, its downloads, and predictions for another file", async () => {
  const page = await open();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "shop.csv"));
    return transfer;
  }, SHOP_CSV);
  await page.dispatchEvent("#drop-zone", "drop", { dataTransfer });
  await reach(page, "ready");
  expect(await page.textContent("#file")).toBe("shop.csv 36 rows, 6 columns");
  const roles = await page.locator(".role select").evaluateAll((lists) => lists.map(({ value }) => value));
  expect(roles).toEqual(["none", "none", "none", "none", "x", "y"]);

  await page.getByLabel("Role of day").selectOption("Predictor");
  for (const name of ["region", "promoted"]) await page.getByLabel(`Role of ${name}`).selectOption("Linear term");
  for (const name of ["price", "units"]) await page.getByLabel(`Log of ${name}`).check();
  await startFit(page);
  expect(await outcome(page)).toMatch(/^Optimal/);
  expect(await facts(page, "#optimum")).toMatchObject({ units: "1", day: "2024-03-01", price: "2.71828" });
  expect(await facts(page, "#effects")).toMatchObject({
    "region=East": "baseline",
    "region=West": "−1",
    "promoted=yes": "0.25",
  });

  expect(await download(page, "Plot SVG")).toMatch(/^<svg .*Convex fit of log\(units\)/s);
  expect(await columnOf(await download(page, "Rows CSV"), "fitted")).toEqual(closeTo(SHOP.map(unitsSold)));
  expect(predictTable(await savedFit(page), await readTable(NEW_CSV)).predictions).toEqual(closeTo(NEW_UNITS));

  await page.getByLabel("Choose new rows").setInputFiles(csvFile(NEW_CSV.replace("west", "South")));
  expect(await page.locator("#predict-error:not(:empty)").textContent()).toContain('not seen the level "South"');
  await page.getByLabel("Choose new rows").setInputFiles(csvFile(NEW_CSV));
  expect(await columnOf(await download(page, "Predictions CSV"), "prediction")).toEqual(closeTo(NEW_UNITS));
});

test("a response of yes and no is advised to the logistic loss, and then gives probabilities", async () => {
  const cured = ["No", "No", "no", "Yes", "YES", "No", "Yes", "No", "Yes", "Yes", "Yes", "No"];
  const page = await open();
  await chooseTable(page, ["dose,cured", ...cured.map((word, row) => `${1 + (row >> 2)},${word}`)].join("\n"));
  await startFit(page);
  await reach(page, "fitted");
  expect(await page.textContent("#fit-warnings")).toMatch(/logistic/i);
  await startFit(page, { loss: "logistic" });
  expect(await outcome(page)).toMatch(/^Optimal/);
  await expectPlot(page);
  expect(await page.locator("[name=interval]").isVisible()).toBe(false);
  expect(await facts(page, "#accuracy")).toMatchObject({ AUC: "0.7222", Misclassified: "33.3%" });
  await page.getByLabel("Choose new rows").setInputFiles(csvFile("dose\n1\n3"));
  const predictions = await columnOf(await download(page, "Predictions CSV"), "prediction");
  expect(predictions).toEqual([0.25, 0.75].map((value) => expect.closeTo(value, 3)));
});

test("counts take their exposure into the predictions", async () => {
  const page = await open();
  await chooseTable(page, "age,years,claims\n20,2,8\n40,10,10\n60,4,12");
  await page.getByLabel("Role of years").selectOption("Exposure");
  await startFit(page, { loss: "poisson" });
  expect(await outcome(page)).toMatch(/^Optimal/);
  await expectPlot(page);
  await page.getByLabel("Choose new rows").setInputFiles(csvFile("age,years\n30,3\n60,0.5"));
  expect(await columnOf(await download(page, "Predictions CSV"), "prediction")).toEqual(closeTo([6, 1.5]));
});

test("a column of groups gives each its own curve, whose names stay text", async () => {
  const sites = { "<b>north</b>": (dose) => (dose - 2) ** 2, south: (dose) => 3 + Math.abs(dose - 3) };
  const rows = Object.entries(sites).flatMap(([site, f]) => [0, 1, 2, 3, 4].map((dose) => [site, dose, f(dose)]));
  const page = await open();
  await chooseTable(page, ["site,dose,y", ...rows].join("\n"));
  await page.getByLabel("Role of site").selectOption("Group");
  await startFit(page);
  expect(await outcome(page)).toMatch(/^Optimal/);
  await expectPlot(page);
  expect(await facts(page, "#levels")).toEqual({ "<b>north</b>": "5 rows", south: "5 rows" });
  expect(await facts(page, "#optimum")).toMatchObject({ dose: "2", site: "<b>north</b>" });
  expect(await page.locator("#pieces li").last().textContent()).toBe("south: From 3 to 4, y goes from 3 to 4");

  await page.getByLabel("Choose new rows").setInputFiles(csvFile("site,dose\nsouth,1\neast,1"));
  expect(await page.locator("#predict-error:not(:empty)").textContent()).toContain('not seen the level "east"');
  await page.getByLabel("Choose new rows").setInputFiles(csvFile("site,dose\nsouth,0.5\n<b>north</b>,0.5"));
  expect(await columnOf(await download(page, "Predictions CSV"), "prediction")).toEqual(closeTo([5.5, 2.5]));
});

test.each([
  { backend: "interior" },
  { backend: "highs" },
  { backend: "glpk" },
  { backend: "yalps" },
  { backend: "interior", loss: "ls", shape: "concave" },
])("the page reaches the same loss as Node with %o", async (choices) => {
  await expectSameFitAsNode(await open(), choices);
});

test("an isolated page fits on several threads, any other on one, and both to the same planes", async () => {
  const data = bowl(2500, 2);
  const fits = [];
  for (const isolated of [true, false]) {
    const page = await open({ isolated });
    const names = [];
    page.on("worker", (worker) => names.push(worker.evaluate("self.name").catch(() => "")));
    await chooseTable(page, toCsv(data));
    await startFit(page);
    expect(await outcome(page)).toMatch(/^Optimal/);
    const cores = await page.evaluate("navigator.hardwareConcurrency");
    expect((await Promise.all(names)).includes("hullfit kernel")).toBe(isolated && cores > 1);
    fits.push(await savedFit(page));
  }
  expect(fits[0].planes).toEqual(fits[1].planes);
  expect(Math.abs(fits[0].objective / (await fit(data)).objective - 1)).toBeLessThan(3e-6);
});

test("the development server runs every backend too", async () => {
  const page = await open({ development: true });
  for (const backend of ["interior", "highs", "glpk", "yalps"]) await expectSameFitAsNode(page, { backend });
});

test.each(["Inventory", "Sales", "Firms"])("one click fits the %s sample, within a narrow screen", async (name) => {
  const page = await open({ width: 360 });
  await page.getByRole("button", { name }).click();
  await reach(page, "fitted");
  expect(await outcome(page)).toMatch(/^Optimal/);
  await expectPlot(page);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
});

test("the keyboard alone gets from a file to a few-plane fit and its download", async () => {
  const page = await open();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  async function tabTo(selector) {
    for (let step = 0; step < 30 && (await page.locator(`${selector}:focus`).count()) === 0; step++) await press("Tab");
  }
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Tab", "Space")]);
  await chooser.setFiles(csvFile(toCsv(bowl(60, 2))));
  await reach(page, "ready");
  await tabTo("[name=goal]");
  await press("ArrowDown", "ArrowDown", "Tab", "3", "Enter");
  await reach(page, "fitted");
  expect(await page.textContent("#work")).toContain("3 planes");
  await tabTo("#download-fit");
  const [file] = await Promise.all([page.waitForEvent("download"), press("Enter")]);
  expect(file.suggestedFilename()).toBe("data-fit.json");
});

test("a tuned fit shows its loss on held-out rows", async () => {
  const page = await open();
  await chooseTable(page, toCsv(bowl(60, 2)));
  await page.getByLabel("Tuned for prediction").check();
  await startFit(page);
  expect(await outcome(page)).toMatch(/^Approximate/);
  const { heldOut } = await fit(bowl(60, 2), { tune: true });
  expect(Number((await facts(page, "#quality"))["On held-out rows"])).toBeCloseTo(heldOut.loss, 5);
  expect(await page.innerText("#blend")).toMatch(/%[^]*an average of these/);
});

test("an interval reaches the predictions, and no setting reaches the next file", async () => {
  const page = await open();
  await chooseTable(page, toCsv(bowl(40, 1)));
  await startFit(page, { interval: "0.8", loss: "ls" });
  await reach(page, "fitted");
  expect(await facts(page, "#interval")).toMatchObject({
    "New rows within it": "80%",
    "Its width": expect.stringMatching(/^\d/),
  });
  await page.getByLabel("Choose new rows").setInputFiles(csvFile(toCsv(bowl(3, 1))));
  expect(await download(page, "Predictions CSV")).toMatch(/,prediction,lower,upper\n/);
  await chooseTable(page, toCsv(bowl(30, 1)));
  expect(await Promise.all(["interval", "loss"].map((name) => page.inputValue(`[name=${name}]`)))).toEqual(["", "lad"]);
});

test("advice names the page's controls, and following it works", async () => {
  const page = await open();
  await chooseTable(page, ",2023,2024\n0,1,4\n1,2,NA\n2,3,2\n3,4,5\n");
  expect(await page.textContent("#data-error")).toMatch(/; set “First row” to “Names” or “Data”\.$/);
  await page.locator("#reading").getByLabel("First row").selectOption("Names");
  await reach(page, "ready");
  expect(await page.innerText("#missing")).toContain("2024 lacks 1 value");
  await startFit(page);
  expect(await outcome(page)).toContain("tick “Leave out incomplete rows”");
  await page.locator("#reading").getByLabel("Leave out incomplete rows").check();
  await startFit(page);
  expect(await outcome(page)).toMatch(/^Optimal/);
  expect(await page.innerText("body")).not.toContain("--");
});

test("a long fit shows its rounds, and Stop keeps the best fit so far", async () => {
  const page = await open();
  await chooseTable(page, toCsv(bowl(8000, 2)));
  await startFit(page);
  expect(await page.locator("#rounds:not(:empty)").textContent()).toMatch(/^Round \d+/);
  await page.getByRole("button", { name: "Stop" }).click();
  expect(await outcome(page)).toMatch(/^Stopped early/);
  await expectPlot(page);
});

test("a second click discards a fit, and the next one runs", async () => {
  const page = await open();
  await chooseTable(page, toCsv(bowl(8000, 2)));
  await startFit(page, { backend: "highs" });
  await page.getByRole("button", { name: "Stop" }).dblclick();
  expect(await outcome(page)).toBe("The fit was discarded.");
  await expectSameFitAsNode(page, { backend: "highs" });
});

test("names and cells stay text, and the last plot goes", async () => {
  const page = await open();
  await expectSameFitAsNode(page, { backend: "interior" });
  await chooseTable(page, "<i>x</i>,y\n1,4\n2,<b>two</b> the option sheet\n3,2\n4,5\n");
  await startFit(page);
  expect(await outcome(page)).toMatch(/^Row 3.*<b>two<\/b> the option sheet/);
  expect(await page.locator("main :is(b, i)").count()).toBe(0);
  expect(await page.locator("#plot").isVisible()).toBe(false);
});

test("a smooth curve is refused until the fit is tuned", async () => {
  const page = await open();
  await page.click("[data-sample=crops]");
  await reach(page, "fitted");
  await page.getByLabel("Curve of pH").selectOption("smooth");
  await startFit(page);
  expect(await outcome(page)).toMatch(/smooth term "pH" needs the goal “Tuned for prediction”/);
  await page.check("[name=goal][value=tune]");
  await startFit(page);
  await reach(page, "fitted");
  await expectPlot(page);
  expect((await savedFit(page)).terms.at(-1)).toMatchObject({ column: "pH", shape: "smooth" });
});

test("gives columns curves of their own, alone and beside a predictor", async () => {
  const page = await open();
  await page.click("[data-sample=crops]");
  await reach(page, "fitted");
  expect(await outcome(page)).toMatch(/^Optimal/);
  expect(Object.keys(await facts(page, "#terms"))).toEqual(["fertilizer", "rain", "pH"]);
  await expectPlot(page);

  await page.getByLabel("Role of pH").selectOption("x");
  await page.getByLabel("Curve of fertilizer").selectOption("increasing");
  await startFit(page, { shape: "concave" });
  expect(await outcome(page)).toMatch(/^Optimal/);
  expect(await savedFit(page)).toMatchObject({
    shape: "concave",
    names: { x: ["pH", "fertilizer", "rain"] },
    terms: [{ shape: "increasing" }, { shape: "increasing" }],
  });
});
