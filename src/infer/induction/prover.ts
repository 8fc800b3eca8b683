/** Questions of induction on all sizes, which the solver answers. */
import * as build from "../../logic/build.js";
import { Evaluator } from "../../logic/evaluate.js";
import type { Sequent, Verdict } from "../../logic/query.js";
import { instantiate, replaceSymbols, type Valuation } from "../../logic/rewrite.js";
import { INT, type Sort } from "../../logic/sort.js";
import { integersOf, sizeOf, type Structure, upTo, type Value } from "../../logic/structure.js";
import { type LogicSymbol, logicSymbol } from "../../logic/symbol.js";
import { memoize, type Term } from "../../logic/term.js";
import { closureOf, exclusionOf } from "../candidates/formulas.js";
import type { State } from "../finite/space.js";
import type { Tables } from "../matching/batch.js";
import type { Miniature } from "../miniature.js";
import { type Answer, type Assumable, type Question, reachedIn } from "./question.js";

/** For a `verdict` it gives a small countermodel where it can. For a `proof` it makes only a short try. */
export type Decide = (query: Sequent, aim: "verdict" | "proof") => Verdict;

const MOST_ADDED = 8;
/** What a query is charged, by its answer. The solver's own work is not known here. */
const WORK = {
  proof: { valid: 3_000_000, invalid: 30_000_000, unknown: 40_000_000 },
  verdict: { valid: 100_000_000, invalid: 100_000_000, unknown: 500_000_000 },
};

export class Prover {
  private readonly formulaOf: (candidate: Assumable) => Term;

  constructor(
    private readonly tables: Tables,
    private readonly miniature: Miniature,
    private readonly orders: ReadonlySet<LogicSymbol>,
    private readonly decide: Decide,
  ) {
    this.formulaOf = memoize(({ pattern }: Assumable) =>
      miniature.restore(closureOf(exclusionOf(tables.vocabulary, pattern))),
    );
  }

  ask<H extends Assumable>(question: Question<H>, aim: Parameters<Decide>[1]): Answer<H> {
    const { tables } = this;
    const { known, goal, updates } = this.sequentOf(question);
    for (const used = [...new Set(question.likely)]; ;) {
      const formulas = [...used.map(this.formulaOf), ...this.miniature.original.axioms, ...known];
      const verdict = this.decide({ hypotheses: formulas.map((formula) => ({ formula })), goal }, aim);
      tables.work += WORK[aim][verdict.answer];
      if (verdict.answer === "valid")
        return { kind: "no", used: verdict.used.flatMap((position) => used[position] ?? []) };
      if (verdict.answer === "unknown") return { kind: "unknown", used };
      const { structure } = verdict;
      const [before, after] = [this.stateOf(structure, new Map()), updates && this.stateOf(structure, updates)];
      if (!before || (updates && !after)) return { kind: "unknown", used, structure };
      const batch = tables.batchOf([before]);
      const violated = question.hypotheses.filter((one) => !used.includes(one) && one.join.first(batch) !== 0);
      if (violated.length === 0) return { kind: "yes", counterexample: { before, after } };
      used.push(...violated.slice(0, MOST_ADDED));
    }
  }

  private sequentOf(question: Question<Assumable>): { known: Term[]; goal: Term; updates?: Valuation } {
    const { original, task } = this.miniature;
    if ("target" in question)
      return { known: [], goal: build.not(reachedIn(original.targets[task.problem.targets.indexOf(question.target)])) };
    const isInitial = question.action === task.problem.init;
    const { guards, updates } = isInitial
      ? original.init
      : original.actions[task.problem.actions.indexOf(question.action)];
    const formula = this.formulaOf(question.candidate);
    const values = formula.bound.map(({ name, sort }) => build.apply(logicSymbol("proof", name, [], sort)));
    const claim = formula.op === "forall" ? instantiate(formula, values) : formula;
    const before = isInitial ? [] : [formula, claim];
    return { known: [...guards, ...before], goal: replaceSymbols(claim, updates), updates };
  }

  private stateOf(structure: Structure, updates: Valuation): State | undefined {
    const { space } = this.tables;
    const evaluator = new Evaluator(structure);
    const [low, , high] = space.extent.integers;
    if (integersOf(structure).some((integer) => integer < low || integer > high || !this.miniature.isShared(integer)))
      return undefined;
    if ([...space.extent.capacity].some(([sort, capacity]) => sizeOf(structure, sort) > capacity)) return undefined;
    const sizes = space.sizes(({ sort, values }) =>
      sort.kind === "declared" ? sizeOf(structure, sort) : values.length,
    );
    const ascending = new Map(
      [...this.orders].map((order) => [
        order.parameters[0],
        elementsInOrder(evaluator, order, sizes[space.domainOf(order.parameters[0]).id]),
      ]),
    );
    const decode = (number: number, sort: Sort): Value =>
      ascending.get(sort)?.[number] ?? space.coding.decode(number, sort);
    const values = new Uint8Array(space.cells.length);
    for (const { id, symbol, keys, columns, result } of space.cellsWithin(sizes)) {
      const { parameters, body } = updates.get(symbol) ?? build.lambdaOf(symbol);
      const value = evaluator.value(
        body,
        parameters,
        keys.map((key, at) => decode(columns[at].values[key], symbol.parameters[at])),
      );
      const position = result.values.findIndex((number) => decode(number, symbol.result) === value);
      if (position < 0 || (typeof value === "bigint" && result.sort === INT && !this.miniature.isShared(value)))
        return undefined;
      values[id] = position;
    }
    return { sizes, values };
  }
}

function elementsInOrder(evaluator: Evaluator, order: LogicSymbol, size: number): number[] {
  const { parameters, body } = build.lambdaOf(order);
  return upTo(size).sort((a, b) => (evaluator.value(body, parameters, [a, b]) ? -1 : 1));
}
