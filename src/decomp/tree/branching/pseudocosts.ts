import type { Branching } from "./rules.js";

/** A gain this small, as a share of the mean one, still counts in a product. */
const LEAST_GAIN = 1e-3;

export type BranchDirection = "up" | "down";

class Mean {
  count = 0;
  private total = 0;

  add(value: number): void {
    this.count++;
    this.total += value;
  }

  or(fallback: number): number {
    return this.count > 0 ? this.total / this.count : fallback;
  }
}

type Gains = Record<BranchDirection, Mean>;

/** How much the bound has risen for each unit by which a variable was rounded. */
export class Pseudocosts {
  private readonly records = new Map<object, Gains[]>();
  private readonly overall: Gains = { up: new Mean(), down: new Mean() };

  note(branching: Branching, direction: BranchDirection, gain: number): void {
    const rate = Math.max(0, gain) / distance(branching, direction);
    this.recordOf(branching)[direction].add(rate);
    this.overall[direction].add(rate);
  }

  best(branchings: readonly Branching[]): Branching | undefined {
    const scores = branchings.map((branching) => this.score(branching));
    return branchings.at(scores.indexOf(scores.reduce((most, score) => Math.max(most, score), 0)));
  }

  /** The product of the gains that are expected on the two sides. */
  private score(branching: Branching): number {
    const expected = (direction: BranchDirection): number => {
      const typical = this.overall[direction].or(0) || 1;
      return (
        Math.max(this.recordOf(branching)[direction].or(typical), LEAST_GAIN * typical) * distance(branching, direction)
      );
    };
    return expected("up") * expected("down");
  }

  private recordOf({ owner, position }: Branching): Gains {
    const records = this.records.get(owner) ?? [];
    this.records.set(owner, records);
    return (records[position] ??= { up: new Mean(), down: new Mean() });
  }
}

function distance({ fraction }: Branching, direction: BranchDirection): number {
  return direction === "up" ? 1 - fraction : fraction;
}
