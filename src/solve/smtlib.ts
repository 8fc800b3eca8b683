import * as build from "../logic/build.js";
import type { Query } from "../logic/query.js";
import { applyLambda } from "../logic/rewrite.js";
import { baseSort, type Sort, sortText } from "../logic/sort.js";
import { upTo } from "../logic/structure.js";
import { type LogicSymbol, NameSupply } from "../logic/symbol.js";
import { memoize, subterms, symbolsOfAll, type Term } from "../logic/term.js";
import { type CountedSet, countedSet, sizeOfSort } from "./lower/counts.js";
import { lowerQuery, rangeAxiom } from "./lower/problem.js";
import { internalSymbol } from "./lower/theory.js";

export interface Script {
  /** One command or comment each. */
  readonly lines: readonly string[];
  /** False if it has counts or sets: then `unsat` still proves the query, but `sat` shows nothing. */
  readonly exact: boolean;
}

/** A larger term gets a `define-fun`, so that sharing survives. */
const LARGEST_INLINE = 200;
const MOST_VENN_SETS = 6;
const OPERATORS: Partial<Record<Term["op"], string>> = {
  implies: "=>",
  eq: "=",
  le: "<=",
  add: "+",
  sub: "-",
  mul: "*",
  rem: "mod",
};

const ascii = (text: string): string => text.replace(/[^\w.]/g, "_").slice(0, 40);

/** Writes queries as stand-alone SMT-LIB, quantifiers and all. Names get a sigil, so none is a keyword. */
export class SmtLibWriter {
  private readonly names = new NameSupply();
  private readonly sortName = memoize((sort: Sort) => this.names.take(`%${ascii(sortText(sort))}`));
  private readonly localName = memoize((term: Term) =>
    this.names.take(term.op === "variable" ? `?${ascii(term.name.split(" ")[0])}` : "$shared"),
  );
  private readonly symbolName = memoize((symbol: LogicSymbol) => {
    return this.names.take(`$${ascii(symbol.role === "internal" ? symbol.name.split(" ")[0] : symbol.name)}`);
  });

  script(query: Query, title: string): Script {
    const { facts, symbols } = lowerQuery(query);
    const stated = facts.map(({ formula }) => formula);
    const background = [...symbols.map(rangeAxiom), ...vennRegions(stated)].filter((formula) => formula !== build.TRUE);
    const parts = subterms([...stated, ...background]);
    const declared = [...symbolsOfAll([...stated, ...background])];
    const sorts = [
      ...declared.flatMap(({ parameters, result }) => [...parameters, result]),
      ...parts.flatMap(({ bound }) => bound.map(({ sort }) => sort)),
    ];
    const own = [...new Set(sorts.map(baseSort))].filter(({ kind }) => kind !== "bool" && kind !== "int");
    const comment = (text: string): string => `; ${text.replace(/[^ -~]/g, "?")}`;
    const lines = [
      comment(`${title}: unsat means that the goal follows from the hypotheses`),
      "(set-logic ALL)",
      ...own.map((sort) => `(declare-sort ${this.sort(sort)} 0)`),
      ...declared.map(
        (symbol) =>
          `(declare-fun ${this.symbolName(symbol)} (${symbol.parameters.map((sort) => this.sort(sort)).join(" ")}) ${this.sort(symbol.result)})`,
      ),
      ...parts
        .filter(isShared)
        .map(
          (part) =>
            `(define-fun ${this.localName(part)} (${this.binders(part.free)}) ${this.sort(part.sort)} ${this.expand(part)})`,
        ),
      ...background.map((formula) => `(assert ${this.term(formula)})`),
      ...facts
        .toReversed()
        .flatMap(({ formula, label }) => [
          ...(label === undefined ? [] : [comment(query.hypotheses[label].name)]),
          `(assert ${this.term(formula)})`,
        ]),
      "(check-sat)",
    ];
    return { lines, exact: !symbols.some((symbol) => countedSet(symbol)) && !own.some(({ kind }) => kind === "set") };
  }

  private sort(sort: Sort): string {
    const base = baseSort(sort);
    return base.kind === "bool" ? "Bool" : base.kind === "int" ? "Int" : this.sortName(base);
  }

  private binders(variables: readonly Term[]): string {
    return variables.map((variable) => `(${this.localName(variable)} ${this.sort(variable.sort)})`).join(" ");
  }

  private application(name: string, args: readonly Term[]): string {
    return args.length === 0 ? name : `(${name} ${args.map(this.term).join(" ")})`;
  }

  private readonly term: (term: Term) => string = memoize((term: Term) =>
    isShared(term) ? this.application(this.localName(term), term.free) : this.expand(term),
  );

  private expand(term: Term): string {
    if (term.op === "literal")
      return typeof term.value === "bigint" && term.value < 0n ? `(- ${-term.value})` : String(term.value);
    if (term.op === "variable") return this.localName(term);
    if (term.bound.length > 0) return `(${term.op} (${this.binders(term.bound)}) ${this.term(term.body)})`;
    return this.application(
      term.op === "apply" ? this.symbolName(term.symbol) : (OPERATORS[term.op] ?? term.op),
      term.args,
    );
  }
}

function isShared(term: Term): boolean {
  return term.treeSize > LARGEST_INLINE;
}

/** For the first few ground counts of each sort: every region has a size, and that is positive just if it has a member. */
function vennRegions(formulas: readonly Term[]): Term[] {
  const counts = subterms(formulas).filter(
    (part) => part.op === "apply" && part.free.length === 0 && countedSet(part.symbol),
  );
  const setOf = (count: Term): CountedSet => countedSet(count.symbol) as CountedSet;
  return [...new Set(counts.map((count) => setOf(count).sort))].flatMap((sort) => {
    const sets = counts
      .filter((count) => setOf(count).sort === sort && count !== sizeOfSort(sort))
      .slice(0, MOST_VENN_SETS);
    const element = build.variable("x", sort);
    const sizes = upTo(2 ** sets.length).map((region) =>
      build.apply(internalSymbol(`region ${region} ${sort.key}`, [], build.ZERO.sort)),
    );
    const isIn = (region: number, set: number): boolean => ((region >> set) & 1) === 1;
    const inhabited = (region: number): Term => {
      const memberships = sets.map((count, set) =>
        build.eq(applyLambda(setOf(count).member, [element, ...count.args]), build.literal(isIn(region, set))),
      );
      return build.exists([element], build.and(memberships));
    };
    return [
      build.eq(sizeOfSort(sort), build.sum(sizes)),
      ...sets.map((count, set) => build.eq(count, build.sum(sizes.filter((_, region) => isIn(region, set))))),
      ...sizes.map((size, region) =>
        build.and([build.le(build.ZERO, size), build.eq(build.lt(build.ZERO, size), inhabited(region))]),
      ),
    ];
  });
}
