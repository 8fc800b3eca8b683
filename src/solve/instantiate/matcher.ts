import { BOOL } from "../../logic/sort.js";
import { contains, subterms, type Term } from "../../logic/term.js";
import { type Clause, literalsOf } from "../lower/clauses.js";
import { isRecursive } from "../lower/theory.js";
import type { Candidate, Names } from "./candidate.js";
import { Reader } from "./reader.js";

/** Returns true to stop the search. */
type Step = () => boolean;

export interface Search {
  /** No variable takes a value whose shallowest term is deeper. */
  readonly depth: number;
  /** Whether a literal over a term never seen counts as false, so that its instance brings in that term. */
  readonly creating: boolean;
  /** Each variable must be under an application that is known already. */
  readonly anchored?: boolean;
  /** For each variable. */
  readonly ranges: readonly Names[];
  /** Receives a term for each variable, and returns true once it has enough. */
  readonly found: (values: Term[], depth: number) => boolean;
}

/**
 * Finds the instances of one clause that a candidate falsifies. It is a join: a negated atom can fail only at a row of
 * its table, so rows bind the variables where they can, and each literal is tested as soon as it has its values.
 */
export class Matcher {
  readonly variables: readonly Term[];
  readonly canCreate: boolean;
  private readonly reader: Reader;
  private readonly anchors: readonly (() => boolean)[][];
  private readonly start: Step;
  private search!: Search;

  constructor(
    private readonly candidate: Candidate,
    { formula, trigger }: Clause,
  ) {
    this.variables = [...new Set([...formula.free, ...(trigger?.free ?? [])])];
    this.canCreate = contains(
      formula,
      (part) => part.op === "apply" && (part.sort !== BOOL || isRecursive(part.symbol)),
    );
    this.reader = new Reader(candidate, this.variables);
    const applications = subterms(trigger ? [formula, trigger] : [formula]).filter(({ op }) => op === "apply");
    this.anchors = this.variables.map((variable) =>
      applications.filter(({ free }) => free.includes(variable)).map((one) => this.reader.presence(one)),
    );
    const literals = literalsOf(formula);
    this.start = trigger ? this.scan(trigger, [], this.plan(literals, trigger.free)) : this.plan(literals, []);
  }

  run(search: Search): void {
    this.search = search;
    this.start();
  }

  private plan(literals: readonly Term[], bound: readonly Term[]): Step {
    const isReady = (literal: Term): boolean => literal.free.every((variable) => bound.includes(variable));
    const tests = literals.filter(isReady).map((literal) => this.reader.reading(literal));
    const next = this.bindMore(
      literals.filter((literal) => !isReady(literal)),
      bound,
    );
    if (tests.length === 0) return next;
    return () => {
      this.reader.moment++;
      for (let index = 0; index < tests.length; index++) {
        const truth = tests[index]();
        if (truth === 1 || (truth !== 0 && !this.search.creating)) return false;
      }
      return next();
    };
  }

  private bindMore(literals: readonly Term[], bound: readonly Term[]): Step {
    const unbound = (term: Term): Term[] => term.free.filter((variable) => !bound.includes(variable));
    if (literals.length === 0) {
      const { slots } = this.reader;
      const isAnchored = (anchors: readonly (() => boolean)[]): boolean => anchors.some((isKnown) => isKnown());
      return () => {
        const { ranges, anchored, found } = this.search;
        if (anchored && !this.anchors.every(isAnchored)) return false;
        const depth = Math.max(...ranges.map(({ depths }, slot) => depths.get(slots[slot]) as number));
        return found(
          ranges.map(({ terms }, slot) => terms.get(slots[slot]) as Term),
          depth,
        );
      };
    }
    const completed = (variables: readonly Term[]): number =>
      literals.filter((literal) => unbound(literal).every((variable) => variables.includes(variable))).length;
    const atoms = literals
      .flatMap((literal) => (literal.op === "not" && literal.body.op === "apply" ? [literal.body] : []))
      .filter((atom) => atom.args.every((arg) => arg.op === "variable" || unbound(arg).length === 0));
    // Relations of the theory (orders, membership) are dense, and those of the state sparse.
    const promise = (atom: Term): number =>
      (isRecursive(atom.symbol) ? -9 : 0) +
      (atom.symbol.role === "fixed" || atom.symbol.role === "internal" ? 0 : 2) +
      2 * atom.args.filter((arg) => unbound(arg).length === 0).length +
      completed(unbound(atom));
    const atom = best(atoms, promise);
    if (atom)
      return this.scan(atom, bound, this.plan(literals, [...bound, ...unbound(atom)]), isRecursive(atom.symbol));
    const variable = best(literals.flatMap(unbound), (candidate) => completed([candidate])) as Term;
    return this.enumerate(variable, this.plan(literals, [...bound, variable]));
  }

  private enumerate(variable: Term, next: Step): Step {
    const slot = this.variables.indexOf(variable);
    const { slots } = this.reader;
    return () => {
      const { named, depths } = this.search.ranges[slot];
      const [{ depth }, { fuel }] = [this.search, this.candidate];
      for (let index = 0; index < named.length && (depths.get(named[index]) as number) <= depth; index++) {
        slots[slot] = named[index];
        if (--fuel.left < 0 || next()) return true;
      }
      return false;
    };
  }

  private scan(atom: Term, bound: readonly Term[], next: Step, isOpen = false): Step {
    const table = this.candidate.table(atom.symbol);
    const { slots } = this.reader;
    const isNew = (arg: Term): boolean => arg.op === "variable" && !bound.includes(arg);
    const columns = atom.args.map((_, column) => column);
    const given = columns.filter((column) => !isNew(atom.args[column]));
    const taken = columns.filter((column) => isNew(atom.args[column]));
    const readings = given.map((column) => this.reader.reading(atom.args[column]));
    const takenSlots = taken.map((column) => this.variables.indexOf(atom.args[column]));
    const rowsWith = table.indexOn(given);
    const everyValue = [...new Set(atom.args.filter(isNew))].reduce((step, arg) => this.enumerate(arg, step), next);
    return () => {
      this.reader.moment++;
      const { depth, creating, ranges } = this.search;
      const { fuel } = this.candidate;
      let position = 0;
      for (let index = 0; index < given.length; index++) position += table.offset(given[index], readings[index]());
      if (creating && (Number.isNaN(position) || isOpen)) return everyValue();
      rows: for (const row of rowsWith(position)) {
        if (--fuel.left < 0) return true;
        for (let index = 0; index < taken.length; index++) {
          const value = row[taken[index]];
          if (!((ranges[takenSlots[index]].depths.get(value) as number) <= depth)) continue rows;
          slots[takenSlots[index]] = value;
        }
        if (next()) return true;
      }
      return false;
    };
  }
}

function best<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  return items.reduce<T | undefined>(
    (top, item) => (top === undefined || score(item) > score(top) ? item : top),
    undefined,
  );
}
