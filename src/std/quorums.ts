import { count, exists, type Finite, have, implies, type Nat, pick, type SetOf } from "quorate";

/** How many elements the sort has. */
export function sizeOfSort<T extends Finite<string>>(): Nat {
  return count((_: T) => true);
}

export function isMajority<T extends Finite<string>>(nodes: SetOf<T>): boolean {
  return 2 * nodes.size > sizeOfSort<T>();
}

/** At most `f` nodes are faulty, of more than `3f`. */
export function toleratesFaults<T extends Finite<string>>(faulty: SetOf<T>, f: Nat): boolean {
  return faulty.size <= f && sizeOfSort<T>() > 3 * f;
}

/** All nodes but at most `f`. */
export function isByzantineQuorum<T extends Finite<string>>(nodes: SetOf<T>, f: Nat): boolean {
  return nodes.size >= sizeOfSort<T>() - f;
}

/** A proof step: any two majorities share a node. */
export function majoritiesIntersect<T extends Finite<string>>(): void {
  have((a: SetOf<T>, b: SetOf<T>) =>
    implies(
      isMajority(a) && isMajority(b),
      exists((n: T) => a.has(n) && b.has(n)),
    ),
  );
}

/** A proof step: a node that is in both Byzantine quorums, and is not faulty. */
export function honestInBoth<T extends Finite<string>>(a: SetOf<T>, b: SetOf<T>, faulty: SetOf<T>): T {
  const honest = pick((n: T) => a.has(n) && b.has(n) && !faulty.has(n));
  return honest;
}
