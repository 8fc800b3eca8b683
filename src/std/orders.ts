// Definitions to assume, as in `axiom(() => isPartialOrder(extendsTo))`.
import { forall, implies } from "quorate";

export function isPartialOrder<T>(atMost: (a: T, b: T) => boolean): boolean {
  return (
    forall((a: T) => atMost(a, a)) &&
    forall((a: T, b: T) => implies(atMost(a, b) && atMost(b, a), a === b)) &&
    forall((a: T, b: T, c: T) => implies(atMost(a, b) && atMost(b, c), atMost(a, c)))
  );
}

export function isTotalOrder<T>(atMost: (a: T, b: T) => boolean): boolean {
  return isPartialOrder(atMost) && forall((a: T, b: T) => atMost(a, b) || atMost(b, a));
}

/** `between(a, b, c)` says that the three differ, and that going round from `a` one meets `b` before `c`. */
export function isRing<T>(between: (a: T, b: T, c: T) => boolean): boolean {
  return (
    forall((a: T, b: T, c: T) => implies(between(a, b, c), between(b, c, a))) &&
    forall((a: T, b: T, c: T) => implies(between(a, b, c), !between(a, c, b))) &&
    forall((a: T, b: T, c: T, d: T) => implies(between(a, b, c) && between(a, c, d), between(a, b, d))) &&
    forall((a: T, b: T, c: T) => a === b || a === c || b === c || between(a, b, c) || between(a, c, b))
  );
}

/** `next` is another node, and comes straight after `node` in the ring. */
export function isSuccessor<T>(between: (a: T, b: T, c: T) => boolean, node: T, next: T): boolean {
  return node !== next && forall((other: T) => other === node || other === next || between(node, next, other));
}
