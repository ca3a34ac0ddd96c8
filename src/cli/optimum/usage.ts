import { SENSE } from "../../io/sense.js";
import { choice, number, text, type Usage } from "../arguments/flags.js";
import { json } from "../arguments/shared-flags.js";

const ASSIGNMENTS = "COL=VALUE,...";

export const OPTIMUM = {
  name: "optimum",
  operands: ["FIT.json"],
  summary: "Find the best point of a saved fit, or the dose that gives a response",
  details:
    "A convex fit is minimized and a concave one maximized, by default within the data's range in each predictor.\n" +
    "--target inverts the fit instead: it solves for the one predictor that --at does not hold.",
  flags: {
    target: number("Y", "find where the fit has this response, such as 0.5 for an ED50"),
    lower: text(ASSIGNMENTS, "lower bounds on predictors"),
    upper: text(ASSIGNMENTS, "upper bounds on predictors"),
    at: text(ASSIGNMENTS, "hold predictors or linear columns at these values, or choose a level"),
    sense: choice(SENSE, "for a fit of terms alone, which allows either"),
    json,
  },
  examples: [
    "fit.json",
    "fit.json --lower Q=20 --upper Q=40,r=30",
    "fit.json --at region=North,day=2024-06-01 --json",
    "fit.json --target 0.5 --at age=40",
  ],
} satisfies Usage;
