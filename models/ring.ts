// Leader election in a ring, by Ernest Chang and Rosemary Roberts. The ring is stated as in Ivy, by Oded Padon and others.
import { action, assume, axiom, exists, implies, type Ordered, relation, safety, scenario } from "quorate";
import { isRing, isSuccessor } from "quorate/std";

/** Nodes are ordered by their identifiers, which has nothing to do with their places in the ring. */
export type Node = Ordered<"Node">;

/** Going round from `a`, one meets `b` before `c`. */
export declare function between(a: Node, b: Node, c: Node): boolean;
export const ring = axiom(() => isRing(between));

export const pending = relation<[candidate: Node, at: Node]>();
export const leader = relation<[node: Node]>();

export const announce = action((n: Node, next: Node) => {
  assume(isSuccessor(between, n, next));
  pending.add(n, next);
});

export const receive = action((candidate: Node, n: Node, next: Node, duplicated: boolean) => {
  assume(pending(candidate, n) && isSuccessor(between, n, next));
  if (!duplicated) pending.delete(candidate, n);
  if (candidate === n) leader.add(n);
  else if (candidate > n) pending.add(candidate, next);
});

export const oneLeader = safety((a: Node, b: Node) => implies(leader(a) && leader(b), a === b));

export const someoneIsElected = scenario(() => exists(leader), { steps: 3 });
