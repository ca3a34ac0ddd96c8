import { isMainThread, threadId } from "node:worker_threads";
import { InputError } from "../../src/errors.js";
import { defineJob } from "../../src/numeric/threads/job.js";

const ACTIONS = {
  answer: () => threadId,
  refuse() {
    throw new InputError("no");
  },
  crash() {
    throw new TypeError("oops");
  },
  exit: () => process.exit(),
  loop() {
    for (;;);
  },
};

/** Reports that it has begun, and does what it is told. */
export const OBEY = defineJob({
  module: import.meta.url,
  name: "obey",
  heedsClock: false,
  async run(action, _clock, report) {
    report("begun");
    return ACTIONS[action]();
  },
});

/** Doubles a number. A worker dies in the attempt, and this thread waits until one has. */
export const DOUBLE = defineJob({
  module: import.meta.url,
  name: "double",
  heedsClock: true,
  async run({ value, deaths }) {
    if (!isMainThread) process.exit(Atomics.add(deaths, 0, 1));
    while (Atomics.load(deaths, 0) === 0) await new Promise((resume) => setTimeout(resume, 10));
    return 2 * value;
  },
});
