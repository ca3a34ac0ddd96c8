// Stands in for the compiled program of the job workers, so that tests of the source run on real threads.
import { register } from "tsx/esm/api";

register();
await import("../src/numeric/threads/hullfit-worker.ts");
