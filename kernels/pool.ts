/*
 * A thread pool: it runs the tasks of a job on all threads that share this memory. The owner of the memory takes tasks
 * like any helper, so a job ends whether or not a helper ever comes. Helpers have their own globals and must not
 * allocate.
 *
 * How work is cut into tasks never depends on the number of threads, and neither does any result.
 */

/** The control block lies below the static data, which each new instance of the module writes again. */
const CONTROL: usize = 256;
/** The epoch, the job's end and its next task, in 16, 24 and 24 bits, so that one exchange claims a task. */
const TICKET = CONTROL;
const TASK_MASK: u64 = 0xffffff;
const UNFINISHED = CONTROL + 64;
const WORK = CONTROL + 128;
const CONTEXT = WORK + 4;
/** Changes with each job, and at the end of an epoch. Idle helpers sleep on it. */
const WAKE_COUNTER = WORK + 8;
const SLEEPERS = WORK + 12;
const EPOCH = WORK + 16;
const PAGES = WORK + 20;
const NEVER_NOTIFIED = WORK + 24;
/** A cache line for each of 16 threads. */
const OWN_LINES = CONTROL + 256;
/** 256 bytes, which src/numeric/threads/pool.ts describes. The first is not zero once a task is lost. */
const FAULT = OWN_LINES + 1024;
const STALLED: u8 = 2;

/** Waking a thread takes longer than most waits, so it first spins. After that it may be keeping another off the core. */
const SPINS = 5000;
const SLEEP_NANOSECONDS: i64 = 50_000;
/**
 * A thread that is killed cannot report it, so a task counts as lost after this many sleeps in which none finishes: at
 * least 5 s, and more in a large memory, whose tasks are longer. Unlike a clock, the count stops with a suspended process.
 */
const PATIENCE = 100_000;
const PATIENCE_PER_PAGE = 10;

/** 0 for the owner. It selects a thread's scratch space. */
export let thread: i32 = 0;
export let threadCount: i32 = 1;
let mayBlock: bool = true;

/** Comes before anything is allocated. A page's main thread may not block. */
export function setThreads(count: i32, ownerMayBlock: bool): void {
  threadCount = count;
  mayBlock = ownerMayBlock;
}

/** Helpers join this memory for one epoch, and leave when it ends. */
export function currentEpoch(): i32 {
  return atomic.load<i32>(EPOCH);
}

export function endEpoch(): void {
  atomic.add<i32>(EPOCH, 1);
  wakeHelpers();
}

export function faultRecord(): usize {
  return FAULT;
}

/** A helper's loop: it takes tasks until the epoch ends. */
export function serve(index: i32, epoch: i32): void {
  thread = index;
  for (let idle = 0; ; idle++) {
    const wakeCount = atomic.load<i32>(WAKE_COUNTER);
    if (atomic.load<i32>(EPOCH) != epoch) return;
    if (runNextTask(epoch)) idle = 0;
    else if (idle < SPINS) spin();
    else {
      atomic.add<i32>(SLEEPERS, 1);
      atomic.wait<i32>(WAKE_COUNTER, wakeCount, -1);
      atomic.sub<i32>(SLEEPERS, 1);
      idle = 0;
    }
  }
}

/** Calls work(context, task) for the tasks `from` up to `to`. They start in order, so one may wait for an earlier one. */
export function parallel<Context>(
  context: Context,
  from: i32,
  to: i32,
  work: (context: Context, task: i32) => void,
): void {
  if (threadCount == 1 || to - from <= 1) {
    for (let task = from; task < to; task++) work(context, task);
    return;
  }
  store<usize>(WORK, changetype<usize>(work));
  store<usize>(CONTEXT, changetype<usize>(context));
  store<i32>(PAGES, memory.size());
  atomic.store<i32>(UNFINISHED, to - from);
  const epoch = atomic.load<i32>(EPOCH);
  atomic.store<u64>(TICKET, (u64(epoch) << 48) | (u64(to) << 24) | u64(from));
  wakeHelpers();
  while (runNextTask(epoch));
  awaitValue(UNFINISHED, 0);
}

/** Returns once the 32-bit word at an address holds a value. Traps if a task is lost, since the wait might never end. */
export function awaitValue(address: usize, value: i32): void {
  for (let spins = 0, sleeps = 0; atomic.load<i32>(address) != value;) {
    if (atomic.load<u8>(FAULT)) unreachable();
    if (spins < SPINS || !mayBlock) {
      spins++;
      spin();
      continue;
    }
    const unfinished = atomic.load<i32>(UNFINISHED);
    atomic.wait<i32>(NEVER_NOTIFIED, 0, SLEEP_NANOSECONDS);
    sleeps = atomic.load<i32>(UNFINISHED) == unfinished ? sleeps + 1 : 0;
    if (sleeps > PATIENCE + PATIENCE_PER_PAGE * memory.size()) atomic.store<u8>(FAULT, STALLED);
  }
}

/** A slow instruction. A faster spin would take cycles from a thread on the same physical core. */
function spin(): void {
  atomic.add<i32>(OWN_LINES + (usize(thread & 15) << 6), 1);
}

function wakeHelpers(): void {
  atomic.add<i32>(WAKE_COUNTER, 1);
  if (atomic.load<i32>(SLEEPERS) > 0) atomic.notify(WAKE_COUNTER, -1);
}

function runNextTask(epoch: i32): bool {
  const ticket = atomic.load<u64>(TICKET);
  const task = i32(ticket & TASK_MASK);
  if (task >= i32((ticket >> 24) & TASK_MASK) || u16(ticket >> 48) != u16(epoch)) return false;
  if (atomic.cmpxchg<u64>(TICKET, ticket, ticket + 1) != ticket) return true;
  // The job cannot end before this task does, so its description stands still.
  const work = changetype<(context: usize, task: i32) => void>(load<usize>(WORK));
  // An engine may tell other threads late that the memory has grown. Growing by nothing asks at once.
  if (memory.size() < load<i32>(PAGES)) memory.grow(0);
  work(load<usize>(CONTEXT), task);
  atomic.sub<i32>(UNFINISHED, 1);
  return true;
}
