import fc from "fast-check";
import type { Backend, Capabilities } from "../../backends/backend.js";
import { type BackendName, loadBackend } from "../../backends/registry.js";
import { openSession } from "../../backends/sessions/open-session.js";
import { solveDirect } from "../../rows/solve-direct.js";
import { UnsupportedError } from "../../errors.js";
import { sum } from "../../model/algebra/expression.js";
import { compile } from "../../model/compile.js";
import { Model } from "../../model/model.js";
import { unitColumns } from "../../numeric/sparse.js";
import { requireClose, VerificationError } from "../claims.js";
import { type Case, INTEGER_CASES, LINEAR_CASES, QUADRATIC_CASES, type Readings } from "./conformance-cases.js";
import { checkLinearTimeLimit, checkSearchTimeLimit } from "./conformance-time.js";
import { HARD_PROGRAMS } from "./hard-programs.js";
import { longPrograms } from "./long-programs.js";
import { canTake, wrongVerdict } from "./verdicts.js";
import { integerPrograms, type KnownProgram, linearPrograms, quadraticPrograms } from "./programs.js";

/** A named check for any test runner. It rejects if the backend fails it. */
export interface ConformanceCheck {
  /** What it checks, as the title of a test. */
  readonly name: string;
  /** Rejects with a `VerificationError` that says what went wrong. */
  check(): Promise<void>;
}

const READING_TOLERANCE = 1e-6;
const HARD_SHARE = 0.1;
/** Even a dense solver has room for a chain of this length. */
const LONG_STEPS = 40;

/**
 * What every backend must get right: fixed cases, an edited problem, time limits, `runs` random programs of each kind, and
 * a tenth as many of each hard kind.
 * A kind of model that the backend does not claim in its capabilities must be refused.
 */
export function backendConformance(choice: BackendName | Backend, { runs = 100 } = {}): ConformanceCheck[] {
  const named = (name: string, check: (backend: Backend) => Promise<void>): ConformanceCheck => {
    return { name, check: async () => check(await loadBackend(choice)) };
  };
  const group = (
    kind: string,
    cases: Record<string, Case>,
    programs: fc.Arbitrary<KnownProgram>,
    need?: keyof Capabilities,
  ): ConformanceCheck[] => {
    const isAble = (backend: Backend): boolean => !need || Boolean(backend.capabilities[need]);
    const checkProgram = (backend: Backend, { model, status, objective = NaN }: KnownProgram): Promise<void> =>
      checkSolve(
        backend,
        model,
        status === "optimal" ? (optimum) => ({ objective: [optimum.objective, objective] }) : status,
      );
    return [
      ...Object.entries(cases).map(([name, build]) =>
        named(name, (backend) => {
          const model = new Model();
          const expected = build(model);
          return isAble(backend) ? checkSolve(backend, model, expected) : checkRefusal(backend, model);
        }),
      ),
      named(`random ${kind} programs with known answers`, async (backend) => {
        if (!isAble(backend)) return;
        await fc.assert(
          fc.asyncProperty(programs, (program) => checkProgram(backend, program)),
          { numRuns: runs },
        );
      }),
    ];
  };
  return [
    ...group("linear", LINEAR_CASES, linearPrograms()),
    ...group("integer", INTEGER_CASES, integerPrograms(), "integers"),
    ...group("quadratic", QUADRATIC_CASES, quadraticPrograms(), "quadratic"),
    ...Object.entries(HARD_PROGRAMS).map(([kind, programs]) =>
      named(`no wrong verdict on programs with ${kind}`, (backend) => checkVerdicts(backend, programs(), runs)),
    ),
    named("no wrong verdict on programs that step through time", (backend) =>
      checkVerdicts(backend, longPrograms({ maxLength: LONG_STEPS }), runs),
    ),
    named("whole numbers from the solver's own search", checkOwnSearch),
    named("columns added, changed and removed between solves", checkEditing),
    named("an LP ends at its time limit", checkLinearTimeLimit),
    named("a search ends at its time limit", checkSearchTimeLimit),
  ];
}

async function checkSolve(backend: Backend, model: Model, expected: ReturnType<Case>): Promise<void> {
  const result = await solveDirect(model, { backend });
  const status = typeof expected === "string" ? expected : "optimal";
  if (result.status !== status) {
    const reason = result.status === "failure" ? ` (${result.message})` : "";
    throw new VerificationError(`The status is ${result.status}${reason}, not ${status}, for\n${model.toString()}`);
  }
  if (result.status === "optimal" && typeof expected === "function") checkReadings(expected(result));
}

/** On these a backend may give up. They take longer, so there are fewer, and a failure is not shrunk. */
async function checkVerdicts(backend: Backend, programs: fc.Arbitrary<KnownProgram>, runs: number): Promise<void> {
  const property = fc.asyncProperty(fc.noBias(programs), async (program) => {
    if (!canTake(backend, program)) return;
    const fault = wrongVerdict(program, await solveDirect(program.model, { backend }));
    if (fault) throw new VerificationError(`${fault}, for\n${program.model.toString()}`);
  });
  await fc.assert(property, { numRuns: Math.ceil(runs * HARD_SHARE), endOnFailure: true });
}

async function checkRefusal(backend: Backend, model: Model): Promise<void> {
  const outcome = await solveDirect(model, { backend }).catch((error: unknown) => error);
  if (!(outcome instanceof UnsupportedError))
    throw new VerificationError("A model beyond the backend was not refused.");
}

function checkReadings(readings: Readings): void {
  for (const [name, [actual, expected]] of Object.entries(readings)) {
    requireClose(`The reading "${name}"`, actual, expected, READING_TOLERANCE * Math.max(1, Math.abs(expected)));
  }
}

/** A checked solve makes up for a solver that ignores integrality, but only on small models. */
async function checkOwnSearch(backend: Backend): Promise<void> {
  if (!backend.capabilities.integers) return;
  const model = new Model();
  const count = model.variable("count", { type: "integer", lower: 0 });
  model.constrain(count.times(2).le(7));
  model.maximize(count);
  const outcome = await backend.solve(compile(model), {});
  checkReadings({ count: [outcome.status === "optimal" ? outcome.values[0] : NaN, 3] });
}

/** A demand of 5 is met from the cheapest columns, so its dual is the cost of the last one used. */
async function checkEditing(backend: Backend): Promise<void> {
  const model = new Model();
  const supply = model.variables("supply", [2], { lower: 0, upper: 4 });
  model.constrain(sum(supply).eq(5));
  model.minimize(supply.sum((variable, k) => variable.times(3 + k)));
  const session = await openSession(backend, compile(model));
  const checkStep = async (step: string, lastValue: number, dual: number): Promise<void> => {
    const outcome = await session.solve({});
    if (outcome.status !== "optimal") throw new VerificationError(`The status ${step} is ${outcome.status}.`);
    checkReadings({
      [`last value ${step}`]: [outcome.values.at(-1) ?? NaN, lastValue],
      [`dual ${step}`]: [outcome.duals?.[0] ?? NaN, dual],
    });
  };
  const one = (value: number): Float64Array => Float64Array.of(value);
  try {
    await checkStep("at first", 1, 4);
    session.addColumns({ cost: one(1), lower: one(0), upper: one(2), matrix: unitColumns(1, Int32Array.of(0), 1) });
    await checkStep("after adding a column", 2, 3);
    session.removeColumns(Int32Array.of(0));
    await checkStep("after removing a column", 2, 4);
    session.changeColumns(1, { upper: one(9) });
    await checkStep("after changing a bound", 5, 1);
    session.changeColumns(1, { cost: one(6) });
    await checkStep("after changing a cost", 1, 6);
  } finally {
    session.dispose();
  }
}
