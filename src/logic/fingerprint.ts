import { createHash } from "node:crypto";
import { literalText } from "./sort.js";
import { memoize, type Term } from "./term.js";

export function digest(text: string | Uint8Array): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}

function head(term: Term): string {
  if (term.op === "literal") return literalText(term.value);
  if (term.op === "variable") return term.sort.key;
  return term.op === "apply" || term.op === "recursion" ? term.symbol.key : "";
}

/**
 * A hash of a term's logical content: the same in every process, and for any names of its variables. Each child is
 * hashed on its own, together with where its free variables sit among the parent's.
 */
export const fingerprint: (term: Term) => string = memoize((term: Term) => {
  const scope = [...term.bound, ...term.free];
  const children = term.args.map((arg) => `${fingerprint(arg)}[${arg.free.map((free) => scope.indexOf(free)).join()}]`);
  const text = `${term.op}(${head(term)}|${term.bound.map((bound) => bound.sort.key).join()}|${children.join()})`;
  return text.length < 200 ? text : digest(text);
});

/** The fingerprint of a closed term, at a fixed length. */
export const contentHash: (term: Term) => string = memoize((term: Term) => digest(fingerprint(term)));
