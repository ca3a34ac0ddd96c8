// The three queues in tandem of §4.3. They start empty, and every time is uniform within 0.5 of its mean.
import type { Random } from "./random.js";
import { times } from "./statistics.js";

const MEAN_INTERARRIVAL = 2.93;
const CUSTOMERS = 600;
const STATIONS = 3;
export const SERVICE_RANGE = { from: 2.85, to: 2.91 };
const NODES_PER_AXIS = 5;

/** Math.max is slower, and a branch on a busy server is hard to predict. */
function later(a: number, b: number): number {
  return (a + b + Math.abs(a - b)) / 2;
}

/** The time that the last customer spends in the system, for the mean service times of the three stations. */
export function simulateTandem(
  means: readonly number[],
  random: Pick<Random, "uniform">,
  customers = CUSTOMERS,
): number {
  const [low1, low2, low3] = means.map((mean) => mean - 0.5);
  let arrival = 0;
  let leaves1 = 0;
  let leaves2 = 0;
  let leaves3 = 0;
  for (let customer = 0; customer < customers; customer++) {
    arrival += MEAN_INTERARRIVAL - 0.5 + random.uniform();
    leaves1 = later(arrival, leaves1) + low1 + random.uniform();
    leaves2 = later(leaves1, leaves2) + low2 + random.uniform();
    leaves3 = later(leaves2, leaves3) + low3 + random.uniform();
  }
  return leaves3 - arrival;
}

/**
 * The mean of `simulateTandem` over the paper's cube of service times. It is smooth, so it is estimated from `copies`
 * runs with common random numbers at Chebyshev nodes, and interpolated by a polynomial in between.
 */
export function expectedSojourn(copies: number, random: Random): (means: readonly number[]) => number {
  const { from, to } = SERVICE_RANGE;
  const nodes = times(NODES_PER_AXIS, (k) => {
    return from + ((to - from) * (1 - Math.cos((Math.PI * (k + 0.5)) / NODES_PER_AXIS))) / 2;
  });
  const values = meansOnGrid(Float64Array.from(nodes), copies, random);
  const lagrange = (x: number): number[] =>
    nodes.map((node) => nodes.reduce((p, other) => (other === node ? p : (p * (x - other)) / (node - other)), 1));
  return (means) => {
    const [first, second, third] = means.map(lagrange);
    const weights = first.flatMap((a) => second.flatMap((b) => third.map((c) => a * b * c)));
    return weights.reduce((total, weight, k) => total + weight * values[k], 0);
  };
}

/** The last coordinate varies fastest. Points that agree on the first stations share those stations' departures. */
function meansOnGrid(nodes: Float64Array, copies: number, random: Random): Float64Array {
  const stages = times(STATIONS + 1, (station) => new Float64Array(NODES_PER_AXIS ** station));
  const [arrival] = stages;
  const values = new Float64Array(NODES_PER_AXIS ** STATIONS);
  for (let copy = 0; copy < copies; copy++) {
    for (const stage of stages) stage.fill(0);
    for (let customer = 0; customer < CUSTOMERS; customer++) {
      arrival[0] += MEAN_INTERARRIVAL - 0.5 + random.uniform();
      for (let k = 0; k < STATIONS; k++) serve(stages[k], nodes, random.uniform() - 0.5, stages[k + 1]);
    }
    stages[STATIONS].forEach((departure, point) => (values[point] += (departure - arrival[0]) / copies));
  }
  return values;
}

/** Passes one customer through one station, for each arrival time and each mean service time. */
function serve(arrivals: Float64Array, means: Float64Array, deviation: number, departures: Float64Array): void {
  for (let node = 0; node < NODES_PER_AXIS; node++) {
    const service = means[node] + deviation;
    for (let i = 0, point = node; i < arrivals.length; i++, point += NODES_PER_AXIS) {
      departures[point] = later(arrivals[i], departures[point]) + service;
    }
  }
}
