// A kernel in AssemblyScript whose tasks go wrong on demand.
import { awaitValue, parallel, thread } from "../../kernels/pool";

export { floats, ints, reset } from "../../kernels/memory";
export { currentEpoch, endEpoch, faultRecord, serve, setThreads } from "../../kernels/pool";

export function divide(a: i32, b: i32): i32 {
  return a / b;
}

export function read(address: usize): i32 {
  return load<i32>(address);
}

/**
 * Two tasks, which meet so that the owner has one and a helper the other. `words` holds a count of arrivals, and what
 * the owner and the helper do then: 0 to finish, 1 to trap, 2 to loop for ever, 3 to wait for what never comes.
 */
export function meet(words: usize): void {
  parallel<usize>(words, 0, 2, (words) => {
    atomic.add<i32>(words, 1);
    while (atomic.load<i32>(words) < 2);
    const action = load<i32>(words + 4 + 4 * thread);
    if (action == 1) store<i32>(0xfffffff0, 1);
    if (action == 2) while (atomic.load<i32>(words) > 0);
    if (action == 3) awaitValue(words, -1);
  });
}
