// Proof steps about finite sets. Call them inside a proof.
import {
  exists,
  type Finite,
  forall,
  have,
  implies,
  induction,
  type Nat,
  pick,
  setInduction,
  type SetOf,
  setOf,
  use,
  witness,
} from "quorate";

/** A member of the set, which must not be empty, that is greatest under a total preorder. */
export function greatest<T extends Finite<string>>(set: SetOf<T>, atMost: (a: T, b: T) => boolean): T {
  const isTop = (s: SetOf<T>, top: T): boolean => s.has(top) && forall((x: T) => implies(s.has(x), atMost(x, top)));
  const hasGreatest = have(
    (s: SetOf<T>) =>
      implies(
        exists((x: T) => s.has(x)),
        exists((top: T) => isTop(s, top)),
      ),
    (s) => setInduction(s),
  );
  use(hasGreatest, set);
  const greatestMember = pick((top: T) => isTop(set, top));
  return greatestMember;
}

/** A subset with exactly `size` members. The set must have at least that many. */
export function subsetOfSize<T extends Finite<string>>(set: SetOf<T>, size: Nat): SetOf<T> {
  const fits = (s: SetOf<T>, k: Nat): boolean => s.isSubsetOf(set) && s.size === k;
  const hasEverySize = have(
    (k: Nat) =>
      implies(
        k <= set.size,
        exists((s: SetOf<T>) => fits(s, k)),
      ),
    (k) => {
      induction(k);
      if (k === 0) return witness(setOf((_: T) => false));
      const smaller = pick((s: SetOf<T>) => fits(s, k - 1));
      const another = pick((x: T) => set.has(x) && !smaller.has(x));
      witness(smaller.with(another));
    },
  );
  use(hasEverySize, size);
  const subset = pick((s: SetOf<T>) => fits(s, size));
  return subset;
}
