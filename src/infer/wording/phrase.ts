/** What must not be true together, as premises and a conclusion that a person would write. */
import * as build from "../../logic/build.js";
import { instantiate, mapChildren, rebuild, rewriter, substitute } from "../../logic/rewrite.js";
import { BOOL, INT, NAT } from "../../logic/sort.js";
import { symbolsOf, type Term } from "../../logic/term.js";
import type { Exclusion } from "../task.js";

export interface Phrase {
  readonly variables: readonly Term[];
  /** Those that give the rest a meaning come first. */
  readonly premises: readonly Term[];
  readonly conclusion: Term;
}

const readsState = (term: Term): boolean => [...symbolsOf(term)].some(({ role }) => role === "state");

/** How well its negation reads as a conclusion. From 2, it always is one. */
function rankOf(point: Term): number {
  if (point.op !== "not") return point.op === "le" ? (point.hasBinder ? 0.2 : 0.5) : readsState(point) ? 0.1 : 0;
  const { op, args, hasBinder } = point.body;
  if (op === "exists") return 3;
  if (op === "le") return hasBinder ? 0.2 : 0.6;
  if (op === "eq") return args.every((arg) => arg.op === "variable") ? 1.2 : 1.4;
  return readsState(point) ? 2 : 1;
}

/** That too few elements meet a condition. The other way round it is a premise. */
function isShortfall(point: Term): boolean {
  const comparison = point.op === "not" ? point.body : point;
  const small = comparison.args[point === comparison ? 0 : 1];
  return comparison.op === "le" && small.hasBinder && small.free.length > 0;
}

const natIn = (formula: Term): Term | undefined =>
  formula.op === "le" && formula.args[0] === build.ZERO && formula.args[1].op === "variable"
    ? formula.args[1]
    : undefined;

/** A variable that is said not to be negative is a `Nat`, and of a `Nat` that goes without saying. */
const withNats: (term: Term) => Term = rewriter((term, again) => {
  if (term.op === "le" && term.args[0] === build.ZERO && term.args[1].sort === NAT) return build.TRUE;
  if (term.op !== "exists") return mapChildren(term, again);
  const bound = retyped(term.bound, build.conjuncts(term.body));
  return rebuild(term, [again(instantiate(term, bound))], bound);
});

function retyped(variables: readonly Term[], facts: readonly Term[]): Term[] {
  return variables.map((one) =>
    one.sort === INT && facts.some((fact) => natIn(fact) === one) ? build.variable(one.name, NAT) : one,
  );
}

/** A variable that a fact equates with a term, and the term. */
function definitionIn(point: Term, variables: readonly Term[]): readonly Term[] | undefined {
  if (variables.includes(point)) return [point, build.TRUE];
  if (point.op === "not" && variables.includes(point.body)) return [point.body, build.FALSE];
  if (point.op !== "eq" || point.args[0].sort === BOOL) return undefined;
  return [point.args, point.args.toReversed()].find(
    ([name, value]) => variables.includes(name) && !value.free.includes(name),
  );
}

/** A variable that only stands between two terms, and the one of them that may take its place. */
function gapIn(points: readonly Term[], guards: readonly Term[], variable: Term): readonly Term[] | undefined {
  const uses = [...guards, ...points].filter(({ free }) => free.includes(variable));
  const sideIn = (use: Term): number => {
    const { op, args } = use.op === "not" ? use.body : use;
    const at =
      op === "le" && args.filter(({ free }) => free.includes(variable)).length === 1 ? args.indexOf(variable) : -1;
    return at < 0 ? NaN : use.op === "not" ? 1 - at : at;
  };
  const bound =
    uses.length === 2 && sideIn(uses[0]) + sideIn(uses[1]) === 1 ? uses.find(({ op }) => op === "le") : undefined;
  const value = bound?.args[1 - sideIn(bound)];
  return value && (variable.sort !== NAT || value.sort === NAT) ? [variable, value] : undefined;
}

export function phraseOf({ variables: all, parts }: Exclusion): Phrase {
  const split = parts.map((part) => build.conjuncts(part));
  let [guards, points] = [split.flatMap((some) => some.slice(0, -1)), split.flatMap((some) => some.slice(-1))];
  const change = (how: (term: Term) => Term): void => {
    [guards, points] = [guards, points].map((some) => some.map(how).filter((term) => term !== build.TRUE));
  };
  const needless = (): readonly Term[] | undefined =>
    [
      ...points.map((point) => definitionIn(point, all)),
      ...all.map((variable) => gapIn(points, guards, variable)),
    ].find(Boolean);
  for (let found; (found = needless());) {
    const [name, value] = found;
    if (name.sort === NAT && value.sort !== NAT) guards.push(build.le(build.ZERO, value));
    change((term) => substitute(term, [name], [value]));
  }
  const typed = retyped(all, [...guards, ...points]);
  change((term) => withNats(substitute(term, all, typed)));
  const ranks = new Map(points.map((point) => [point, isShortfall(point) ? 3 : rankOf(point)]));
  const ranked = [...ranks].filter(([point]) => !guards.includes(point)).sort(([, a], [, b]) => a - b);
  const denied = ranked.filter(([, rank], at) => rank >= 2 || at === ranked.length - 1).map(([point]) => point);
  const isLeading = (point: Term): number => Number(point.op === "apply" && readsState(point));
  const asserted = points.filter((point) => !denied.includes(point)).sort((a, b) => isLeading(b) - isLeading(a));
  const premises = [...new Set([...guards.sort((a, b) => a.treeSize - b.treeSize), ...asserted])];
  const conclusion = build.or(denied.map(build.not));
  const used = new Set([...premises, conclusion].flatMap(({ free }) => free));
  return { variables: [...used], premises, conclusion };
}
