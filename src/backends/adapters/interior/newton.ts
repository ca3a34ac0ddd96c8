import type { Clock } from "../../../numeric/clock.js";
import { Kernel, type Workspace } from "../../../numeric/kernel.js";
import { MatrixBuilder, type SparseMatrix } from "../../../numeric/sparse.js";
import { binaries } from "./kernel.generated.js";
import { findKktPattern, type KktPattern } from "./kkt-pattern.js";
import { Regularization } from "./regularization.js";
import { type LdlFunctions, prepareLdl } from "./sparse-ldl.js";
import type { StandardForm } from "./standard-form.js";

/** The operations of one iteration. They work on the current point and one current step. */
interface Steps {
  /** Shrinks the residuals, so that a full step against them leaves an error of `floor` and not of zero. */
  spareResiduals(floor: number): void;
  /** Finds the affine step, which aims at zero products slack · z. Returns the complementarity that it would leave. */
  predict(): number;
  /** Mehrotra's corrector: aims at products of μ, allowing for the predictor's second-order error. */
  correct(mu: number): void;
  /** Gondzio's corrector: tries for a longer step by pulling outlying products toward that μ. Returns 1 if that worked. */
  recentre(): 0 | 1;
  /** Undoes round-off until the step misses its equations by at most the tolerance. Returns what it does miss by. */
  refine(tolerance: number): number;
  /** Takes the step, but at most this share of the way to the boundary. */
  advance(reach: number): void;
}

interface InteriorFunctions extends LdlFunctions, Steps {
  matrix(starts: number, rows: number, values: number): number;
  setForm(matrix: number, hessian: number, cost: number, rhs: number, column: number, side: number): void;
  /** Returns the vector of dual residuals. */
  setPoint(x: number, y: number, slack: number, z: number): number;
  /** Returns the vector to which `sampleLeverage` adds. */
  setSystem(eliminated: number, kept: number, curvature: number, termCount: number): number;
  updateResiduals(measures: number): void;
  startUnitSystem(delta: number): void;
  project(): void;
  startSystem(leastCurvature: number, delta: number): void;
  sampleLeverage(): void;
}

export const interiorKernel = new Kernel<InteriorFunctions>(binaries);

/** A primal–dual point. */
export interface Iterate {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** For each bound: the distance from it, and its multiplier. */
  readonly slack: Float64Array;
  readonly z: Float64Array;
}

/** How far a point is from the optimality conditions. */
export interface Residuals {
  readonly primalError: number;
  /** Relative to each column's cost, so that one huge cost does not excuse the other columns. */
  readonly dualError: number;
  readonly complementarity: number;
  /** The primal objective less the dual one, with the residuals' share counted in size. */
  readonly gap: number;
  readonly objective: number;
}

const MEASURE_COUNT = 5;
/** A solve waits for memory: in its time for one entry, a factorization does this many operations. */
const OPERATIONS_PER_ENTRY = 25;
/** Each takes one solve. Leverages differ by orders of magnitude, so rough ones rank the columns well enough. */
const LEVERAGE_SAMPLES = 6;

/** Newton's method on the optimality conditions of a form. Its vectors and linear algebra live in the kernel. */
export class Newton {
  readonly point: Iterate;
  readonly steps: Steps;
  readonly regularization: Regularization;
  /** About how many solves take as long as one factorization. */
  readonly solvesPerFactor: number;
  private readonly call: InteriorFunctions;
  private readonly dualResiduals: Float64Array;
  private readonly leverageSums: Float64Array;
  private readonly measures: Float64Array;
  private isFactored = false;

  /** Undefined if the clock stopped it. */
  static async prepare(
    workspace: Workspace<InteriorFunctions>,
    form: StandardForm,
    isExact: boolean,
    clock: Clock,
  ): Promise<Newton | undefined> {
    const pattern = findKktPattern(form);
    const entries = await prepareLdl(workspace, pattern.terms, pattern.eliminated.length, clock);
    return entries === undefined ? undefined : new Newton(workspace, form, pattern, entries, isExact, clock);
  }

  private constructor(
    workspace: Workspace<InteriorFunctions>,
    form: StandardForm,
    { eliminated, kept, curvature, terms }: KktPattern,
    entries: number,
    isExact: boolean,
    private readonly clock: Clock,
  ) {
    const { call } = workspace;
    const { matrix, hessian = new MatrixBuilder(0).build(), cost, rhs, bounds } = form;
    const ints = (source: Int32Array): number => workspace.copyInts(source);
    const floats = (source: Float64Array): number => workspace.copyFloats(source);
    const sparse = ({ starts, rows, values }: SparseMatrix): number =>
      call.matrix(ints(starts), ints(rows), floats(values));

    this.solvesPerFactor = call.flops() / (OPERATIONS_PER_ENTRY * (1 + entries + 2 * terms.values.length));
    call.setForm(sparse(matrix), sparse(hessian), floats(cost), floats(rhs), ints(bounds.column), floats(bounds.side));
    const lengths = [cost.length, rhs.length, bounds.side.length, bounds.side.length, MEASURE_COUNT];
    const addresses = lengths.map((length) => call.floats(length));
    const dualResiduals = call.setPoint(addresses[0], addresses[1], addresses[2], addresses[3]);
    const leverage = call.setSystem(ints(eliminated), ints(kept), floats(curvature), terms.columnCount);

    const [x, y, slack, z, measures] = addresses.map((address, k) => workspace.floats(address, lengths[k]));
    this.point = { x, y, slack, z };
    this.measures = measures;
    this.dualResiduals = workspace.floats(dualResiduals, cost.length);
    this.leverageSums = workspace.floats(leverage, cost.length);
    this.regularization = new Regularization(kept.length > 0, isExact);
    this.steps = this.call = call;
  }

  updateResiduals(): Residuals {
    this.call.updateResiduals(this.measures.byteOffset);
    const [primalError, dualError, complementarity, gap, objective] = this.measures;
    return { primalError, dualError, complementarity, gap, objective };
  }

  /** Sets z to zero and returns cost + Q x − Aᵀ y, valid until the next update. */
  reducedCosts(): Float64Array {
    this.point.z.fill(0);
    this.updateResiduals();
    return this.dualResiduals;
  }

  /** Moves x to the nearest point that satisfies the rows, and sets y to the duals with the least reduced costs. */
  async project(): Promise<void> {
    this.call.startUnitSystem(this.regularization.delta);
    if (await this.finishFactor()) this.call.project();
  }

  /** Returns false if the clock stopped it. */
  factor(): Promise<boolean> {
    this.call.startSystem(this.regularization.leastCurvature, this.regularization.delta);
    return this.finishFactor();
  }

  /** How much each column of the form did to hold the duals in the last factorization, from 0 to about 1. */
  async leverage(): Promise<Float64Array | undefined> {
    if (!this.isFactored) return undefined;
    this.leverageSums.fill(0);
    for (let sample = 0; sample < LEVERAGE_SAMPLES; sample++) {
      if (await this.clock.shouldStop()) return undefined;
      this.call.sampleLeverage();
    }
    return this.leverageSums.map((sum) => sum / LEVERAGE_SAMPLES);
  }

  private async finishFactor(): Promise<boolean> {
    this.isFactored = false;
    while (this.call.continueFactor()) if (await this.clock.shouldStop()) return false;
    return (this.isFactored = true);
  }
}
