// Usage: node tiny-solves.js LIBRARY.js. Prints the milliseconds of a warm solve of a tiny LP, and of a tiny MILP.
const { Model, solve } = await import(process.argv[2]);

async function milliseconds(type, count) {
  const model = new Model();
  const x = model.variables("x", [6], { type, lower: 0, upper: 3 });
  for (const step of [3, 5, 7]) model.constrain(x.sum((amount, j) => amount.times(2 + ((step * j) % 11))).le(30.5));
  model.maximize(x.sum((amount, j) => amount.times(4 + ((5 * j) % 7))));
  const times = new Float64Array(count);
  for (let run = -count; run < count; run++) {
    const started = performance.now();
    if ((await solve(model)).status !== "optimal") throw new Error("A tiny solve failed.");
    times[Math.max(run, 0)] = performance.now() - started;
  }
  return times.sort()[count >> 1];
}

console.log(JSON.stringify([await milliseconds("continuous", 1000), await milliseconds("integer", 40)]));
