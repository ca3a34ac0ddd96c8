import fc from "fast-check";
import { fit } from "hullfit";
import { checkCertificate, estimatorInvariants, VerificationError } from "hullfit/testing";
import { describe, expect, test } from "vitest";
import { groupedData } from "./data.js";

const RUNS = Number(process.env.RUNS ?? 40);
const features = ["by", "linear", "shape", "monotone", "maxSlope", "weights", "terms", "returns"] as const;
const holds = (estimator, name: string) => {
  const { property } = estimatorInvariants(estimator, { features }).find((own) => own.name.includes(name));
  return fc.assert(property, { numRuns: RUNS, endOnFailure: true });
};

describe("a fit by level", () => {
  for (const { name, property } of estimatorInvariants(fit, { features, certified: true, maxRows: 24 })) {
    test(name, () => fc.assert(property, { numRuns: RUNS }));
  }
});

test("the invariants catch an estimator that gives all levels one function", async () => {
  const pooled = async (data, options) => {
    const f = await fit(data, { ...options, by: undefined });
    return Object.assign(f, { level: () => f });
  };
  await expect(holds(pooled, "links its levels")).rejects.toThrow("Property failed");
});

describe("the certificate check", () => {
  const { data, by, linear } = groupedData([30, 30, 20], 2);

  test("refuses the proof of one function for all levels, whose bound is too high", async () => {
    const [one, each] = [await fit(data, { linear }), await fit(data, { linear, by })];
    expect(checkCertificate(data, { linear, by }, each)).toBeCloseTo(each.objective, 5);
    const borrowed = Object.assign(each, { certificate: one.certificate });
    expect(() => checkCertificate(data, { linear, by }, borrowed)).toThrow(VerificationError);
  });

  test("refuses the levels' own proofs where they share linear terms", async () => {
    const [apart, linked] = [await fit(data, { by }), await fit(data, { linear, by })];
    const borrowed = Object.assign(linked, { certificate: apart.certificate });
    expect(() => checkCertificate(data, { linear, by }, borrowed)).toThrow("linear term");
  });

  test("refuses a flow between two levels", async () => {
    const f = await fit(data, { by });
    const { from, to } = f.certificate.flows;
    to[0] = by.findIndex((level) => level !== by[from[0]]);
    expect(() => checkCertificate(data, { by }, f)).toThrow("not of one level");
  });

  test("takes the slope bounds that each level chose", async () => {
    const curve = { x: data.x.map(([first]) => first), y: data.y };
    const options = { by, maxSlope: "auto" } as const;
    const f = await fit(curve, options);
    expect(checkCertificate(curve, options, f)).toBeCloseTo(f.objective, 4);
  });
});
