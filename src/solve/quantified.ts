/** Z3's own quantifier engine. */
import * as build from "../logic/build.js";
import { instantiate } from "../logic/rewrite.js";
import { baseSort, BOOL, INT, type Sort } from "../logic/sort.js";
import { product } from "../logic/structure.js";
import { subterms, type Term } from "../logic/term.js";
import type { Candidate } from "./instantiate/candidate.js";
import type { Progress } from "./instantiate/engine.js";
import { isGround, normalForm, skolemize } from "./lower/normal-form.js";
import { type Problem, rangeAxiom } from "./lower/problem.js";
import { someElement } from "./lower/theory.js";
import type { Workbench } from "./workbench.js";
import type { Pointer } from "./z3/runtime.js";
import { type Limits, Solver, type Z3Model } from "./z3/solver.js";

const MOST_ENTRIES = 20_000;

export interface Attempt extends Limits {
  /** How many times recursive functions are unfolded at the ground terms. */
  readonly unfoldings: number;
  /** More valid facts. */
  readonly extra: readonly Term[];
}

/** On `saturated`, Z3 has claimed a model, and the workbench's candidate holds it. */
export function runQuantified(bench: Workbench, problem: Problem, attempt: Attempt): Progress {
  const solver = new Solver(bench.context, attempt);
  const recursive = problem.facts.filter((fact) => fact.recursive && fact.trigger);
  const prepare = (formula: Term): Term => (recursive.length > 0 ? skolemize(normalForm(formula)) : formula);
  const plain = problem.facts.filter((fact) => !recursive.includes(fact));
  let latest = plain.map((fact) => prepare(fact.formula));
  latest.forEach((formula, index) => solver.assert(formula, plain[index].label));
  for (const formula of [...problem.symbols.map(rangeAxiom), ...attempt.extra]) solver.assert(formula);

  const seen = new Set<Term>();
  for (let round = 0; round < attempt.unfoldings && recursive.length > 0; round++) {
    latest = subterms(latest, seen).flatMap((part) => {
      const definition =
        part.op === "apply" && isGround(part) && recursive.find((fact) => fact.trigger?.symbol === part.symbol);
      return definition ? [prepare(instantiate(definition.formula, part.args))] : [];
    });
    for (const formula of latest) solver.assert(formula);
  }

  const answer = solver.check();
  const used = answer === "unsat" ? solver.usedLabels() : [];
  if (answer === "sat") solver.withModel((model) => tabulate(model, problem, bench.candidate));
  solver.dispose();
  return answer === "unsat" ? { state: "unsat", used } : { state: answer === "sat" ? "saturated" : "paused" };
}

/** Z3's tables end in an arbitrary expression, so they are evaluated at each key. */
function tabulate(model: Z3Model, { symbols }: Problem, candidate: Candidate): void {
  const { context } = model;
  const integers = new Set([0n]);
  for (const symbol of symbols) {
    const sorts = [...symbol.parameters, symbol.result].map(baseSort);
    model.entries(symbol, false, (keys, value) =>
      [...keys, value].forEach((item, column) => integers.add((sorts[column] === INT && context.integer(item)) || 0n)),
    );
  }
  const around = [...new Set([...integers].flatMap((value) => [value - 1n, value, value + 1n]))];
  const keysOf = (sort: Sort): Pointer[] => {
    if (sort === BOOL) return [context.term(build.FALSE), context.true];
    if (baseSort(sort) === INT) return around.map((value) => context.numeral(value));
    const universe = model.universe(sort);
    return universe.length > 0 ? universe : [model.valueAt(someElement(sort).symbol, [])];
  };
  candidate.load(model, symbols, (symbol, visit) => {
    const columns = symbol.parameters.map(keysOf);
    if (columns.reduce((size, column) => size * column.length, 1) > MOST_ENTRIES) return;
    for (const keys of product(columns)) visit(keys, model.valueAt(symbol, keys));
  });
}
