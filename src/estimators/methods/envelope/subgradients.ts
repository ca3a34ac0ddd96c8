// Takes an envelope, and gives the subgradient of least norm at each site. Each is a small QP with a constraint for
// every other site, solved by numeric/least-norm.ts with the envelope as its separation oracle.
import { type Matrix, rowTimes } from "../../../numeric/dense.js";
import { LeastNorm } from "../../../numeric/least-norm.js";
import type { MethodTask } from "../method.js";
import { BATCH_SIZE, type Envelope, type Query, type Surface } from "./envelope.js";

/** A site with all its supports' weights above this lies inside a facet, where the subgradient is unique. */
const INSIDE_FACET = 1e-7;
/** A plane may pass this far above other sites, plus the round-off of its coefficients. */
const SUPPORT_TOLERANCE = 1e-12;
const COEFFICIENT_ROUND_OFF = 2e-15;
/** The share of a stopped fit's grace period that may go to flattening planes. */
const OVERTIME = 0.25;

/**
 * A supporting plane for each site, as rows of an intercept and slopes. It is the one of least norm, since an
 * arbitrary one can be so steep that predictions explode just outside the data. The searches run in step, so that
 * the threads can share their queries. Sites for which no time is left keep the plane of their facet.
 */
export async function leastNormPlanes(task: MethodTask, envelope: Envelope, surface: Surface): Promise<Matrix> {
  const { size, origin } = envelope;
  const { regression, clock } = task;
  const planes = surface.planes.slice(0, regression.siteCount * size);
  const vertices: number[] = [];
  for (let site = 0, start = 0; site < regression.siteCount; site++, start += size) {
    let isUnique = true;
    for (let p = start; p < start + size; p++) {
      isUnique &&= surface.weights[p] > INSIDE_FACET || surface.supports[p] === origin;
      if (p > start) planes[start] -= planes[p] * regression.sites.values[p - site - 1];
    }
    if (!isUnique) vertices.push(site);
  }

  envelope.load(surface.heights, "vertices");
  const searches = vertices.slice(0, BATCH_SIZE).map(() => new SubgradientSearch(task, envelope));
  const flatten = (from: number, to: number): void => {
    const begin = (search: SubgradientSearch): boolean => {
      while (from < to) if (search.begin(vertices[from], surface.planes[vertices[from++] * size])) return true;
      return false;
    };
    for (let open = searches.filter(begin); open.length > 0;) {
      const answers = envelope.deepest(open);
      open = open.filter((search, k) => {
        const ending = search.passUnder(answers[k]);
        // Round-off can make a very thin subdifferential look empty. The site then keeps its facet's plane.
        if (ending === "found") planes.set(search.plane, search.site * size);
        return ending === "open" || begin(search);
      });
    }
  };
  await clock.inSlices(vertices.length, 4, flatten, () => clock.overtime > OVERTIME);
  if (origin >= 0) for (let start = 0; start < planes.length; start += size) planes[start] = 0;
  return { width: size, values: planes };
}

/** Seeks one site's plane, in the coordinates u = (slopes − center) / spreads, where its norm is the Euclidean one. */
class SubgradientSearch implements Query {
  readonly plane: Float64Array;
  tolerance = 0;
  site = 0;
  private height = 0;
  private readonly solver: LeastNorm;
  private readonly spreads: Float64Array;
  private readonly slopes: Float64Array;
  private readonly points: Matrix;

  constructor(
    private readonly task: MethodTask,
    private readonly envelope: Envelope,
  ) {
    this.plane = new Float64Array(envelope.size);
    this.slopes = this.plane.subarray(1);
    this.spreads = this.slopes.map((_, k) => task.slopeNorm.spreads[k] ?? 1);
    this.solver = new LeastNorm(this.slopes.length);
    this.points = { width: this.slopes.length, values: envelope.points };
  }

  /** Returns false if there is no plane to try. */
  begin(site: number, height: number): boolean {
    this.site = site;
    this.height = height;
    this.solver.restart();
    return this.propose();
  }

  /** Takes the answer to its query. */
  passUnder(point: number): "found" | "open" | "empty" {
    const violation = point < 0 ? 0 : this.violationAt(point, 1);
    if (violation <= 0) return "found";
    return this.solver.step(violation) && this.propose() ? "open" : "empty";
  }

  /** Sets the plane from the solver's point, once that meets the constraints which take no search. */
  private propose(): boolean {
    const { plane, slopes, spreads, solver } = this;
    for (;;) {
      let magnitude = 0;
      for (let k = 0; k < slopes.length; k++) {
        slopes[k] = this.task.slopeNorm.center[k] + spreads[k] * solver.point[k];
        magnitude += Math.abs(slopes[k]);
      }
      plane[0] = this.height - rowTimes(this.points, this.site, slopes);
      this.tolerance = SUPPORT_TOLERANCE + COEFFICIENT_ROUND_OFF * (magnitude + Math.abs(plane[0]));
      const violation = this.shapeViolation();
      if (violation <= 0) return true;
      if (!solver.step(violation)) return false;
    }
  }

  private shapeViolation(): number {
    const { slopes, spreads, tolerance } = this;
    const { lower, upper } = this.task.regression.shape;
    for (let k = 0; k < slopes.length; k++) {
      const excess = Math.max(slopes[k] - upper[k], lower[k] - slopes[k]);
      if (excess <= tolerance) continue;
      this.solver.normal.fill(0)[k] = slopes[k] > upper[k] ? spreads[k] : -spreads[k];
      return excess;
    }
    // Under constant returns the plane must pass through the origin, so passing under it is a violation too.
    const { origin } = this.envelope;
    return origin >= 0 && this.plane[0] < -tolerance ? this.violationAt(origin, -1) : 0;
  }

  /** How far the plane passes over a point, or with `side` −1 under it. Also writes that constraint's normal. */
  private violationAt(point: number, side: 1 | -1): number {
    const { width, values } = this.points;
    const { normal } = this.solver;
    for (let k = 0; k < width; k++) {
      normal[k] = side * this.spreads[k] * (values[point * width + k] - values[this.site * width + k]);
    }
    return side * (this.plane[0] + rowTimes(this.points, point, this.slopes) - this.envelope.heights[point]);
  }
}
