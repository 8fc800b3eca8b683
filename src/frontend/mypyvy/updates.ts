/** Finds in a two-state formula what it defines the new state to be, so that this can be substituted. */
import * as build from "../../logic/build.js";
import { replaceSymbols, rewriter, substitute } from "../../logic/rewrite.js";
import { BOOL } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { type Lambda, symbolsOf, type Term } from "../../logic/term.js";

/** The conjuncts of a formula, with `forall` distributed over them. */
export const clausesOf = (formula: Term): readonly Term[] => build.conjuncts(distribute(formula));

const distribute: (formula: Term) => Term = rewriter((formula, again) => {
  if (formula.op === "and") return build.and(formula.args.map((arg) => again(arg)));
  if (formula.op !== "forall") return formula;
  const close = (part: Term): Term => {
    const used = formula.bound.filter((variable) => part.free.includes(variable));
    return part.op === "forall" ? build.forall([...used, ...part.bound], part.body) : build.forall(used, part);
  };
  return build.and(build.conjuncts(again(formula.body)).map(close));
});

/** At the keys where `where` holds, the symbol has `value`. Both are over the symbol's key variables. */
interface Piece {
  readonly where: Term;
  readonly value: Term;
}

/** The piece that a conjunct is equivalent to, if it has that shape. */
function pieceOf(conjunct: Term, symbol: LogicSymbol, keys: readonly Term[]): Piece | undefined {
  const [bound, matrix] = conjunct.op === "forall" ? [conjunct.bound, conjunct.body] : [[], conjunct];
  const [condition, claim] = matrix.op === "implies" ? matrix.args : [build.TRUE, matrix];
  const isTarget = (term: Term): boolean => term.op === "apply" && term.symbol === symbol;
  const readings = claim.op === "eq" ? [claim.args, claim.args.toReversed()] : [];
  if (symbol.result === BOOL) readings.push([claim, build.TRUE], [build.not(claim), build.FALSE]);
  const [target, value] = readings.find(([left]) => isTarget(left)) ?? [];
  if (!target || [condition, value, ...target.args].some((term) => symbolsOf(term).has(symbol))) return undefined;
  if (!bound.every((variable) => target.args.includes(variable))) return undefined;
  const toKeys = (term: Term): Term =>
    substitute(
      term,
      bound,
      bound.map((variable) => keys[target.args.indexOf(variable)]),
    );
  return { where: build.and([build.allEqual(keys, target.args.map(toKeys)), toKeys(condition)]), value: toKeys(value) };
}

interface Definition {
  readonly value: Term;
  /** What remains to be said once the symbol is replaced by its value. */
  readonly rest: readonly Term[];
}

function definitionIn(conjuncts: readonly Term[], symbol: LogicSymbol, keys: readonly Term[]): Definition | undefined {
  const without = (...used: Term[]): Term[] => conjuncts.filter((conjunct) => !used.includes(conjunct));
  const mentioning = conjuncts.filter((conjunct) => symbolsOf(conjunct).has(symbol));
  const pieces = mentioning.flatMap((conjunct) => {
    const piece = pieceOf(conjunct, symbol, keys);
    return piece ? [{ ...piece, conjunct }] : [];
  });
  for (const piece of pieces) {
    if (piece.where === build.TRUE) return { value: piece.value, rest: without(piece.conjunct) };
    const other = pieces.find(({ where }) => isNegation(where, piece.where));
    if (other)
      return { value: build.ite(piece.where, piece.value, other.value), rest: without(piece.conjunct, other.conjunct) };
  }
  for (const branching of mentioning.filter((conjunct) => conjunct.op === "ite")) {
    const [condition, ...branches] = branching.args;
    if (symbolsOf(condition).has(symbol)) continue;
    const [yes, no] = branches.map((branch) => definitionIn(clausesOf(branch), symbol, keys));
    if (!yes || !no) continue;
    const rest = build.conjuncts(build.ite(condition, build.and(yes.rest), build.and(no.rest)));
    return { value: build.ite(condition, yes.value, no.value), rest: [...without(branching), ...rest] };
  }
  return undefined;
}

function isNegation(left: Term, right: Term): boolean {
  return left === build.not(right) || (left.op === "or" && build.and(left.args.map(build.not)) === right);
}

export interface Solved {
  readonly values: Map<LogicSymbol, Lambda>;
  readonly guards: readonly Term[];
}

/**
 * Eliminates those of `unknowns` that the closed formula defines. It holds exactly when they have their `values` and the
 * `guards` hold; neither mentions an eliminated symbol.
 */
export function solveFor(unknowns: readonly LogicSymbol[], formula: Term): Solved {
  let guards = clausesOf(formula);
  const values = new Map<LogicSymbol, Lambda>();
  for (const symbol of unknowns) {
    const parameters = symbol.parameters.map((sort, index) => build.variable(`$${index}`, sort));
    const definition = definitionIn(guards, symbol, parameters);
    if (!definition) continue;
    const solution = new Map([[symbol, { parameters, body: definition.value }]]);
    guards = definition.rest.map((guard) => replaceSymbols(guard, solution)).filter((guard) => guard !== build.TRUE);
    for (const [other, value] of values) values.set(other, { ...value, body: replaceSymbols(value.body, solution) });
    values.set(symbol, { parameters, body: definition.value });
  }
  return { values, guards };
}
