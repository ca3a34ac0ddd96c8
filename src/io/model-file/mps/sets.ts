import type { Warnings } from "../diagnostics.js";

/** RHS, RANGES and BOUNDS may each hold several named sets, of which the first counts. */
export class Sets {
  private first?: string;
  private current = "";

  constructor(
    private readonly section: string,
    private readonly warnings: Warnings,
  ) {}

  /** Whether a card belongs to the first set. A card without a name belongs to the set of the card before it. */
  counts(name: string, line: number): boolean {
    this.first ??= name;
    if (name && name !== this.current) {
      this.current = name;
      if (name !== this.first)
        this.warnings.add(line, name, `is left out, as only the first set in ${this.section} counts`);
    }
    return this.current === this.first;
  }
}
