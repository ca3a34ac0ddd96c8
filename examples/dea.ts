// Data envelopment analysis: by what factor could each shop shrink its inputs, if a mix of the others is to match it?
import { assertOptimal, Model, relation, solve, sum } from "hullfit";

const shops = [
  { name: "Ash", inputs: [2, 8], output: 1 },
  { name: "Birch", inputs: [8, 8], output: 2 },
  { name: "Cedar", inputs: [8, 2], output: 1 },
  { name: "Elm", inputs: [5, 5], output: 1 },
  { name: "Fir", inputs: [24, 24], output: 3 },
];

async function score(shop: (typeof shops)[number], returns: "constant" | "variable"): Promise<string> {
  const model = new Model();
  const shrink = model.variable("shrink");
  const mix = model.variables("mix", [shops], { lower: 0 });
  shop.inputs.forEach((input, k) => {
    const used = mix.sum((share, peer) => share.times(peer.inputs[k]));
    model.constrain(relation`${used} <= ${input} ${shrink}`);
  });
  model.constrain(mix.sum((share, peer) => share.times(peer.output)).ge(shop.output));
  if (returns === "variable") model.constrain(sum(mix).eq(1));
  model.minimize(shrink);
  const result = await solve(model);
  assertOptimal(result);
  return result.objective.toFixed(2);
}

for (const shop of shops) {
  const [constant, variable] = [await score(shop, "constant"), await score(shop, "variable")];
  console.log(`${shop.name}: ${constant} under constant returns, ${variable} under variable returns`);
}
