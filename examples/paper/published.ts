// Tables 1–6 of Lim and Luo, "On a least absolute deviations estimator of a multivariate convex function".
import type { SystemName } from "./systems.js";

type ByEstimator = readonly [number | null, number | null, number | null, number];

/** Means over 30 replications for estimators 1 to 4; null where the paper ran out of memory. */
interface PublishedRow {
  readonly n: number;
  readonly seconds: ByEstimator;
  readonly eimse: ByEstimator;
}

export const PUBLISHED: Readonly<Record<SystemName, readonly PublishedRow[]>> = {
  quadratic: [
    { n: 5, seconds: [0.01, 0.0, 0.01, 0.0], eimse: [0.1473, 0.198, 0.1664, 0.1908] },
    { n: 50, seconds: [2.0, 0.05, 0.09, 0.07], eimse: [0.0206, 0.0245, 0.0249, 0.024] },
    { n: 400, seconds: [53.73, 5.85, 15.16, 2.27], eimse: [0.0038, 0.0049, 0.005, 0.005] },
    { n: 600, seconds: [null, 18.65, 55.24, 5.28], eimse: [null, 0.0043, 0.0043, 0.0043] },
    { n: 1000, seconds: [null, 41.67, 264.97, 15.32], eimse: [null, 0.0026, 0.0028, 0.0027] },
    { n: 1400, seconds: [null, 114.79, 681.8, 32.21], eimse: [null, 0.0017, 0.0017, 0.0017] },
    { n: 1600, seconds: [null, null, null, 44.76], eimse: [null, null, null, 0.0016] },
    { n: 2000, seconds: [null, null, null, 71.36], eimse: [null, null, null, 0.0018] },
    { n: 5000, seconds: [null, null, null, 679.4], eimse: [null, null, null, 0.0007] },
    { n: 10000, seconds: [null, null, null, 4177.68], eimse: [null, null, null, 0.0003] },
  ],
  inventory: [
    { n: 64, seconds: [1.98, 0.19, 0.1, 0.48], eimse: [0.3408, 0.4201, 0.4185, 0.4106] },
    { n: 100, seconds: [3.29, 0.32, 0.25, 1.8], eimse: [0.2022, 0.2715, 0.2654, 0.2633] },
    { n: 625, seconds: [null, 56.61, 62.28, 34.39], eimse: [null, 0.2235, 0.2241, 0.2247] },
    { n: 1600, seconds: [null, null, null, 265.3], eimse: [null, null, null, 0.1907] },
    { n: 2500, seconds: [null, null, null, 733.65], eimse: [null, null, null, 0.1952] },
    { n: 6400, seconds: [null, null, null, 12244.76], eimse: [null, null, null, 0.1105] },
  ],
  tandem: [
    { n: 64, seconds: [0.17, 0.06, 0.07, 0.39], eimse: [0.103, 0.134, 0.127, 0.1296] },
    { n: 216, seconds: [50.06, 2.09, 1.09, 7.51], eimse: [0.064, 0.0815, 0.0772, 0.0782] },
    { n: 512, seconds: [null, 51.22, 15.81, 27.51], eimse: [null, 0.0446, 0.0448, 0.0454] },
    { n: 1000, seconds: [null, 340.89, 187.18, 121.81], eimse: [null, 0.0363, 0.0366, 0.0377] },
    { n: 1728, seconds: [null, null, null, 862.55], eimse: [null, null, null, 0.0286] },
    { n: 4096, seconds: [null, null, null, 11410.52], eimse: [null, null, null, 0.0224] },
  ],
};
