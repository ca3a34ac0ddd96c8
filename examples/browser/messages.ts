import type { FitOptions, FitProgress } from "hullfit";

export type Choices = Pick<FitOptions, "loss" | "shape" | "backend">;

/** From the page to the worker. */
export type Request =
  { readonly kind: "fit"; readonly file: File; readonly choices: Choices } | { readonly kind: "stop" };

/** From the worker to the page: any number of rounds, then a result or an error. */
export type Reply =
  | { readonly kind: "round"; readonly progress: FitProgress }
  | { readonly kind: "result"; readonly summary: string; readonly svg: string }
  | { readonly kind: "error"; readonly message: string };
