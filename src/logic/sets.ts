/** The operations of `SetOf`, written with `setOf`, `count` and membership. */
import { and, count, eq, forall, implies, not, or, setOf } from "./build.js";
import { elementVariable, member } from "./rewrite.js";
import type { Term } from "./term.js";

function pointwise(left: Term, right: Term, make: (element: Term, inLeft: Term, inRight: Term) => Term): Term {
  const element = elementVariable(left, right);
  return make(element, member(left, element), member(right, element));
}

export function size(set: Term): Term {
  const element = elementVariable(set);
  return count(element, member(set, element));
}

export function sameMembers(left: Term, right: Term): Term {
  return pointwise(left, right, (element, a, b) => forall([element], eq(a, b)));
}

export function isSubset(left: Term, right: Term): Term {
  return pointwise(left, right, (element, a, b) => forall([element], implies(a, b)));
}

export function union(left: Term, right: Term): Term {
  return pointwise(left, right, (element, a, b) => setOf(element, or([a, b])));
}

export function intersection(left: Term, right: Term): Term {
  return pointwise(left, right, (element, a, b) => setOf(element, and([a, b])));
}

export function difference(left: Term, right: Term): Term {
  return pointwise(left, right, (element, a, b) => setOf(element, and([a, not(b)])));
}

export function singleton(set: Term, only: Term): Term {
  const element = elementVariable(set, only);
  return setOf(element, eq(element, only));
}
