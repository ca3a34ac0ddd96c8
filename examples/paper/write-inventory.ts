// npx tsx examples/paper/write-inventory.ts
import { writeFileSync } from "node:fs";
import { inventoryCsv } from "./inventory-csv.js";

writeFileSync(new URL("../inventory.csv", import.meta.url), inventoryCsv());
