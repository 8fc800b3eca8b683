/**
 * The instantiating engine. The solver sees only ground formulas: each of its models is searched for instances of the clauses
 * that it falsifies, and those are asserted, until there is no model or no such instance.
 */
import * as build from "../../logic/build.js";
import { substitute } from "../../logic/rewrite.js";
import { baseSort, BOOL, type DeclaredSort, INT, type Sort } from "../../logic/sort.js";
import { upTo } from "../../logic/structure.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { subterms, symbolsOf, type Term } from "../../logic/term.js";
import { type Clause, clausesOf } from "../lower/clauses.js";
import { countedSet } from "../lower/counts.js";
import { rangeFact } from "../lower/lower.js";
import type { Problem } from "../lower/problem.js";
import { internalSymbol, meaningOf } from "../lower/theory.js";
import type { Candidate, Names } from "./candidate.js";
import { apartFrom } from "./distance.js";
import type { GroundSolver } from "./ground-solver.js";
import { GroundTerms } from "./ground-terms.js";
import type { Kinds } from "./integer-kinds.js";
import type { Matcher } from "./matcher.js";
import { Reader } from "./reader.js";
import type { Searcher } from "./searcher.js";
import { type Source, type Strategy, strategyOf } from "./strategy.js";
import { VennDiagram } from "./venn.js";

/** Instances taken from one clause in one round: of those over known terms, and of those that make new ones. */
const [MOST_PLAIN, MOST_CREATING] = [30, 4];
const MOST_VENN_FACTS = 12;
const WIDEST_VENN_FACT = 5;
/** Work is counted in values tried by the search. These weigh the other costs in that unit. */
const [WORK_PER_ROUND, WORK_PER_INSTANCE_AND_ROUND] = [2_000, 40];
/** Z3 takes about so much longer over a round that has counts or quantified integers. */
const ARITHMETIC = 3;

export type Progress =
  | { readonly state: "unsat"; readonly used: number[] }
  /** Saturated: the candidate falsifies no instance over the terms that there are. */
  | { readonly state: "saturated" | "paused" };

interface Rule {
  readonly clause: Clause;
  readonly matcher: Matcher;
  readonly label?: number;
  readonly lag: number;
  readonly kinds: Kinds;
}

export interface Attempt {
  readonly work: number;
  /** It picks the strategy, and Z3's seed. */
  readonly turn: number;
  /** If set, only models whose integers are that small are sought, and unsat proves nothing. */
  readonly integerBound?: number;
}

const meetingPoint = (sort: Sort, index: number): Term =>
  build.apply(internalSymbol(`meeting point ${index}`, [], sort));

export class Instantiation {
  /** The facts about sizes found so far. They are valid, so another engine may use them. */
  readonly vennFacts: Term[] = [];
  /** How many instances each hypothesis has given. */
  readonly instances = new Map<number, number>();
  private readonly rules: Rule[] = [];
  private readonly strategy: Strategy;
  private readonly terms: GroundTerms;
  private readonly reader: Reader;
  private readonly asserted = new Set<Term>();
  private readonly symbols: Set<LogicSymbol>;
  private readonly triggers = new Set<LogicSymbol>();
  private readonly sorts = new Set<Sort>();
  private readonly fuel: Candidate["fuel"];
  private readonly hasCounts: boolean;
  /** Whether integer variables still keep to their own kind. */
  private byKind: boolean;

  constructor(
    private readonly searcher: Searcher,
    private readonly solver: GroundSolver,
    problem: Problem,
    private readonly attempt: Attempt,
  ) {
    const { turn, integerBound } = attempt;
    this.strategy = strategyOf(turn);
    this.terms = new GroundTerms(this.strategy.depthOfCount, integerBound !== undefined);
    this.reader = new Reader(searcher.candidate, []);
    this.fuel = searcher.candidate.fuel;
    this.symbols = new Set(problem.symbols);
    const counted = problem.symbols.flatMap((symbol) => countedSet(symbol)?.sort ?? []);
    this.hasCounts = counted.length > 0;
    const formulas = problem.facts.map(({ formula }) => formula);
    const apart = apartFrom(formulas[0] ?? build.TRUE, formulas);
    for (const fact of problem.facts) {
      const lag = fact.isSpare ? this.strategy.lagOfSpare : 0;
      for (const clause of clausesOf(fact)) this.addClause(clause, fact.label, lag, apart.has(fact.formula));
    }
    for (const sort of counted) this.sorts.add(sort);
    this.byKind = integerBound === undefined && this.sorts.has(INT);
    for (const rule of this.byKind ? this.rules : []) {
      // Asking for a kind's names has them kept.
      this.rangesOf(rule);
      this.terms.offerInverses(rule.clause.formula, rule.kinds);
    }
    if (integerBound === undefined) return;
    for (let value = -integerBound - 1; value <= integerBound + 1; value++) this.terms.offer(build.integer(value), 0);
  }

  /** Goes on for about its `work`, or until the clock passes `deadline`. */
  run(deadline: number): Progress {
    this.fuel.left = this.attempt.work;
    while (this.fuel.left > 0 && performance.now() < deadline) {
      const answer = this.solver.check();
      if (answer === "unsat") return { state: "unsat", used: this.solver.usedLabels() };
      if (answer === "unknown") break;
      this.solver.withModel((model) =>
        this.searcher.candidate.load(model, this.symbols, (symbol, visit) =>
          model.entries(symbol, symbol.result === BOOL && !this.triggers.has(symbol) && !meaningOf(symbol), visit),
        ),
      );
      if (!this.addFalsified() && this.fuel.left >= 0) return { state: "saturated" };
      const weight = this.hasCounts || this.sorts.has(INT) ? ARITHMETIC : 1;
      this.fuel.left -= weight * (WORK_PER_ROUND + WORK_PER_INSTANCE_AND_ROUND * this.asserted.size);
    }
    return { state: "paused" };
  }

  /** After saturation: also tries the neighbours of each known integer. Returns whether any quantifier could care. */
  widen(): boolean {
    if (!this.sorts.has(INT)) return false;
    for (const term of this.searcher.candidate.domain(INT).terms.values()) {
      for (const op of ["add", "sub"] as const) this.terms.offer(build.arithmetic(op, term, build.ONE), 1);
    }
    return true;
  }

  dispose(): void {
    this.solver.dispose?.();
  }

  private addClause(clause: Clause, label: number | undefined, lag: number, isApart: boolean): void {
    for (const symbol of symbolsOf(clause.formula)) this.symbols.add(symbol);
    const kinds = this.terms.kinds.learn(clause.trigger ? [clause.formula, clause.trigger] : [clause.formula]);
    if (clause.formula.free.length === 0) {
      this.assert(clause.formula, label, Math.max(lag, isApart ? 1 : 0));
      return;
    }
    const matcher = this.searcher.matcher(clause);
    this.rules.push({ clause, matcher, label, lag, kinds });
    for (const variable of matcher.variables) this.sorts.add(variable.sort);
    if (this.sorts.has(INT)) this.terms.recordBounds(clause.formula, kinds);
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
      const isWitness =
        generation > 0 && application.symbol.role === "internal" && application.sort.kind === "declared";
      if (isWitness && this.hasCounts) this.gather(application);
      if (this.attempt.integerBound !== undefined) this.bound(application, this.attempt.integerBound);
    }
    return true;
  }

  /** Most witnesses are beside the point. Those that can be one element then cost as one. */
  private gather(witness: Term): void {
    const points = upTo(this.strategy.meetingPoints).map((index) => meetingPoint(witness.sort, index));
    this.solver.prefer?.(points.map((point) => build.eq(witness, point)));
  }

  private bound(application: Term, bound: number): void {
    const isWitnessFunction = application.symbol.role === "internal" && application.args.length > 0;
    if (baseSort(application.sort) !== INT || application.sort.kind === "enum" || isWitnessFunction) return;
    this.assert(build.and([build.le(build.integer(-bound), application), build.le(application, build.integer(bound))]));
  }

  private rangesOf({ matcher, kinds }: Rule): Names[] {
    return matcher.variables.map((variable) => {
      const kind = this.byKind && kinds.get(variable);
      return kind ? this.terms.namesOf(kind) : this.searcher.candidate.domain(variable.sort);
    });
  }

  /** What is nearest to the query's own terms goes first. */
  private addFalsified(): boolean {
    const longestLag = this.rules.some(({ lag }) => lag > 0) ? this.strategy.lagOfSpare : 0;
    const deepest = longestLag + this.terms.nameValues(this.searcher.candidate, this.reader, this.sorts);
    // Arithmetic makes new integers without any function, so with it even the plain instances may never run out.
    const isLevelled = this.sorts.has(INT);
    if (!isLevelled && this.addInstances(deepest, "plain")) return true;
    const sources: Record<Source, (depth: number) => boolean> = {
      plain: (depth) => isLevelled && this.addInstances(depth, "plain"),
      anchored: (depth) => this.addInstances(depth, "anchored"),
      free: (depth) => this.addInstances(depth, "free"),
      pairs: (depth) => this.addVennFacts(depth, false, 2),
      triples: (depth) => this.addVennFacts(depth, false, 3),
      members: (depth) => this.addVennFacts(depth, true, 1),
    };
    for (let level = 0; level <= deepest + 1; level++) {
      const isDue = (lead: number): boolean => level + lead >= 0 && (level === 0 || level + lead <= deepest);
      if (this.strategy.order.some(([source, lead]) => isDue(lead) && sources[source](level + lead))) return true;
    }
    if (this.addVennFacts(Infinity, false, WIDEST_VENN_FACT) || this.addVennFacts(Infinity, true, 3)) return true;
    if (!this.byKind) return false;
    this.byKind = false;
    return this.addFalsified();
  }

  private addInstances(depth: number, source: Source): boolean {
    const [before, creating] = [this.asserted.size, source !== "plain"];
    for (const rule of this.rules) {
      const { clause, matcher, label, lag } = rule;
      if (depth < lag || (creating && !matcher.canCreate)) continue;
      let wanted = creating ? MOST_CREATING : MOST_PLAIN;
      const found = (values: Term[], own: number): boolean => {
        if (!this.assert(substitute(clause.formula, matcher.variables, values), label, own + 1 + lag)) return false;
        if (label !== undefined) this.instances.set(label, (this.instances.get(label) ?? 0) + 1);
        return --wanted === 0;
      };
      matcher.run({
        depth: depth - lag,
        creating,
        anchored: source === "anchored",
        ranges: this.rangesOf(rule),
        found,
      });
    }
    return this.asserted.size > before;
  }

  private addVennFacts(depth: number, knownElements: boolean, widest: number): boolean {
    const depths = [...this.terms.counts].filter(([, own]) => own <= depth).sort(([, a], [, b]) => a - b);
    const counts = depths.map(([count]) => count);
    const generation = 1 + (depths.at(-1)?.[1] ?? 0);
    const generationOf = (fact: Term): number =>
      1 + Math.max(0, ...subterms([fact]).map((part) => this.terms.counts.get(part) ?? 0));
    const sortOf = (count: Term): DeclaredSort | undefined => countedSet(count.symbol)?.sort;
    const before = this.vennFacts.length;
    const found = (fact: Term): boolean =>
      this.assert(fact, undefined, generationOf(fact)) && this.vennFacts.push(fact) >= before + MOST_VENN_FACTS;
    for (const sort of new Set(counts.map(sortOf))) {
      const own = counts.filter((count) => sortOf(count) === sort);
      const diagram = new VennDiagram(sort as DeclaredSort, own, this.searcher.candidate, this.reader);
      if (diagram.questions.filter((question) => this.assert(question, undefined, generation)).length > 0) return true;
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
