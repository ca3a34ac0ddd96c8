// npx tsx scripts/tutorial-pictures.js, after a build: redraws the tutorials' pictures from their own programs.
// That of the first tutorial is the crops.svg that its last command writes.
import * as Plot from "@observablehq/plot";
import { compile } from "hullfit";
import { parseHTML } from "linkedom";
import fs from "node:fs";
import { programOf } from "../test/docs/pages.js";

/** Runs a tutorial's program, and returns some of its variables. It lies in the package, so that it finds "hullfit". */
async function run(tutorial, names) {
  const file = new URL(`${tutorial}.generated.ts`, import.meta.url);
  fs.writeFileSync(file, `${programOf(`docs/tutorials/${tutorial}.md`).text}\nexport { ${names} };`);
  return import(file).finally(() => fs.rmSync(file));
}

function draw(name, options) {
  const style = { background: "white", color: "#222", fontSize: "13px" };
  const svg = Plot.plot({ document: parseHTML("<html></html>").document, width: 640, style, ...options });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  fs.writeFileSync(`docs/tutorials/${name}.svg`, `${svg.outerHTML}\n`);
}

const { months, orders, regular, overtime, stock, plan } = await run(
  "first-model",
  "months, orders, regular, overtime, stock, plan",
);
const [made, extra, kept] = [regular, overtime, stock].map((family) => family.map(plan.value).values());
const label = (text, month, y, options) => Plot.text([text], { x: () => month, y, ...options });
draw("plan", {
  height: 300,
  x: { domain: months, label: null },
  y: { label: "bicycles", grid: true },
  marginTop: 32,
  marks: [
    Plot.barY(made, { x: months, y: made, fill: "#c5d3f2" }),
    Plot.barY(made, { x: months, y1: made, y2: (amount, t) => amount + extra[t], fill: "#efb118" }),
    Plot.line(orders, { x: months, y: orders, stroke: "#1b2a41", marker: true }),
    Plot.line(kept, { x: months, y: kept, stroke: "#d1442f", marker: true }),
    label("regular", "Apr", 60),
    label("overtime", "Apr", 120),
    label("orders", "Apr", 170, { dx: 32, dy: -4 }),
    label("stock", "Feb", kept[1], { dy: -12, fill: "#d1442f" }),
  ],
});

const { loading, pallets } = await run("blocks", "loading, pallets");
const [fleet, count] = [4, 6];
const model = loading(pallets.slice(0, count), fleet);
const { starts, rows } = compile(model).matrix;
const constraints = model.listConstraints();
const entries = model.listVariables().flatMap(({ name, index }) =>
  Array.from(rows.subarray(starts[index], starts[index + 1]), (row) => {
    const { block, name: constraint } = constraints[row];
    const truck = Number(/\d+/.exec(name));
    return { name, truck, row: block === undefined ? constraint : `truck ${block}`, isLinking: block === undefined };
  }),
);
draw("blocks", {
  height: 310,
  marginLeft: 64,
  marginBottom: 72,
  marginTop: 10,
  x: { domain: entries.toSorted((a, b) => a.truck - b.truck).map(({ name }) => name), tickRotate: -90, label: null },
  y: { domain: [...new Set(entries.toSorted((a, b) => a.isLinking - b.isLinking).map(({ row }) => row))], label: null },
  marks: [Plot.cell(entries, { x: "name", y: "row", fill: ({ isLinking }) => (isLinking ? "#9498a0" : "#4269d0") })],
});
