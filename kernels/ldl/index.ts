// The sparse L D Lᵀ kernel. Its host, src/backends/interior/sparse-ldl.ts, documents these calls.
import { Floats, Ints } from "../memory";
import { Assembly } from "./assembly";
import { Factor } from "./factor";
import { adjacency, Lists, Occurrences } from "./lists";
import { orderNodes } from "./ordering";
import { Supernodes } from "./supernodes";

let cliques!: Lists;
let occurrences!: Occurrences;
let structure!: Supernodes;
let factors!: Factor;
let assembly!: Assembly;

export function analyze(size: i32, starts: Ints, nodes: Ints): f64 {
  cliques = new Lists(starts.length - 1, starts, nodes);
  occurrences = new Occurrences(cliques, size);
  const graph = adjacency(cliques, occurrences, size);
  structure = new Supernodes(graph, orderNodes(graph));
  return structure.entries;
}

export function flops(): f64 {
  return structure.flops;
}

export function allocate(values: Floats, firstLink: i32): void {
  factors = new Factor(structure);
  assembly = new Assembly(factors, cliques, values, firstLink, occurrences);
}

export function factor(weights: Floats, diagonal: Floats): void {
  assembly.assemble(weights, diagonal);
  factors.factor();
}

export function solve(vector: Floats): void {
  factors.solve(vector);
}
