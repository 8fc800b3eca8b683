/**
 * What a recursion means. A call inside it counts only if it makes the measures smaller, and a result only if it lies
 * in the result's sort; any other is arbitrary. So every recursion is a function into its sort, whatever is substituted
 * into it. That this is the function which the source computes is what its side conditions show.
 */
import * as build from "./build.js";
import { instantiate, mapChildren, replaceSymbols, rewriter } from "./rewrite.js";
import { type Lambda, memoize, type Term } from "./term.js";

/** Lexicographically, with the measure that decreases not negative before. */
export function isSmaller(after: readonly Term[], before: readonly Term[]): Term {
  return before.reduceRight((rest, measure, index) => {
    const falls = build.and([build.le(build.ZERO, measure), build.lt(after[index], measure)]);
    return build.or([falls, build.and([build.eq(after[index], measure), rest])]);
  }, build.FALSE);
}

function freshCopies(variables: readonly Term[], avoid: readonly Term[]): Term[] {
  const taken = [...avoid];
  for (const { name, sort } of variables) taken.push(build.freshVariable(name, sort, taken));
  return taken.slice(avoid.length);
}

/** The body of a recursion. `inner` gives each call of itself, from that call and the condition that it descends. */
export function unfoldingWith(definition: Term, inner: (call: Term, descends: Term) => Term): Lambda {
  const parameters = freshCopies(definition.bound, definition.free);
  const args = freshCopies(parameters, [...definition.free, ...parameters]);
  const [body, ...measures] = instantiate(definition, parameters).args;
  const descends = isSmaller(instantiate(definition, args).args.slice(1), measures);
  const itself = { parameters: args, body: inner(build.call(definition, args), descends) };
  return { parameters, body: replaceSymbols(body, new Map([[definition.symbol, itself]])) };
}

/** The body of a recursion as the source runs it, which need not end. */
export const unfolding: (definition: Term) => Lambda = memoize((definition: Term) =>
  unfoldingWith(definition, (call) => call),
);

/** The term as the source states it: a measure is part of the proof, and not of the claim. */
export const withoutMeasures: (term: Term) => Term = rewriter((term, again) =>
  term.op === "measured" ? again(term.body) : mapChildren(term, again),
);
