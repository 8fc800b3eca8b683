/** Expressions to terms: infers the sorts of variables, and quantifies the capitalised ones that are not bound. */
import * as build from "../../logic/build.js";
import { type Location, refuse } from "../../logic/diagnostic.js";
import { applyLambda, replaceSymbols } from "../../logic/rewrite.js";
import { BOOL, INT, type Sort, sortText } from "../../logic/sort.js";
import { logicSymbol, withRole } from "../../logic/symbol.js";
import { type Lambda, symbolsOf, type Term } from "../../logic/term.js";
import type { SizeGuard } from "../size-guard.js";
import type { Binding, Expression, Operator } from "./syntax.js";
import type { Vocabulary } from "./vocabulary.js";

/** A sort being inferred. */
class Unknown {
  private parent?: Unknown;

  constructor(private known?: Sort) {}

  private get root(): Unknown {
    return this.parent ? (this.parent = this.parent.root) : this;
  }

  get sort(): Sort | undefined {
    return this.root.known;
  }

  unify(other: Unknown, location: Location): void {
    const [a, b] = [this.root, other.root];
    if (a.known && b.known && a.known !== b.known)
      refuse(`Expected ${sortText(a.known)}, but this is ${sortText(b.known)}.`, location);
    if (a !== b) [a.known, b.parent] = [a.known ?? b.known, a];
  }
}

/** A term that can be built once every sort is known. */
interface Pending {
  readonly sort: Unknown;
  readonly term: () => Term;
  /** What a definition's parameter stands for under `new`. */
  readonly next?: Pending;
}

type Scope = ReadonlyMap<string, Pending>;

const COMBINE: Record<Operator, (operands: Term[]) => Term> = {
  "&": build.and,
  "|": build.or,
  "->": ([a, b]) => build.implies(a, b),
  "<->": ([a, b]) => build.eq(a, b),
  "=": ([a, b]) => build.eq(a, b),
  "!=": ([a, b]) => build.not(build.eq(a, b)),
  "<": ([a, b]) => build.lt(a, b),
  "<=": ([a, b]) => build.le(a, b),
  ">": ([a, b]) => build.lt(b, a),
  ">=": ([a, b]) => build.le(b, a),
  "+": ([a, b]) => build.arithmetic("add", a, b),
  "-": ([a, b]) => build.arithmetic("sub", a, b),
  "*": ([a, b]) => build.arithmetic("mul", a, b),
};

/** A formula about the current state, said of the next. */
export function primed(formula: Term): Term {
  const state = [...symbolsOf(formula)].filter((symbol) => symbol.role === "state");
  return replaceSymbols(formula, new Map(state.map((symbol) => [symbol, build.lambdaOf(withRole(symbol, "next"))])));
}

/** Elaborates one declaration. */
export class Elaborator {
  private readonly implicit = new Map<string, Pending>();
  private renamed = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly guard: SizeGuard,
    private readonly states: number,
    private readonly usesOld: boolean,
  ) {}

  /** A two-state formula takes each parameter twice: as read before the step, then as read after it. */
  lambda(parameters: readonly Binding[], body: Expression, sort: Sort = BOOL): Lambda {
    // Arguments are passed by name: under `new`, one that reads the state reads the new state.
    const twin = (parameter: Pending): Pending => ({
      sort: parameter.sort,
      term: () => build.variable(`${parameter.term().name}$new`, parameter.term().sort),
    });
    const bound = [...this.bind(parameters, new Map())];
    const scope: Scope = new Map(
      bound.map(([name, one]) => [name, { ...one, next: this.states === 2 ? twin(one) : undefined }]),
    );
    const all = [...scope.values(), ...[...scope.values()].flatMap(({ next }) => next ?? [])];
    const pending = this.expecting(new Unknown(sort), body, scope, this.usesOld && this.states === 2 ? 1 : 0);
    const implicit = [...this.implicit.values()].map((variable) => variable.term());
    if (sort !== BOOL && implicit.length > 0) refuse(`There is no ${implicit[0].name}.`, body.location);
    return { parameters: all.map((parameter) => parameter.term()), body: build.forall(implicit, pending.term()) };
  }

  private variable({ name, sort }: Binding, ownName: string): Pending {
    const unknown = new Unknown(sort && this.vocabulary.sort(sort));
    const unresolved = (): never =>
      refuse(`The sort of ${name.text} cannot be inferred.`, name.location, `Write ${name.text}: aSort.`);
    return { sort: unknown, term: () => build.variable(ownName, unknown.sort ?? unresolved()) };
  }

  private bind(bindings: readonly Binding[], outer: Scope): Scope {
    const scope = new Map(outer);
    bindings.forEach((binding, index) => {
      const { text, location } = binding.name;
      if (bindings.slice(0, index).some(({ name }) => name.text === text)) refuse(`${text} is bound twice.`, location);
      // A `let` may carry an outer variable of the same name under this binder. No written name has a "$".
      const isExposed = outer.has(text) || this.implicit.has(text);
      scope.set(text, this.variable(binding, isExposed ? `${text}$${++this.renamed}` : text));
    });
    return scope;
  }

  private expecting(sort: Unknown, expression: Expression, scope: Scope, state: number): Pending {
    const pending = this.infer(expression, scope, state);
    sort.unify(pending.sort, expression.location);
    return { sort, term: () => this.guard.admit(pending.term(), () => expression.location) };
  }

  private infer(expression: Expression, scope: Scope, state: number): Pending {
    const { location } = expression;
    const all = (sort: Unknown, operands: readonly Expression[]): Pending[] =>
      operands.map((operand) => this.expecting(sort, operand, scope, state));
    const made = (sort: Sort, parts: readonly Pending[], make: (terms: Term[]) => Term): Pending => ({
      sort: new Unknown(sort),
      term: () => make(parts.map((part) => part.term())),
    });
    switch (expression.kind) {
      case "literal":
        return made(typeof expression.value === "boolean" ? BOOL : INT, [], () => build.literal(expression.value));
      case "name":
        return this.reference(expression, scope, state);
      case "not":
        return made(BOOL, all(new Unknown(BOOL), [expression.operand]), ([operand]) => build.not(operand));
      case "new":
      case "old":
        return this.infer(expression.operand, scope, this.shifted(state, expression.kind === "new" ? 1 : -1, location));
      case "distinct":
        return made(BOOL, all(new Unknown(), expression.operands), build.distinct);
      case "operator": {
        const { operator, operands } = expression;
        const taken =
          operator === "=" || operator === "!=" ? undefined : ["&", "|", "->", "<->"].includes(operator) ? BOOL : INT;
        return made(
          ["+", "-", "*"].includes(operator) ? INT : BOOL,
          all(new Unknown(taken), operands),
          COMBINE[operator],
        );
      }
      case "if": {
        const [condition] = all(new Unknown(BOOL), expression.operands.slice(0, 1));
        const [yes, no] = all(new Unknown(), expression.operands.slice(1));
        return { sort: yes.sort, term: () => build.ite(condition.term(), yes.term(), no.term()) };
      }
      case "let": {
        const { binding } = expression;
        const [value] = all(new Unknown(binding.sort && this.vocabulary.sort(binding.sort)), [expression.value]);
        let built: Term | undefined;
        const inner = new Map(scope).set(binding.name.text, { sort: value.sort, term: () => (built ??= value.term()) });
        return this.infer(expression.body, inner, state);
      }
      default: {
        const inner = this.bind(expression.bindings, scope);
        const bound = expression.bindings.map(({ name }) => inner.get(name.text) as Pending);
        const body = this.expecting(new Unknown(BOOL), expression.body, inner, state);
        return made(BOOL, [body, ...bound], ([formula, ...variables]) =>
          build.quantifier(expression.kind, variables, formula),
        );
      }
    }
  }

  private shifted(state: number, by: number, location: Location): number {
    if (by > 0 && this.usesOld) refuse("This file uses old(…), so it cannot also use new(…) or a prime.", location);
    if (by !== 0 && (state + by < 0 || state + by >= this.states)) refuse("There is no such state here.", location);
    return state + by;
  }

  private reference(expression: Expression & { kind: "name" }, scope: Scope, outerState: number): Pending {
    const { name, args, primes, location } = expression;
    const local = scope.get(name) ?? this.implicitVariable(expression);
    if (local && (args || primes > 0)) refuse(`${name} is a variable, and takes no arguments or primes.`, location);
    if (local) return (outerState === 1 && local.next) || local;
    const state = this.shifted(outerState, primes, location);
    const value = this.meaning(name, state, location);
    const isTwoState = this.vocabulary.macros.get(name)?.states === 2;
    const arity = value.parameters.length / (isTwoState ? 2 : 1);
    if ((args?.length ?? 0) !== arity) refuse(`${name} takes ${arity} arguments.`, location);
    // A prime applies to the symbol alone, and not to its arguments.
    const readAt = (at: number): Pending[] =>
      (args ?? []).map((arg, index) => this.expecting(new Unknown(value.parameters[index].sort), arg, scope, at));
    // The older dialect passes arguments by value.
    const before = this.usesOld ? outerState : 0;
    const parts = isTwoState ? [...readAt(before), ...readAt(1)] : readAt(outerState);
    return {
      sort: new Unknown(value.body.sort),
      term: () =>
        applyLambda(
          value,
          parts.map((part) => part.term()),
        ),
    };
  }

  private implicitVariable({ name, location }: Expression & { kind: "name" }): Pending | undefined {
    if (this.vocabulary.has(name) || /[a-z]/.test(name) || !/[A-Z]/.test(name)) return undefined;
    if (!this.implicit.has(name)) this.implicit.set(name, this.variable({ name: { text: name, location } }, name));
    return this.implicit.get(name);
  }

  private meaning(name: string, state: number, location: Location): Lambda {
    const [symbol, macro] = [this.vocabulary.symbols.get(name), this.vocabulary.macros.get(name)];
    if (!symbol && !macro) refuse(`There is no ${name}.`, location);
    const needs = macro?.states ?? (symbol?.role === "state" ? 1 : 0);
    const isWhole = needs === 2 && state === (this.usesOld ? 1 : 0);
    if (needs > this.states || (needs === 2 && !isWhole))
      refuse(`${name} reads a state that there is not here.`, location);
    const value = symbol ? build.lambdaOf(symbol) : (macro as NonNullable<typeof macro>).value();
    if (state === 1 && !isWhole) return { ...value, body: primed(this.vocabulary.expanded(value.body)) };
    if (!macro?.keep) return value;
    const kept = logicSymbol(
      "self",
      name,
      value.parameters.map(({ sort }) => sort),
      BOOL,
    );
    this.vocabulary.kept.set(kept, value);
    return build.lambdaOf(kept);
  }
}
