/** Names for an invariant and its variables, from those that the model uses. */
import * as build from "../../logic/build.js";
import { spreadOf } from "../../logic/layout.js";
import type { Model } from "../../logic/model.js";
import { partOf, spelled } from "../../logic/parts.js";
import { instantiate, mapChildren, rebuild, rewriter, substitute } from "../../logic/rewrite.js";
import { baseSort, BOOL, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { contains, subterms, type Term } from "../../logic/term.js";
import type { Phrase } from "./phrase.js";

export interface Style {
  /** In a `.pyv` file variables are capitals, and words are joined by "_". */
  readonly isPyv: boolean;
  /** The names that a file cannot give to anything new. */
  readonly taken: ReadonlySet<string>;
}

const LONGEST_VARIABLE = 10;
const WEIGHT_OF_PARAMETER = 3;
const MOST_WORDS = 3;

const wordsOf = (text: string): string[] =>
  text.match(/[A-Z]?[a-z]+\d*|[A-Z]+\d*(?![a-z])/g)?.map((word) => word.toLowerCase()) ?? [];

const isEntry = ({ op, symbol, args }: Term): boolean =>
  op === "apply" && symbol.role === "state" && (args.length > 0 || symbol.result === BOOL);

export class Namer {
  /** What the model calls the values at each column of a symbol, and those of each sort: the most frequent first. */
  private readonly habits = new Map<string, Map<string, number>>();

  constructor(
    private readonly model: Model,
    private readonly style: Style,
  ) {
    const written = model.actions.flatMap(({ guards, updates }) => [
      ...guards,
      ...[...updates.values()].map(({ body }) => body),
    ]);
    for (const term of subterms([...written, ...model.properties.map(({ body }) => body)]))
      for (const [column, arg] of term.args.entries()) {
        const name =
          arg.op === "variable" ? arg.name : arg.op === "apply" && arg.symbol.role === "local" ? arg.symbol.name : "";
        const plain = (spelled(name, [], model.shapes) ?? name).replace(/^.*\./, "").replace(/_?\d+$/, "");
        if (!/^[a-z]\w*$/i.test(plain) || plain.length > LONGEST_VARIABLE) continue;
        for (const place of [baseSort(arg.sort).key, ...(term.op === "apply" ? [`${term.symbol.id} ${column}`] : [])]) {
          const counts = this.habits.get(place) ?? new Map<string, number>();
          this.habits.set(
            place,
            counts.set(plain, (counts.get(plain) ?? 0) + (arg.op === "apply" ? WEIGHT_OF_PARAMETER : 1) / plain.length),
          );
        }
      }
  }

  withVariablesNamed({ variables, premises, conclusion }: Phrase): Phrase {
    const whole = build.and([...premises, build.not(conclusion)]);
    const ascending = inAscendingOrder(variables, premises);
    const named = this.named(ascending, whole, []);
    const rename = (term: Term): Term =>
      withEqualsInOrder(this.withBindersNamed(substitute(term, ascending, named), named));
    return { variables: named, premises: premises.map(rename), conclusion: rename(conclusion) };
  }

  /** Such as `voteNeedsProposal`. The parts may call helpers. */
  nameOf(premises: Term, conclusion: Term): string {
    const [subjects, objects] = [this.subjectsOf(premises), this.subjectsOf(conclusion)];
    const [subject]: (string[] | undefined)[] = this.subjectsOf(
      contains(premises, isEntry) ? premises : build.and([conclusion, premises]),
    );
    const [object, other] = [objects, subjects].map((all) => all.find((words) => words.join() !== subject?.join()));
    const { op, args } = conclusion.op === "not" ? conclusion.body : conclusion;
    const ending = (): string[] => {
      if (contains(conclusion, (part) => part.op === "count" && part.free.length > 0)) return ["needs", "quorum"];
      if (op === "le" || (op === "apply" && this.isOrder(conclusion))) {
        const lower = this.subjectsOf(args[conclusion.op === "not" ? 1 : 0]).map((words) => words.join());
        return object ? ["is", lower.includes(object.join()) ? "above" : "below", ...object] : ["is", "ordered"];
      }
      if (conclusion.op === "not") return object ? ["excludes", ...object] : ["is", "exclusive"];
      if (op === "eq" && object) return ["fixes", ...object];
      if (op === "eq" && args.every((arg) => arg.op === "variable"))
        return other ? ["agrees", "with", ...other] : ["is", "unique"];
      return object ? [subjects.length > 0 ? "needs" : "or", ...object] : ["is", "justified"];
    };
    const words = subject ? [...subject, ...ending()] : ["inferred"];
    return this.style.isPyv
      ? words.join("_")
      : words.map((word, at) => (at > 0 ? word[0].toUpperCase() + word.slice(1) : word)).join("");
  }

  private isOrder(formula: Term): boolean {
    const { symbol } = formula.op === "not" ? formula.body : formula;
    return symbol.role === "fixed" && symbol.parameters.length === 2 && symbol.parameters[0] === symbol.parameters[1];
  }

  /** The words for each symbol of the state that a formula reads. Those that it asserts come first. */
  private subjectsOf(formula: Term): string[][] {
    const parts = subterms([formula]);
    const denied = new Set(subterms(parts.flatMap(({ op, body }) => (op === "not" || op === "implies" ? [body] : []))));
    const rank = (read: Term): number => (!isEntry(read) ? 2 : Number(denied.has(read) || read.sort !== BOOL));
    return parts
      .filter(({ op, symbol }) => op === "apply" && symbol.role === "state")
      .sort((a, b) => rank(a) - rank(b))
      .map(({ symbol }) => this.wordsFor(symbol))
      .filter((words) => words.length > 0);
  }

  /** One kind of message in a set of them goes by its kind. */
  private wordsFor({ name }: LogicSymbol): string[] {
    const part = partOf(name);
    const shape = part && this.model.shapes.get(part.shapeId);
    const leaf = part && shape && spreadOf(shape).leaves[part.leaf];
    const [, kind] =
      /"([^"]+)"/.exec(
        leaf?.spell(
          "",
          leaf.keys.map(() => ""),
        ) ?? "",
      ) ?? [];
    return wordsOf(kind ?? part?.whole ?? name).slice(0, MOST_WORDS);
  }

  private named(variables: readonly Term[], within: Term, outer: readonly Term[]): Term[] {
    const bases = variables.map((variable) => this.baseOf(variable, within));
    const used = new Set(outer.map(({ name }) => name));
    return variables.map(({ sort }, at) => {
      const base = bases[at];
      const isShared = bases.indexOf(base) !== bases.lastIndexOf(base);
      let name = isShared ? `${base}1` : base;
      for (let number = 2; used.has(name) || this.style.taken.has(name); number++) name = `${base}${number}`;
      used.add(name);
      return build.variable(name, sort);
    });
  }

  private baseOf(variable: Term, within: Term): string {
    const places = subterms([within]).flatMap(({ op, symbol, args }) =>
      op === "apply" && args.includes(variable) ? [`${symbol.id} ${args.indexOf(variable)}`] : [],
    );
    const habits = [...places, baseSort(variable.sort).key].flatMap((place) =>
      [...(this.habits.get(place) ?? [])].sort(([, a], [, b]) => b - a),
    );
    const base = habits.map(([name]) => name).find((name) => !this.style.taken.has(name)) ?? initialOf(variable.sort);
    return this.style.isPyv ? base.toUpperCase() : base;
  }

  private withBindersNamed(term: Term, outer: readonly Term[]): Term {
    if (!term.hasBinder) return term;
    if (term.bound.length === 0) return mapChildren(term, (child) => this.withBindersNamed(child, outer));
    const bound = this.named(term.bound, term.body, outer);
    return rebuild(term, [this.withBindersNamed(instantiate(term, bound), [...outer, ...bound])], bound);
  }
}

/** So that it reads `r1 < r2`. */
function inAscendingOrder(variables: readonly Term[], premises: readonly Term[]): Term[] {
  const ordered = [...variables];
  for (const premise of premises) {
    const { op, args } = premise.op === "not" ? premise.body : premise;
    const [low, high] = (premise.op === "not" ? args.toReversed() : args).map((arg) => ordered.indexOf(arg));
    if (op === "le" && low > high && high >= 0) [ordered[low], ordered[high]] = [ordered[high], ordered[low]];
  }
  return ordered;
}

const withEqualsInOrder: (term: Term) => Term = rewriter((term, again) => {
  const [left, right] = term.args;
  const isBackwards =
    term.op === "eq" &&
    left.op === "variable" &&
    right.op === "variable" &&
    left.name > right.name &&
    left.name[0] === right.name[0];
  return isBackwards ? build.eq(right, left) : mapChildren(term, again);
});

function initialOf(sort: Sort): string {
  return (sort.kind === "declared" && /^[a-z]/i.exec(sort.name)?.[0].toLowerCase()) || "x";
}
