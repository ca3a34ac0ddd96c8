import { embedded } from "../../../src/backends/adapters/highs/embedded.js";
import { Model, sum } from "../../../src/model/index.js";

function entriesOf({ starts, indices, values }) {
  return [...starts.slice(1)].flatMap((end, j) => {
    return [...indices.slice(starts[j], end)].map((i, k) => ({ i, j, value: values[starts[j] + k] }));
  });
}

/** The model that HiGHS finds in a file, so that a checked solve can judge its reading apart from its solving. */
export async function readByHighs(data, format) {
  const read = embedded.withModel(await embedded.runtime.load(), (native) => {
    if (native.raw.readModel({ format, data }).status < 0) throw new Error(`HiGHS refuses:\n${data}`);
    return native.getModel("csc");
  });
  const model = new Model();
  const x = [...read.colLower].map((lower, j) => {
    return model.variable(`x${j}`, {
      lower,
      upper: read.colUpper[j],
      type: read.integrality[j] ? "integer" : "continuous",
    });
  });
  read.rowLower.forEach((lower, row) => {
    const entries = entriesOf(read.matrix).filter(({ i }) => i === row);
    model.constrain(sum(entries.map(({ j, value }) => x[j].times(value))).between(lower, read.rowUpper[row]));
  });
  const triangle = read.hessian ? entriesOf(read.hessian).filter(({ value }) => value !== 0) : [];
  const quadratic = triangle.map(({ i, j, value }) => x[i].times(x[j]).times(i === j ? value / 2 : value));
  const linear = x.map((variable, j) => variable.times(read.colCost[j]));
  model[read.sense > 0 ? "minimize" : "maximize"](sum([...linear, ...quadratic]).plus(read.offset));
  return model;
}
