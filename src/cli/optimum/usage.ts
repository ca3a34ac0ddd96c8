import { SENSE } from "../../io/sense.js";
import { choice, text, type Usage } from "../arguments/flags.js";
import { json } from "../arguments/shared-flags.js";

const ASSIGNMENTS = "COL=VALUE,...";

export const OPTIMUM = {
  name: "optimum",
  operands: ["FIT.json"],
  summary: "Find the best point of a saved fit",
  details:
    "A convex fit is minimized and a concave one maximized, by default within the data's range in each predictor.",
  flags: {
    lower: text(ASSIGNMENTS, "lower bounds on predictors"),
    upper: text(ASSIGNMENTS, "upper bounds on predictors"),
    at: text(ASSIGNMENTS, "hold predictors or linear columns at these values, or choose a level"),
    sense: choice(SENSE, "for a fit of terms alone, which allows either"),
    json,
  },
  examples: ["fit.json", "fit.json --lower Q=20 --upper Q=40,r=30", "fit.json --at region=North,day=2024-06-01 --json"],
} satisfies Usage;
