import type { Backend, ColumnChanges, Outcome, Session, Settings } from "../../backends/backend.js";
import { type BackendName, loadBackend } from "../../backends/registry.js";
import { EditableProblem } from "../../backends/sessions/editable-problem.js";
import { openSession } from "../../backends/sessions/open-session.js";
import type { Columns, Problem } from "../../model/problem.js";
import { Clock } from "../../numeric/clock.js";
import { runApart } from "./share-jobs.js";

/** A master with fewer entries than this is solved before a pause is missed. */
const QUICK_ENTRIES = 2000;

type Edit =
  | { readonly added: Columns }
  | { readonly removed: Int32Array }
  | { readonly first: number; readonly changes: ColumnChanges };

interface MasterJob {
  readonly backend: BackendName;
  readonly problem: Problem;
  readonly settings: Pick<Settings, "algorithm" | "absoluteGap">;
  /** Each solve has a number. The `edits` turn the problem of the `previous` one into this one's. */
  readonly number: number;
  readonly previous: number | undefined;
  readonly edits: readonly Edit[];
}

/** A built-in backend whose sessions solve on a worker, where a solver that cannot pause is ended when time is up. */
export function withMastersApart(backend: Backend, name: BackendName): Backend {
  return {
    ...backend,
    // The session on the worker supplies these.
    capabilities: { ...backend.capabilities, bounds: true, duals: true },
    open: (problem) => Promise.resolve(new SessionApart(problem, name)),
  };
}

let solveCount = 0;

class SessionApart extends EditableProblem implements Session {
  private readonly edits: Edit[] = [];
  private previous: number | undefined;

  constructor(
    problem: Problem,
    private readonly backend: BackendName,
  ) {
    super(problem);
  }

  override addColumns(added: Columns): void {
    super.addColumns(added);
    this.edits.push({ added });
  }

  override removeColumns(removed: Int32Array): void {
    super.removeColumns(removed);
    this.edits.push({ removed });
  }

  override changeColumns(first: number, changes: ColumnChanges): void {
    super.changeColumns(first, changes);
    this.edits.push({ first, changes });
  }

  async solve({ algorithm, absoluteGap, ...limits }: Settings): Promise<Outcome> {
    const { backend, problem, previous } = this;
    const number = (this.previous = solveCount++);
    const job = {
      backend,
      problem,
      settings: { algorithm, absoluteGap },
      number,
      previous,
      edits: this.edits.splice(0),
    };
    const clock = new Clock(limits);
    if (problem.matrix.values.length < QUICK_ENTRIES) return solveMasterJob(job, clock);
    return (await runApart({ name: "solveMasterJob", run: solveMasterJob }, job, clock)) ?? { status: "limit" };
  }

  dispose(): void {
    if (kept?.number === this.previous) keep(undefined);
  }
}

/** The session of this thread's last solve, for the next to start from. */
let kept: { readonly number: number; readonly session: Session } | undefined;

function keep(next: typeof kept): void {
  kept?.session.dispose();
  kept = next;
}

export async function solveMasterJob(job: MasterJob, clock: Clock): Promise<Outcome> {
  const session = resume(job) ?? (await openSession(await loadBackend(job.backend), job.problem));
  try {
    return await session.solve({ ...job.settings, ...clock.remaining });
  } finally {
    keep({ number: job.number, session });
  }
}

function resume({ previous, edits }: MasterJob): Session | undefined {
  if (!kept || kept.number !== previous) return undefined;
  const { session } = kept;
  kept = undefined;
  for (const edit of edits) {
    if ("added" in edit) session.addColumns(edit.added);
    else if ("removed" in edit) session.removeColumns(edit.removed);
    else session.changeColumns(edit.first, edit.changes);
  }
  return session;
}
