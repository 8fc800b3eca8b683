/** Where the source has no value, as at a zero divisor, a term has one all the same. No countermodel may rest on that. */
import { and } from "../logic/build.js";
import type { Check, Model } from "../logic/model.js";
import { type Gap, gapUnless } from "../logic/obligation.js";
import type { Term } from "../logic/term.js";

const REASON = "each countermodel found uses a value that does not exist, as a failing side condition says";

/** A value outside its range is still that value, and an `assert` changes none. */
export function definedness(checks: readonly Check[]): Term {
  return and(checks.flatMap(({ kind, formula }) => (kind === "range" || kind === "assert" ? [] : [formula])));
}

export function unlessUndefined(conditions: readonly Term[]): readonly Gap[] {
  return gapUnless(conditions, REASON);
}

/** A constant is computed once, so any obligation may have its value. */
export function gapOfConstants({ constants }: Model): readonly Gap[] {
  return unlessUndefined(constants.map(({ checks }) => definedness(checks)));
}
