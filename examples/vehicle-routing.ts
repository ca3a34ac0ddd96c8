// Vehicles of one size serve customers from a depot, over the least distance in all.
// Each vehicle is a block. They are alike, so one pricer does for all: it finds the best tour by dynamic programming.
import { assertOptimal, type BlockPricer, Model, solve, sum, type Variable } from "hullfit";

const VEHICLES = 4;
const CAPACITY = 17;
const DEPOT = 0;
const places = [
  { x: 50, y: 50, load: 0 },
  { x: 12, y: 81, load: 4 },
  { x: 30, y: 92, load: 3 },
  { x: 68, y: 88, load: 6 },
  { x: 90, y: 72, load: 5 },
  { x: 84, y: 45, load: 2 },
  { x: 95, y: 14, load: 7 },
  { x: 61, y: 8, load: 4 },
  { x: 38, y: 22, load: 5 },
  { x: 9, y: 11, load: 6 },
  { x: 17, y: 44, load: 3 },
  { x: 44, y: 69, load: 5 },
  { x: 70, y: 30, load: 4 },
];
const stops = [...places.keys()];
const customers = stops.slice(1);
const distance = (i: number, j: number): number =>
  Math.round(Math.hypot(places[i].x - places[j].x, places[i].y - places[j].y));

const model = new Model();
const fleet = Array.from({ length: VEHICLES }, (_, block) => {
  const drives = model.variables(`drives${block}`, [stops, stops], { type: "binary" });
  const rank = model.variables(`rank${block}`, [stops], { lower: 0, upper: customers.length });
  const visits = stops.map((i) => sum(stops, (j) => drives.at(i, j)));
  model.constrain(sum(customers, (i) => visits[i].times(places[i].load)).le(CAPACITY), { block });
  for (const i of stops) {
    model.constrain(visits[i].le(1), { block });
    model.constrain(visits[i].eq(sum(stops, (j) => drives.at(j, i))), { block });
    // Ranks rise along a tour, so every tour passes the depot.
    for (const j of customers) {
      model.constrain(rank.at(j).minus(rank.at(i)).ge(drives.at(i, j).minus(1).times(stops.length).plus(1)), { block });
    }
  }
  return { drives, rank, visits };
});
for (const i of customers) model.constrain(sum(fleet, ({ visits }) => visits[i]).eq(1));
model.minimize(sum(fleet, ({ drives }) => drives.sum((drive, i, j) => drive.times(distance(i, j)))));

interface Path {
  readonly stops: readonly number[];
  readonly load: number;
  readonly cost: number;
}

/** Extends paths by one customer at a time, and keeps the cheapest for each set of customers and last stop. */
function bestTour(legs: number[][]): readonly number[] {
  let best = { stops: [DEPOT] as readonly number[], cost: 0 };
  for (let paths: Path[] = [{ ...best, load: 0 }]; paths.length > 0;) {
    const longer = new Map<number, Path>();
    for (const path of paths) {
      const last = path.stops[path.stops.length - 1];
      const visited = path.stops.reduce((bits, stop) => bits | (1 << stop), 0);
      const closed = path.cost + legs[last][DEPOT];
      if (closed < best.cost) best = { stops: [...path.stops, DEPOT], cost: closed };
      for (const next of customers) {
        const [load, cost] = [path.load + places[next].load, path.cost + legs[last][next]];
        const key = visited * stops.length + next;
        if (visited & (1 << next) || load > CAPACITY || cost >= (longer.get(key)?.cost ?? Infinity)) continue;
        longer.set(key, { stops: [...path.stops, next], load, cost });
      }
    }
    paths = [...longer.values()];
  }
  return best.stops;
}

const pricer: BlockPricer = (cost, decisions = []) => {
  const { drives, rank } = fleet[0];
  // Branching forbids some legs and requires others. The latter earn more than any tour costs.
  const prize = [...drives].reduce((total, drive) => total + Math.abs(cost(drive)), 1);
  const decided = new Map(decisions.map(({ variable, lower }) => [variable.index, lower === 1 ? -prize : Infinity]));
  const legs = stops.map((i) => stops.map((j) => cost(drives.at(i, j)) + (decided.get(drives.at(i, j).index) ?? 0)));
  const tour = bestTour(legs);
  const used = tour.slice(1).map((stop, k) => drives.at(tour[k], stop));
  const ranks = tour.slice(0, -1).map((stop, k): [Variable, number] => [rank.at(stop), k]);
  // The tour is the best one, and saying so spares the backend from checking.
  const bound = used.reduce((total, drive) => total + cost(drive), 0);
  return { point: [...used.map((drive): [Variable, number] => [drive, 1]), ...ranks], bound };
};

const result = await solve(model, { decompose: { pricers: { 0: pricer } } });
assertOptimal(result);
console.log(
  `distance ${result.objective}; bound ${result.rootBound?.toFixed(1)} at the root, and ${result.nodes} nodes`,
);
for (const { rank, visits } of fleet) {
  const served = customers.filter((i) => result.value(visits[i]) === 1);
  served.sort((i, j) => result.value(rank.at(i)) - result.value(rank.at(j)));
  if (served.length > 0) console.log(["depot", ...served, "depot"].join(" → "));
}
