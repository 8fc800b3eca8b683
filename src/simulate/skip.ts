/** Thrown where a value cannot be computed exactly. It is no `Error`, since a stack trace would cost more than a step. */
export class Skip {
  constructor(readonly reason: string) {}
}

/** Thrown to end a search in the middle of whatever it is doing. */
export class OutOfTime extends Error {}

export const SKIPS = {
  quantifier: new Skip("a quantifier ranges over more values than can be tried"),
  infinite: new Skip("a table differs from one value at infinitely many keys"),
  key: new Skip("a key lies beyond the integers that its table can hold"),
  large: new Skip("an integer is too large"),
  recursion: new Skip("a recursion goes too deep, or leaves its type"),
  work: new Skip("one evaluation takes too long"),
  size: new Skip("the tables or the formulas are too large"),
};
