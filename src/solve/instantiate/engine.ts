/**
 * The instantiating engine. Z3 sees only ground formulas: each of its models is searched for instances of the clauses
 * that it falsifies, and those are asserted, until there is no model or no such instance.
 */
import * as build from "../../logic/build.js";
import { substitute } from "../../logic/rewrite.js";
import { baseSort, BOOL, type DeclaredSort, INT, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { symbolsOf, type Term } from "../../logic/term.js";
import { type Clause, clausesOf } from "../lower/clauses.js";
import { countedSet } from "../lower/counts.js";
import { rangeFact } from "../lower/lower.js";
import type { Problem } from "../lower/problem.js";
import { meaningOf } from "../lower/theory.js";
import type { Workbench } from "../workbench.js";
import { Solver } from "../z3/solver.js";
import type { Candidate } from "./candidate.js";
import { depthOf, GroundTerms } from "./ground-terms.js";
import type { Matcher } from "./matcher.js";
import { Reader } from "./reader.js";
import { VennDiagram } from "./venn.js";

/** Instances taken from one clause in one round: of those over known terms, and of those that make new ones. */
const [MOST_PLAIN, MOST_CREATING] = [30, 4];
const MOST_VENN_FACTS = 12;
const WIDEST_VENN_FACT = 5;
/** Work is counted in values tried by the search. These weigh the other costs in that unit. */
const [WORK_PER_ROUND, WORK_PER_INSTANCE_AND_ROUND] = [2_000, 40];
const WORK_PER_RESOURCE = 10;

export type Progress =
  | { readonly state: "unsat"; readonly used: number[] }
  /** Saturated: the candidate falsifies no instance over the terms that there are. */
  | { readonly state: "saturated" | "paused" };

interface Rule {
  readonly clause: Clause;
  readonly matcher: Matcher;
  readonly label?: number;
}

export class Instantiation {
  /** The facts about sizes found so far. They are valid, so another engine may use them. */
  readonly vennFacts: Term[] = [];
  private readonly solver: Solver;
  private readonly rules: Rule[] = [];
  private readonly terms = new GroundTerms();
  private readonly reader: Reader;
  private readonly asserted = new Set<Term>();
  private readonly symbols: Set<LogicSymbol>;
  private readonly triggers = new Set<LogicSymbol>();
  private readonly sorts = new Set<Sort>();
  private readonly fuel: Candidate["fuel"];

  /** With `integerBound`, only models whose integers are that small are sought, and unsat proves nothing. */
  constructor(
    private readonly bench: Workbench,
    problem: Problem,
    private readonly work: number,
    seed: number,
    private readonly integerBound?: number,
  ) {
    this.solver = new Solver(bench.context, { resources: Math.ceil(work / WORK_PER_RESOURCE), seed }, seed === 0);
    this.reader = new Reader(bench.candidate, []);
    this.fuel = bench.candidate.fuel;
    this.symbols = new Set(problem.symbols);
    for (const fact of problem.facts) for (const clause of clausesOf(fact)) this.addClause(clause, fact.label);
    for (const symbol of problem.symbols) {
      const counted = countedSet(symbol);
      if (counted) this.sorts.add(counted.sort);
    }
    if (integerBound === undefined) {
      for (const { clause } of this.sorts.has(INT) ? this.rules : []) this.terms.offerInverses(clause.formula);
    } else {
      for (let value = -integerBound - 1; value <= integerBound + 1; value++) this.terms.offer(build.integer(value));
    }
  }

  /** Goes on for about its `work`, or until the clock passes `deadline`. */
  run(deadline: number): Progress {
    this.fuel.left = this.work;
    while (this.fuel.left > 0 && performance.now() < deadline) {
      const answer = this.solver.check();
      if (answer === "unsat") return { state: "unsat", used: this.solver.usedLabels() };
      if (answer === "unknown") break;
      this.solver.withModel((model) =>
        this.bench.candidate.load(model, this.symbols, (symbol, visit) =>
          model.entries(symbol, symbol.result === BOOL && !this.triggers.has(symbol) && !meaningOf(symbol), visit),
        ),
      );
      if (!this.addFalsified() && this.fuel.left >= 0) return { state: "saturated" };
      this.fuel.left -= WORK_PER_ROUND + WORK_PER_INSTANCE_AND_ROUND * this.asserted.size;
    }
    return { state: "paused" };
  }

  /** After saturation: also tries the neighbours of each known integer. Returns whether any quantifier could care. */
  widen(): boolean {
    if (!this.sorts.has(INT)) return false;
    for (const term of this.bench.candidate.domain(INT).terms.values()) {
      for (const op of ["add", "sub"] as const) this.terms.offer(build.arithmetic(op, term, build.ONE));
    }
    return true;
  }

  dispose(): void {
    this.solver.dispose();
  }

  private addClause(clause: Clause, label?: number): void {
    for (const symbol of symbolsOf(clause.formula)) this.symbols.add(symbol);
    if (clause.formula.free.length === 0) {
      this.assert(clause.formula, label);
      return;
    }
    const matcher = this.bench.matcher(clause);
    this.rules.push({ clause, matcher, label });
    for (const variable of matcher.variables) this.sorts.add(variable.sort);
    if (this.sorts.has(INT)) this.terms.recordBounds(clause.formula);
    if (clause.trigger) this.triggers.add(clause.trigger.symbol);
  }

  /** Returns whether the formula is new. */
  private assert(formula: Term, label?: number, generation = 0): boolean {
    if (formula === build.TRUE || this.asserted.has(formula)) return false;
    this.asserted.add(formula);
    this.solver.assert(formula, label);
    for (const application of this.terms.record(formula, generation)) {
      this.symbols.add(application.symbol);
      this.assert(rangeFact(application), undefined, generation);
      if (this.integerBound !== undefined) this.bound(application, this.integerBound);
    }
    return true;
  }

  private bound(application: Term, bound: number): void {
    const isWitnessFunction = application.symbol.role === "internal" && application.args.length > 0;
    if (baseSort(application.sort) !== INT || application.sort.kind === "enum" || isWitnessFunction) return;
    this.assert(build.and([build.le(build.integer(-bound), application), build.le(application, build.integer(bound))]));
  }

  /** Instances over known terms go first, then those that make new ones, the shallowest first. */
  private addFalsified(): boolean {
    const deepest = this.terms.nameValues(this.bench.candidate, this.reader, this.sorts);
    // Arithmetic makes new integers without any function, so with it even the plain instances may never run out.
    const isLevelled = this.sorts.has(INT);
    if (!isLevelled && this.addInstances(deepest, false)) return true;
    for (let depth = 0; depth <= deepest; depth++) {
      if ((isLevelled && this.addInstances(depth, false)) || this.addInstances(depth, true)) return true;
      if (depth < deepest ? this.addVennFacts(depth, false, 3) : this.addVennFacts(Infinity, false, WIDEST_VENN_FACT))
        return true;
      if (depth > 0 && this.addVennFacts(depth - 1, true, 1)) return true;
    }
    return this.addVennFacts(Infinity, true, 3);
  }

  private addInstances(depth: number, creating: boolean): boolean {
    const before = this.asserted.size;
    // Within a bound, the integers in range are all there is to try.
    const generation = this.integerBound === undefined ? depth + 1 : Infinity;
    for (const { clause, matcher, label } of this.rules) {
      if (creating && !matcher.canCreate) continue;
      let wanted = creating ? MOST_CREATING : MOST_PLAIN;
      const found = (values: Term[]): boolean =>
        this.assert(substitute(clause.formula, matcher.variables, values), label, generation) && --wanted === 0;
      matcher.run({ depth, creating, found });
    }
    return this.asserted.size > before;
  }

  private addVennFacts(depth: number, knownElements: boolean, widest: number): boolean {
    const counts = this.terms.counts.filter((count) => depthOf(count) <= depth + 1);
    const sortOf = (count: Term): DeclaredSort | undefined => countedSet(count.symbol)?.sort;
    const before = this.vennFacts.length;
    const found = (fact: Term): boolean => this.assert(fact) && this.vennFacts.push(fact) >= before + MOST_VENN_FACTS;
    for (const sort of new Set(counts.map(sortOf))) {
      const own = counts.filter((count) => sortOf(count) === sort);
      const diagram = new VennDiagram(sort as DeclaredSort, own, this.bench.candidate, this.reader);
      if (diagram.questions.filter((question) => this.assert(question)).length > 0) return true;
      for (
        let width = knownElements && widest > 1 ? 0 : 1;
        width <= widest && this.vennFacts.length === before;
        width++
      ) {
        diagram.search({ width, knownElements, found, fuel: this.fuel });
      }
      if (knownElements && depth === Infinity && this.vennFacts.length === before) diagram.missingMembers().some(found);
    }
    return this.vennFacts.length > before;
  }
}
