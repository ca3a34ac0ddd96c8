// The shortest tour of some cities. Subtours are forbidden lazily, since there are 2ⁿ of them.
import { pathToFileURL } from "node:url";
import { assertOptimal, Model, type Relation, type RowGenerator, solve, sum } from "hullfit";

export type City = readonly [x: number, y: number];
type Weights = number[][];

/** The model asks only for two roads at each city. `lazy` and `cuts` give the rest. */
export function tourModel(cities: readonly City[]): { model: Model; lazy: RowGenerator; cuts: RowGenerator } {
  const all = [...cities.keys()];
  const roads = all.flatMap((from) => all.slice(from + 1).map((to) => [from, to] as const));
  const length = (from: number, to: number): number =>
    Math.round(Math.hypot(cities[from][0] - cities[to][0], cities[from][1] - cities[to][1]));

  const model = new Model();
  const used = [...model.variables("used", [roads.length], { type: "binary" })];
  const among = (test: (from: number, to: number) => boolean): typeof used => used.filter((_, k) => test(...roads[k]));
  model.constraints("visit", [all], (city) => sum(among((from, to) => from === city || to === city)).eq(2));
  model.minimize(sum(roads, (road, k) => used[k].times(length(...road))));

  /** Some of the cities may have at most one road fewer among them than would close a loop. */
  const noLoop = (group: readonly number[]): Relation => {
    const inside = new Set(2 * group.length <= all.length ? group : all.filter((city) => !group.includes(city)));
    return sum(among((from, to) => inside.has(from) && inside.has(to))).le(inside.size - 1);
  };
  const separator =
    (find: (weights: Weights) => number[][]): RowGenerator =>
    (value) => {
      const weights = all.map(() => all.map(() => 0));
      roads.forEach(([from, to], k) => (weights[from][to] = weights[to][from] = value(used[k])));
      return find(weights).map(noLoop);
    };
  return { model, lazy: separator(subtours), cuts: separator(thinCuts) };
}

/** The groups of cities that the roads connect, if there is more than one. */
function subtours(weights: Weights): number[][] {
  const left = new Set(weights.keys());
  const groups: number[][] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const city of group) weights[city].forEach((weight, next) => weight > 1e-6 && group.add(next));
    group.forEach((city) => left.delete(city));
    groups.push([...group]);
  }
  return groups.length > 1 ? groups : [];
}

/** Groups that less than two roads leave, from the phases of Stoer and Wagner's minimum cut. */
function thinCuts(weights: Weights): number[][] {
  const apart = subtours(weights);
  if (apart.length > 0) return apart;
  const members = new Map(weights.map((_, city) => [city, [city]]));
  const found: number[][] = [];
  while (members.size > 1) {
    const pull = new Map([...members.keys()].map((node) => [node, 0]));
    let [before, last, cut] = [-1, -1, 0];
    while (pull.size > 0) {
      before = last;
      [last, cut] = [...pull].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
      pull.delete(last);
      for (const [node, total] of pull) pull.set(node, total + weights[last][node]);
    }
    const group = members.get(last) ?? [];
    if (cut < 2 - 1e-4) found.push(group);
    members.set(before, [...(members.get(before) ?? []), ...group]).delete(last);
    for (const node of members.keys()) weights[node][before] = weights[before][node] += weights[last][node];
  }
  return found;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const cities = Array.from({ length: 40 }, (_, k): City => [(k * k * 37) % 101, (k * k * k * 11) % 103]);
  const { model, lazy, cuts } = tourModel(cities);
  const result = await solve(model, { lazy, cuts });
  assertOptimal(result);
  console.log(`The shortest tour of ${cities.length} cities has the length ${result.objective}.`);
}
