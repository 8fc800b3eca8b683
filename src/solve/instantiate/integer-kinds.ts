/**
 * Integers that never meet, in a comparison, a sum or a key, are of different kinds: indices, terms, sizes. A variable
 * first tries the terms of its own kind, since another's has the same value only by accident.
 */
import { baseSort, INT } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { countedSet } from "../lower/counts.js";
import { hasIntegers } from "../lower/fragments.js";

export interface Kind {
  /** Set once it is known to be another. */
  same?: Kind;
}

/** The kind of each integer in a clause. A literal has that of what it meets, and no entry. */
export type Kinds = ReadonlyMap<Term, Kind | undefined>;

export function resolved(kind: Kind): Kind {
  return kind.same ? (kind.same = resolved(kind.same)) : kind;
}

function joined(left: Kind | undefined, right: Kind | undefined): Kind | undefined {
  if (left && right && resolved(left) !== resolved(right)) resolved(left).same = right;
  return left ?? right;
}

export class IntegerKinds {
  /** For each key, and then for the result. */
  private readonly signatures = new Map<LogicSymbol, Kind[]>();

  signature(symbol: LogicSymbol): readonly Kind[] {
    const known = this.signatures.get(symbol);
    if (known) return known;
    const kinds = [...symbol.parameters, symbol.result].map((): Kind => ({}));
    this.signatures.set(symbol, kinds);
    const member = countedSet(symbol)?.member;
    if (member) this.learn([member.body], new Map(member.parameters.slice(1).map((one, at) => [one, kinds[at]])));
    return kinds;
  }

  /** The terms share their variables. */
  learn(terms: readonly Term[], found = new Map<Term, Kind | undefined>()): Kinds {
    const visit = (term: Term): Kind | undefined => {
      if (found.has(term)) return found.get(term);
      const args = term.args.map(visit);
      let kind: Kind | undefined = term.op === "variable" ? {} : undefined;
      if (term.op === "apply") {
        const signature = this.signature(term.symbol);
        args.forEach((arg, column) => joined(arg, signature[column]));
        kind = signature[args.length];
      } else if (args.length > 0) kind = args.reduce(joined);
      found.set(term, baseSort(term.sort) === INT ? kind : undefined);
      return found.get(term);
    };
    if (terms.some(hasIntegers)) terms.forEach(visit);
    return found;
  }
}
