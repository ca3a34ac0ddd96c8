import { DEFAULT_SEED, simulate } from "./systems.js";

/** The first replication of the inventory experiment at n = 1,600. */
export function inventoryCsv(): string {
  const { x, y } = simulate({ system: "inventory", n: 1600, replication: 0, seed: DEFAULT_SEED });
  return ["Q,r,cost", ...x.map((point, i) => [...point, y[i].toFixed(4)].join()), ""].join("\n");
}
