/**
 * A query as stand-alone SMT-LIB, operator by operator. It is what a second opinion reads, so it must import nothing
 * of the lowering, nor any rewriting of terms.
 */
import type { Query } from "../../logic/query.js";
import { type Sort, sortText } from "../../logic/sort.js";
import { type LogicSymbol, NameSupply } from "../../logic/symbol.js";
import { memoize, sortsOf, subterms, type Term } from "../../logic/term.js";

export interface Script {
  /** One command or comment each. */
  readonly lines: readonly string[];
  /** False if it has counts or sets of any size: then `unsat` still proves the query, but `sat` shows nothing. */
  readonly exact: boolean;
  /** Whether it has counts, sets or recursion, and so is another script at a given size. */
  readonly hasSizedForm: boolean;
}

/** A larger term gets a `define-fun`, so that sharing survives. */
const LARGEST_INLINE = 200;
const MOST_VENN_SETS = 6;
const OPERATORS: Partial<Record<Term["op"], string>> = {
  ...{ implies: "=>", eq: "=", le: "<=", has: "select" },
  ...{ add: "+", sub: "-", mul: "*", div: "floor_div", rem: "js_rem" },
};
const DEFINITIONS: Partial<Record<Term["op"], string>> = {
  div: "(define-fun floor_div ((a Int) (b Int)) Int (ite (= b 0) 0 (ite (> b 0) (div a b) (div (- a) (- b)))))",
  rem: "(define-fun js_rem ((a Int) (b Int)) Int (ite (= b 0) 0 (ite (>= a 0) (mod a (abs b)) (- (mod (- a) (abs b))))))",
};

const ascii = (text: string): string =>
  text
    .replace(/@\w+@/, ".")
    .replace(/[^\w.]/g, "_")
    .slice(0, 40);
const list = (head: string, items: readonly string[]): string =>
  items.length === 0 ? head : `(${head} ${items.join(" ")})`;
const joined = (op: string, neutral: string, items: readonly string[]): string =>
  items.length === 1 ? items[0] : list(items.length > 0 ? op : neutral, items);
const upTo = (count: number): number[] => [...Array(count).keys()];

/** The recursive functions that a term calls from inside their own definitions. */
const recursesIn: (term: Term) => readonly LogicSymbol[] = memoize((term: Term) => {
  const own = term.op === "apply" && term.symbol.role === "self" ? [term.symbol] : [];
  return [...new Set([...own, ...term.args.flatMap(recursesIn)])].filter(
    (self) => term.op !== "recursion" || self !== term.symbol,
  );
});

/** A recursion whose body is being written. */
interface Enclosing {
  readonly definition: Term;
  readonly name: string;
  /** The functions that give its measures, and the names of their values at its own parameters. */
  readonly getters: readonly string[];
  readonly measures: readonly string[];
}

class Writer {
  private readonly commands = new Set<string>();
  private readonly facts = new Set<string>();
  private readonly names = new NameSupply();
  private readonly labels: string[] = [];
  private readonly countedSets = new Map<Sort, Set<string>>();
  private enclosing?: Enclosing;

  /** With `size`, it is written for finding a model: the `counted` sorts have just that many elements. */
  constructor(
    private readonly counted: ReadonlySet<Sort>,
    private readonly size?: number,
  ) {}

  script({ hypotheses, goal }: Query, title: string): string[] {
    const comment = (text: string): string => `; ${text.replace(/[^ -~]/g, "?")}`;
    const stated = hypotheses.flatMap(({ name, formula }) => [comment(name), `(assert ${this.term(formula)})`]);
    const denied = `(assert (not ${this.term(goal)}))`;
    for (const [sort, sets] of this.countedSets) this.regions(sort, [...sets].slice(0, MOST_VENN_SETS));
    const heading = comment(`${title}: unsat means that the goal follows from the hypotheses`);
    const facts = [...this.facts].map((fact) => `(assert ${fact})`);
    return [heading, "(set-logic ALL)", ...this.commands, ...facts, ...stated, denied, "(check-sat)"];
  }

  /** Names get a sigil, so none is a keyword. */
  private declare(name: string, parameters: readonly string[], result: string): string {
    const unused = this.names.take(`$${ascii(name)}`);
    this.commands.add(`(declare-fun ${unused} (${parameters.join(" ")}) ${result})`);
    return unused;
  }

  private readonly sort: (sort: Sort) => string = memoize((sort: Sort) => {
    if (sort.kind === "set") return `(Array ${this.sort(sort.element)} Bool)`;
    if (sort.kind !== "declared") return sort.kind === "bool" ? "Bool" : "Int";
    const name = this.names.take(`%${ascii(sortText(sort))}`);
    const elements = upTo(this.counted.has(sort) ? (this.size ?? 0) : 0).map((index) => `(${name}!${index})`);
    this.commands.add(
      elements.length > 0 ? `(declare-datatype ${name} (${elements.join(" ")}))` : `(declare-sort ${name} 0)`,
    );
    return name;
  });

  /** Strings are numbered. */
  private literal(value: boolean | bigint | string): string {
    if (typeof value !== "string") return typeof value === "bigint" && value < 0n ? `(- ${-value})` : String(value);
    return String(this.labels.includes(value) ? this.labels.indexOf(value) : this.labels.push(value) - 1);
  }

  private inSort(text: string, sort: Sort): string[] {
    if (sort.kind === "nat") return [`(<= 0 ${text})`];
    return sort.kind === "enum"
      ? [
          joined(
            "or",
            "false",
            sort.values.map((value) => `(= ${text} ${this.literal(value)})`),
          ),
        ]
      : [];
  }

  private readonly variable = memoize((variable: Term) => this.names.take(`?${ascii(variable.name)}`));

  private binders(variables: readonly Term[]): string {
    return `(${variables.map((variable) => `(${this.variable(variable)} ${this.sort(variable.sort)})`).join(" ")})`;
  }

  private inSorts(variables: readonly Term[]): string[] {
    return variables.flatMap((variable) => this.inSort(this.variable(variable), variable.sort));
  }

  private readonly symbol = memoize(({ name, parameters, result }: LogicSymbol): string => {
    const [sorts, keys] = [parameters.map(this.sort), parameters.map((_, index) => `k${index}`)];
    const declared = this.declare(name, sorts, this.sort(result));
    const binders = keys.map((key, index) => `(${key} ${sorts[index]})`).join(" ");
    for (const range of this.inSort(list(declared, keys), result))
      this.facts.add(keys.length > 0 ? `(forall (${binders}) ${range})` : range);
    return declared;
  });

  private readonly order = memoize((sort: Sort): string => {
    const [name, le] = [this.sort(sort), this.declare("order", [this.sort(sort), this.sort(sort)], "Bool")];
    const laws = `(or (${le} x y) (${le} y x)) (=> (${le} x y) (${le} y x) (= x y))`;
    this.facts.add(`(forall ((x ${name}) (y ${name})) (and ${laws}))`);
    this.facts.add(`(forall ((x ${name}) (y ${name}) (z ${name})) (=> (${le} x y) (${le} y z) (${le} x z)))`);
    return le;
  });

  /** The size of a set, and what is true of the sizes of any two. */
  private readonly card = memoize((sort: Sort): { card: string; whole: string } => {
    const [element, set] = [this.sort(sort), `(Array ${this.sort(sort)} Bool)`];
    const [card, whole] = [this.declare("card", [set], "Int"), this.declare("size", [], "Int")];
    const some = (condition: string): string => `(exists ((x ${element})) ${condition})`;
    this.facts.add(`(forall ((a ${set})) (<= 0 (${card} a) ${whole}))`);
    this.facts.add(
      `(forall ((a ${set}) (b ${set})) (=> (> (${card} a) (${card} b)) ${some("(and (select a x) (not (select b x)))")}))`,
    );
    return { card, whole };
  });

  /** Each region of the sets' Venn diagram has a size, which is positive just if it has a member. */
  private regions(sort: Sort, sets: readonly string[]): void {
    const { card, whole } = this.card(sort);
    const sizes = upTo(2 ** sets.length).map((region) => {
      const size = this.declare("region", [], "Int");
      const within = sets.map((set, index) => `(= (select ${set} x) ${((region >> index) & 1) === 1})`);
      this.facts.add(
        `(and (<= 0 ${size}) (= (< 0 ${size}) (exists ((x ${this.sort(sort)})) ${joined("and", "true", within)})))`,
      );
      return size;
    });
    this.facts.add(`(= ${whole} ${joined("+", "0", sizes)})`);
    sets.forEach((set, index) =>
      this.facts.add(
        `(= (${card} ${set}) ${joined(
          "+",
          "0",
          sizes.filter((_, region) => (region >> index) & 1),
        )})`,
      ),
    );
  }

  /** What a definition that is made for the term must be given. */
  private context(term: Term): Term[] {
    const outer = recursesIn(term).length > 0 ? this.enclosing?.definition : undefined;
    return [...new Set([...term.free, ...(outer?.free ?? [])])];
  }

  private comprehension(term: Term): string {
    const [element] = term.bound;
    const { at, binders } = this.helper("set", term, [], `(Array ${this.sort(element.sort)} Bool)`);
    const definition = `(= (select ${at()} ${this.variable(element)}) ${this.term(term.body)})`;
    this.facts.add(`(forall (${binders} ${this.binders([element]).slice(1, -1)}) ${definition})`);
    return at();
  }

  private count(term: Term): string {
    const [{ sort }] = term.bound;
    const [set, sets] = [this.comprehension(term), this.countedSets.get(sort) ?? new Set<string>()];
    this.countedSets.set(sort, set.startsWith("(") ? sets : sets.add(set));
    return `(${this.card(sort).card} ${set})`;
  }

  /** A function of a term's context and of `more`, and the binders under which a fact can define it. */
  private helper(
    name: string,
    term: Term,
    more: readonly string[],
    result: string,
  ): { at: (...args: string[]) => string; binders: string } {
    const free = this.context(term);
    const measures = recursesIn(term).length > 0 ? (this.enclosing?.measures ?? []) : [];
    const declared = this.declare(
      name,
      [...free.map(({ sort }) => this.sort(sort)), ...measures.map(() => "Int"), ...more],
      result,
    );
    return {
      at: (...args) => list(declared, [...free.map(this.variable), ...measures, ...args]),
      binders: [this.binders(free).slice(1, -1), ...measures.map((measure) => `(${measure} Int)`)].join(" "),
    };
  }

  /** Of a sum over a sort of any size, nothing is said. */
  private sum(term: Term): string {
    if (this.size === undefined) return this.helper("sum", term, [], "Int").at();
    const [element] = term.bound;
    const amount = term.op === "count" ? `(ite ${this.term(term.body)} 1 0)` : this.term(term.body);
    const each = upTo(this.size).map(
      (index) => `(let ((${this.variable(element)} ${this.sort(element.sort)}!${index})) ${amount})`,
    );
    return joined("+", "0", each);
  }

  private series({ args: [summand, from, to] }: Term): string {
    const { at, binders } = this.helper("series", summand, ["Int", "Int"], "Int");
    const last = `(let ((${this.variable(summand.bound[0])} (- to 1))) ${this.term(summand.body)})`;
    const equation = `(= ${at("from", "to")} (ite (<= to from) 0 (+ ${at("from", "(- to 1)")} ${last})))`;
    this.facts.add(`(forall (${binders} (from Int) (to Int)) (! ${equation} :pattern (${at("from", "to")})))`);
    return at(this.term(from), this.term(to));
  }

  private readonly fallback = memoize((sort: Sort): string => {
    if (sort.kind === "declared" || sort.kind === "set") return this.declare("any", [], this.sort(sort));
    return this.literal(sort.kind === "enum" ? sort.values[0] : sort.kind !== "bool" && 0n);
  });

  /** Total, and in its sort: arguments or a result outside theirs give the fallback. */
  private readonly recursion = memoize((definition: Term): string => {
    const [outer, name] = [this.enclosing, this.names.take(`$${ascii(definition.symbol.name)}`)];
    const [body, ...measures] = definition.body.args;
    const [all, sort] = [[...definition.free, ...definition.bound], definition.sort];
    const [signature, itself] = [all.map((one) => this.sort(one.sort)).join(" "), list(name, all.map(this.variable))];
    if (this.size === undefined) this.commands.add(`(declare-fun ${name} (${signature}) ${this.sort(sort)})`);
    const getters = measures.map((measure) => this.defined("measure", all, measure, this.term(measure)));
    this.enclosing = { definition, name, getters, measures: getters.map((getter) => `${getter}!now`) };
    const now = getters.map((getter) => `(${getter}!now ${list(getter, all.map(this.variable))})`);
    const value = now.length > 0 ? `(let (${now.join(" ")}) ${this.term(body)})` : this.term(body);
    const result = `(let ((result ${value})) (ite ${joined("and", "true", this.inSort("result", sort))} result ${this.fallback(sort)}))`;
    const guarded = `(ite ${joined("and", "true", this.inSorts(definition.bound))} ${result} ${this.fallback(sort)})`;
    // Solvers prove more from an axiom, and find models only of a definition.
    if (this.size === undefined)
      this.facts.add(`(forall ${this.binders(all)} (! (= ${itself} ${guarded}) :pattern (${itself})))`);
    else this.commands.add(`(define-fun-rec ${name} ${this.binders(all)} ${this.sort(sort)} ${guarded})`);
    this.enclosing = outer;
    return name;
  });

  /** A call that does not make the measures smaller gives the fallback. */
  private recur({ definition, name, getters, measures }: Enclosing, args: readonly string[]): string {
    const all = [...definition.free.map(this.variable), ...args];
    const descends = getters.reduceRight((rest, getter, index) => {
      const [now, then] = [measures[index], list(getter, all)];
      return `(or (and (<= 0 ${now}) (< ${then} ${now})) (and (= ${then} ${now}) ${rest}))`;
    }, "false");
    return `(ite ${descends} ${list(name, all)} ${this.fallback(definition.sort)})`;
  }

  private defined(name: string, parameters: readonly Term[], { sort }: Term, text: string): string {
    const unused = this.names.take(`$${name}`);
    this.commands.add(`(define-fun ${unused} ${this.binders(parameters)} ${this.sort(sort)} ${text})`);
    return unused;
  }

  private readonly shared = memoize((term: Term): string => {
    const text = this.expand(term);
    return term.treeSize > LARGEST_INLINE
      ? list(this.defined("shared", term.free, term, text), term.free.map(this.variable))
      : text;
  });

  private readonly term = (term: Term): string => (recursesIn(term).length > 0 ? this.expand(term) : this.shared(term));

  private expand(term: Term): string {
    const { op, args, bound } = term;
    if (op === "literal") return this.literal(term.value);
    if (op === "variable") return this.variable(term);
    if (op === "setOf") return this.comprehension(term);
    if (op === "sum" || op === "count")
      return op === "sum" || this.size !== undefined ? this.sum(term) : this.count(term);
    if (op === "series") return this.series(term);
    if (op === "call") return list(this.recursion(args[0]), [...args[0].free, ...args.slice(1)].map(this.term));
    if (bound.length > 0) {
      const body = joined(op === "forall" ? "=>" : "and", "", [...this.inSorts(bound), this.term(term.body)]);
      return `(${op} ${this.binders(bound)} ${body})`;
    }
    const texts = args.map(this.term);
    if (op === "apply")
      return term.symbol === this.enclosing?.definition.symbol
        ? this.recur(this.enclosing, texts)
        : list(this.symbol(term.symbol), texts);
    if (op === "le" && args[0].sort.kind === "declared") return list(this.order(args[0].sort), texts);
    if (DEFINITIONS[op]) this.commands.add(DEFINITIONS[op]);
    return list(OPERATORS[op] ?? op, texts);
  }
}

/** With `size`, it is about only those structures whose counted sorts, and sorts of members, are that large. */
export function smtLibOf(query: Query, title: string, size?: number): Script {
  const formulas = [query.goal, ...query.hypotheses.map(({ formula }) => formula)];
  const counted = new Set([
    ...subterms(formulas).flatMap(({ op, bound }) => (op === "count" || op === "sum" ? [bound[0].sort] : [])),
    ...[...sortsOf(formulas)].flatMap((sort) => (sort.kind === "set" ? [sort.element] : [])),
  ]);
  return {
    lines: new Writer(counted, size).script(query, title),
    exact: counted.size === 0 || size !== undefined,
    hasSizedForm: counted.size > 0 || subterms(formulas).some(({ op }) => op === "call"),
  };
}
