import { number, text, toggle, type Usage } from "../arguments/flags.js";
import { json, SOLVER_FLAGS } from "../arguments/shared-flags.js";

export const SOLVE = {
  name: "solve",
  operands: ["MODEL"],
  summary: "Solve a linear, mixed-integer or convex quadratic model",
  details: "MODEL is an .mps or .lp file, which may be packed with gzip.",
  flags: {
    blocks: text("FILE.dec|auto", "solve by decomposition, along these blocks or any found"),
    gap: number("G", "the relative gap at which an integer program is optimal (default: 0)"),
    confirm: number("SECONDS", "the time for a second search that confirms an integer answer; 0 for none"),
    solutions: number("N", "list the N best solutions that differ in an integer variable"),
    repair: toggle("find the least violation of constraints that makes the model feasible"),
    relax: toggle("treat integer variables as continuous"),
    maximize: toggle("maximize the objective, whatever the file says"),
    minimize: toggle("minimize the objective, whatever the file says"),
    out: text("FILE.lp|.mps", "write the model instead of solving it"),
    plain: toggle("with --out, write logic as rows and binary variables"),
    fixedDuals: toggle("give --json the duals with the integers fixed"),
    ...SOLVER_FLAGS,
    verbose: toggle("log each attempt, and each round or interior-point iteration"),
    json,
  },
  examples: [
    "model.mps",
    "model.mps --gap 0.01 --time-limit 60",
    "model.lp --backend interior --json",
    "model.lp --blocks model.dec",
    "model.lp --blocks auto --relax",
    "model.lp --solutions 5",
    "infeasible.lp --repair",
    "model.mps --out model.lp",
  ],
} satisfies Usage;
