import type { Backend } from "../../backend.js";
import { backendOn } from "./backend.js";
import { embedded } from "./embedded.js";

/** HiGHS, for LPs, MILPs and convex QPs. Its binary is loaded by the first solve. */
export const highs: Backend = /* @__PURE__ */ backendOn(embedded);
