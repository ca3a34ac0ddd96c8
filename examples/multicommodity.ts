// One multi-commodity flow, solved whole, by decomposition, and by decomposition with a shortest-path pricer.
import { assertOptimal, blockStructure, solve } from "hullfit";
import { flowNetwork } from "./flow-network.js";

const { model, pricers } = flowNetwork(4, 12);
const { blocks, linking } = blockStructure(model);
console.log(`${blocks.length} blocks, linked by ${linking.length} capacities`);

const direct = await solve(model);
assertOptimal(direct);
console.log(`direct: cost ${direct.objective.toFixed(2)}`);

for (const [name, decompose] of Object.entries({ "LP pricer": {}, "shortest paths": { pricers } })) {
  const result = await solve(model, { decompose });
  assertOptimal(result);
  console.log(`${name}: cost ${result.objective.toFixed(2)} in ${result.rounds} rounds, ${result.columns} columns`);
}
