// The sparse L D Lᵀ kernel. Its host, src/backends/adapters/interior/sparse-ldl.ts, documents these calls.
import { Floats, Ints } from "../memory";
import { Assembly } from "./assembly";
import { Factor } from "./factor";
import { adjacency, Lists, Occurrences } from "./lists";
import { Ordering } from "./ordering";
import { Panels } from "./panels";
import { Schedule } from "./schedule";
import { Substitution } from "./substitution";
import { Supernodes } from "./supernodes";

let cliques!: Lists;
let occurrences!: Occurrences;
let graph!: Lists;
let ordering!: Ordering;
let structure!: Supernodes;
let factor!: Factor;
let substitution!: Substitution;

export function startOrdering(size: i32, starts: Ints, nodes: Ints): void {
  cliques = new Lists(starts.length - 1, starts, nodes);
  occurrences = new Occurrences(cliques, size);
  graph = adjacency(cliques, occurrences, size);
  ordering = new Ordering(graph);
}

export function continueOrdering(): bool {
  return ordering.proceed();
}

export function analyze(): f64 {
  structure = new Supernodes(graph, ordering.order);
  return structure.entries;
}

export function flops(): f64 {
  return structure.flops;
}

export function allocate(values: Floats, firstLink: i32): void {
  const panels = new Panels(structure);
  const schedule = new Schedule(structure);
  const assembly = new Assembly(panels, cliques, values, firstLink, occurrences);
  factor = new Factor(panels, schedule, assembly, firstLink == cliques.count);
  substitution = new Substitution(panels, schedule);
}

export function startFactor(weights: Floats, diagonal: Floats): void {
  factor.start(weights, diagonal);
}

export function continueFactor(): bool {
  return factor.proceed();
}

export function solve(vector: Floats): void {
  substitution.solve(vector);
}
