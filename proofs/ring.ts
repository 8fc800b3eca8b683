import { implies, invariant } from "quorate";
import { between, leader, type Node, pending } from "../models/ring.js";

export const leaderIsGreatest = invariant((l: Node, n: Node) => implies(leader(l), n <= l));

export const onlyGreatestReturns = invariant((candidate: Node, n: Node) =>
  implies(pending(candidate, candidate), n <= candidate),
);

/** A message gets past a node only if it names a greater one. */
export const noBypass = invariant((candidate: Node, n: Node, at: Node) =>
  implies(pending(candidate, at) && between(candidate, n, at), n <= candidate),
);
