import { expectedInventoryCost, simulateInventory } from "./inventory.js";
import { Random } from "./random.js";
import { mean, times } from "./statistics.js";
import { expectedSojourn, SERVICE_RANGE, simulateTandem } from "./tandem.js";

export const SYSTEM_NAMES = ["quadratic", "inventory", "tandem"] as const;
export type SystemName = (typeof SYSTEM_NAMES)[number];

export const DEFAULT_SEED = 2014;
/** The paper omits the noise of §4.1. Gaussian noise of this size gives its Table 2. */
export const QUADRATIC_NOISE = 0.5;
const TANDEM_TRUTH_COPIES = 40_000;

type Point = readonly number[];

interface System {
  readonly dimension: number;
  /** Each axis of the design has equal steps from just above `from` up to `to`. */
  readonly range: { readonly from: number; readonly to: number };
  /** How many runs are averaged into one response. */
  readonly copies: number;
  simulate(point: Point, random: Random): number;
  /** Prepares the mean of `simulate`, which can take seconds. */
  prepareTruth(): (point: Point) => number;
}

const parabola = ([x]: Point): number => (x - 0.5) ** 2;

export const SYSTEMS: Readonly<Record<SystemName, System>> = {
  quadratic: {
    dimension: 1,
    range: { from: 0, to: 1 },
    copies: 1,
    simulate: (point, random) => parabola(point) + QUADRATIC_NOISE * random.normal(),
    prepareTruth: () => parabola,
  },
  inventory: {
    dimension: 2,
    range: { from: 35, to: 45 },
    copies: 20,
    simulate: ([quantity, reorderPoint], random) => simulateInventory(quantity, reorderPoint, random),
    prepareTruth: () => {
      const cost = expectedInventoryCost();
      return ([quantity, reorderPoint]) => cost(quantity, reorderPoint);
    },
  },
  tandem: {
    dimension: 3,
    range: SERVICE_RANGE,
    copies: 30,
    simulate: simulateTandem,
    prepareTruth: () => expectedSojourn(TANDEM_TRUTH_COPIES, new Random("tandem truth")),
  },
};

/** The points on each axis of a grid of n points, if there is such a grid. */
export function gridSide(system: SystemName, n: number): number | undefined {
  const { dimension } = SYSTEMS[system];
  const side = Math.round(n ** (1 / dimension));
  return side ** dimension === n ? side : undefined;
}

/** The paper's grid of n points. The last coordinate varies fastest. */
export function design(system: SystemName, n: number): number[][] {
  const { dimension, range } = SYSTEMS[system];
  const side = gridSide(system, n);
  if (side === undefined) throw new RangeError(`no grid in ${dimension} dimensions has ${n} points`);
  const step = (i: number, axis: number): number => (Math.floor(i / side ** (dimension - 1 - axis)) % side) + 1;
  return times(n, (i) => times(dimension, (axis) => range.from + ((range.to - range.from) * step(i, axis)) / side));
}

/** Names one data set. */
export interface Sample {
  readonly system: SystemName;
  readonly n: number;
  readonly replication: number;
  readonly seed: number;
}

export function simulate({ system, n, replication, seed }: Sample): { x: number[][]; y: number[] } {
  const random = new Random(seed, system, n, replication);
  const { copies, simulate: run } = SYSTEMS[system];
  const x = design(system, n);
  return { x, y: x.map((point) => mean(times(copies, () => run(point, random)))) };
}

const truths: Partial<Record<SystemName, (point: Point) => number>> = {};

export function trueValues(system: SystemName, x: readonly Point[]): number[] {
  return x.map((truths[system] ??= SYSTEMS[system].prepareTruth()));
}
