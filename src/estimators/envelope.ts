import { Kernel, type Workspace } from "../backends/kernel.js";
import { concat } from "../model/vectors.js";
import { binary } from "./envelope.generated.js";
import type { Regression } from "./regression.js";

interface EnvelopeFunctions {
  prepare(points: number, dimension: number, heights: number, slopeCosts: number): void;
  evaluate(bases: number, weights: number, planes: number): void;
  deepest(plane: number, tolerance: number): number;
}

const kernel = new Kernel<EnvelopeFunctions>(binary);

/**
 * The lower convex envelope of heights at fixed sites: the highest convex function, with slopes in the shape's box,
 * that lies under them. After `evaluate`, site i has `size` = d + 1 entries from i · size on in each of three arrays.
 */
export class Envelope {
  readonly size: number;
  /** What holds the envelope at the site: other sites, then from `siteCount` on the slope bounds of `slopeCosts`. */
  readonly supports: Int32Array;
  /** Their weights. Those of the sites write the site as a convex combination. */
  readonly weights: Float64Array;
  /** The envelope's height at the site, then the slopes of a plane that supports it there. */
  readonly planes: Float64Array;
  /** The heights last evaluated. */
  readonly heights: Float64Array;
  /** The upper bounds on the slopes, then the negated lower bounds. */
  readonly slopeCosts: Float64Array;
  private readonly query: Float64Array;
  private readonly call: EnvelopeFunctions;

  private constructor(workspace: Workspace<EnvelopeFunctions>, { sites, siteCount, shape }: EnvelopeSites) {
    const { call } = workspace;
    this.call = call;
    this.size = sites.width + 1;
    this.slopeCosts = concat(
      shape.upper,
      shape.lower.map((bound) => -bound),
    );
    const length = siteCount * this.size;
    const [heights, weights, planes, query] = [siteCount, length, length, this.size].map((count) => call.floats(count));
    const supports = call.ints(length);
    call.prepare(workspace.copyFloats(sites.values), sites.width, heights, workspace.copyFloats(this.slopeCosts));
    this.heights = workspace.floats(heights, siteCount);
    this.supports = workspace.ints(supports, length).fill(-1);
    this.weights = workspace.floats(weights, length);
    this.planes = workspace.floats(planes, length);
    this.query = workspace.floats(query, this.size);
  }

  /** The envelope lives in the kernel's memory, and only as long as `work` runs. */
  static use<T>(sites: EnvelopeSites, work: (envelope: Envelope) => T | Promise<T>): Promise<T> {
    return kernel.use((workspace) => work(new Envelope(workspace, sites)));
  }

  /** Returns the envelope's height at each site. Each site starts from its supports of the last call. */
  evaluate(heights: Float64Array): Float64Array {
    this.heights.set(heights);
    this.call.evaluate(this.supports.byteOffset, this.weights.byteOffset, this.planes.byteOffset);
    const lowered = new Float64Array(heights.length);
    for (let site = 0; site < lowered.length; site++) lowered[site] = this.planes[site * this.size];
    return lowered;
  }

  /** The site whose height is furthest below a plane (intercept, then slopes), or −1 if none is beyond the tolerance. */
  deepest(plane: Float64Array, tolerance: number): number {
    this.query.set(plane);
    return this.call.deepest(this.query.byteOffset, tolerance);
  }
}

type EnvelopeSites = Pick<Regression, "sites" | "siteCount" | "shape">;
