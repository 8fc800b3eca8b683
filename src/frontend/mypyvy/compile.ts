import { basename } from "node:path";
import * as build from "../../logic/build.js";
import { type Diagnostic, InputError, type Location, refuse } from "../../logic/diagnostic.js";
import type { Action, Model, Property } from "../../logic/model.js";
import { applyLambda, replaceSymbols } from "../../logic/rewrite.js";
import type { Sort } from "../../logic/sort.js";
import { type LogicSymbol, logicSymbol, NameSupply, withRole } from "../../logic/symbol.js";
import { type Lambda, symbolsOf, type Term } from "../../logic/term.js";
import type { Compiled } from "../compiled.js";
import { LimitError, SizeGuard } from "../size-guard.js";
import { type Source, startOf } from "../source.js";
import { Elaborator, primed } from "./elaborate.js";
import { parse } from "./parse.js";
import type { Binding, Declaration, DefinitionDeclaration, Expression, FormulaDeclaration, Program } from "./syntax.js";
import { scenarioOf } from "./traces.js";
import { solveFor } from "./updates.js";
import { Vocabulary } from "./vocabulary.js";

export interface CompiledPyv extends Compiled {
  /** With `keepDefinitions`, the model mentions these symbols in place of their values, and is fit only for printing. */
  readonly definitions: ReadonlyMap<LogicSymbol, Lambda>;
}

export function compilePyv(source: Source, { traces = false, keepDefinitions = false } = {}): CompiledPyv {
  const compiler = new Compiler(parse(source), source.file, keepDefinitions);
  const model = compiler.model(traces);
  const inputs = { hashes: new Map([[source.file, source.hash]]), probes: new Map<string, string>() };
  return {
    model,
    warnings: [...compiler.slips, ...compiler.unchecked(traces)],
    merged: [source.file],
    inputs,
    definitions: compiler.definitions(),
  };
}

class Compiler {
  /** What leaves a symbol free where its author hardly meant to. */
  readonly slips: Diagnostic[] = [];
  private readonly vocabulary = new Vocabulary();
  private readonly guard = new SizeGuard();
  private readonly errors = new Map<string, Diagnostic>();
  private readonly formulas = new Map<FormulaDeclaration, () => Term>();
  /** The derived relations that their axioms define outright. They are inlined. */
  private derived: ReadonlyMap<LogicSymbol, Lambda> = new Map();
  /** The other derived relations are state that every step may change, within this constraint. */
  private constraint = build.TRUE;

  constructor(
    private readonly program: Program,
    private readonly file: string,
    private readonly keepDefinitions: boolean,
  ) {}

  model(withTraces: boolean): Model {
    this.declare();
    const { vocabulary, file } = this;
    const symbols = [...vocabulary.symbols.values()].filter((symbol) => !this.derived.has(symbol));
    const state = symbols.filter((symbol) => symbol.role === "state");
    const names = new NameSupply([...vocabulary.symbols.keys(), ...vocabulary.macros.keys()]);
    const counts = new Map<string, number>();
    const numbered = (kind: string): string =>
      names.take(`${kind}${counts.set(kind, (counts.get(kind) ?? 0) + 1).get(kind)}`);
    const named = (...kinds: FormulaDeclaration["kind"][]): (FormulaDeclaration & { label: string; formula: Term })[] =>
      this.each(this.all(...kinds), (declaration) => ({
        ...declaration,
        label: declaration.name?.text ?? numbered(declaration.kind),
        formula: this.inlined((this.formulas.get(declaration) as () => Term)()),
      }));

    const initial = build.and(named("init").map(({ formula }) => formula));
    const location = this.all("init")[0]?.location ?? startOf(file);
    const actions = this.each(this.all("transition"), (transition) => this.action(transition));
    const elaborate = (expression: Expression, sort?: Sort): Term =>
      this.inlined(this.lambda([], expression, 1, sort).body);
    const definition = (name: string): Action | undefined =>
      this.all("definition").flatMap((one) => (one.name.text === name ? [this.action(one)] : []))[0];
    const context = { actions, definition, initial, constraint: this.constraint, elaborate };
    const model: Model = {
      name: basename(file).replace(/\.pyv$/i, ""),
      location: startOf(file),
      sorts: [...vocabulary.sorts.values()],
      fixed: symbols.filter((symbol) => symbol.role === "fixed"),
      state,
      origins: vocabulary.origins,
      axioms: named("axiom").map(({ label, location, formula }) => ({
        name: label,
        location,
        formula,
        checks: [],
        presupposes: [],
      })),
      init: stepOf(
        "init",
        location,
        [],
        state,
        this.inlined(primed(vocabulary.expanded(build.and([initial, this.constraint])))),
      ),
      actions,
      properties: named("safety", "invariant", "theorem").map((declared) => this.property(declared)),
      scenarios: withTraces
        ? this.each(this.all("trace"), (trace) => scenarioOf(trace, numbered("trace"), context))
        : [],
      ...{
        aliases: new Map(),
        shapes: new Map(),
        history: [],
        constants: [],
        recursions: [],
        proofs: [],
        refinements: [],
        liveness: [],
      },
    };
    this.each([...vocabulary.macros.values()], (macro) => macro.value());
    if (this.errors.size > 0) throw new InputError([...this.errors.values()]);
    return model;
  }

  unchecked(withTraces: boolean): Diagnostic[] {
    const traces = withTraces ? [] : this.all("trace");
    const lines = traces.map(({ location }) => location.line).join(", ");
    const subject =
      traces.length === 1 ? `The trace block at line ${lines} is` : `The trace blocks at lines ${lines} are`;
    return [
      ...traces.slice(0, 1).map(({ location }) => ({
        message: `${subject} not checked.`,
        location,
        hint: "Pass --traces to check them.",
      })),
      ...this.all("fbii").map(({ location }) => ({ message: "This fbii block is not checked.", location })),
    ];
  }

  definitions(): Map<LogicSymbol, Lambda> {
    const kept = [...this.vocabulary.kept].map(
      ([symbol, value]) => [symbol, { ...value, body: this.inlined(value.body) }] as const,
    );
    return new Map([...(this.keepDefinitions ? this.derived : []), ...kept]);
  }

  private all<Kind extends Declaration["kind"]>(...kinds: Kind[]): (Declaration & { kind: Kind })[] {
    return this.program.declarations.filter((declaration): declaration is Declaration & { kind: Kind } =>
      kinds.includes(declaration.kind as Kind),
    );
  }

  /** Maps the items, collecting the errors of those that have any. */
  private each<T, R>(items: readonly T[], make: (item: T) => R): R[] {
    return items.flatMap((item) => {
      try {
        return [make(item)];
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof LimitError) throw error;
        for (const diagnostic of error.diagnostics) this.errors.set(JSON.stringify(diagnostic), diagnostic);
        return [];
      }
    });
  }

  private lambda(parameters: readonly Binding[], body: Expression, states: number, sort?: Sort): Lambda {
    return new Elaborator(this.vocabulary, this.guard, states, this.program.usesOld).lambda(parameters, body, sort);
  }

  private macro(name: string): Lambda {
    const value = this.vocabulary.macros.get(name)?.value() as Lambda;
    return { ...value, body: this.inlined(value.body) };
  }

  private declare(): void {
    const { vocabulary } = this;
    this.each(this.all("sort"), ({ name }) => vocabulary.addSort(name));
    this.each(this.all("symbol"), (symbol) => vocabulary.addSymbol(symbol));
    this.each(this.all("definition", "transition"), (definition) =>
      vocabulary.addMacro(
        definition.name,
        definition.states,
        () => this.definition(definition),
        this.keepDefinitions && definition.states < 2,
      ),
    );
    const labels = new Set<string>();
    this.each(this.all("axiom", "init", "invariant", "safety", "theorem"), (declaration) => {
      const { name, states, body } = declaration;
      const elaborate = (): Lambda => this.lambda([], body, states);
      // A label may repeat the name of a symbol, which that name then goes on meaning.
      const isOnlyLabel = !name || (vocabulary.symbols.has(name.text) && !labels.has(name.text));
      const value = isOnlyLabel ? elaborate : vocabulary.addMacro(name, states, elaborate).value;
      if (name) labels.add(name.text);
      this.formulas.set(declaration, () => value().body);
    });
    if (this.errors.size > 0) throw new InputError([...this.errors.values()]);
    const allSafety = (): Term =>
      build.and(this.all("safety").map((safety) => (this.formulas.get(safety) as () => Term)()));
    vocabulary.addMacro({ text: "safety", location: startOf(this.file) }, 1, () => ({
      parameters: [],
      body: allSafety(),
    }));

    const axioms = this.each(this.all("symbol"), ({ name, derivedBy }) => {
      const axiom = derivedBy ? this.lambda([], derivedBy, 1).body : build.TRUE;
      if (derivedBy && !symbolsOf(vocabulary.expanded(axiom)).has(vocabulary.symbols.get(name.text) as LogicSymbol)) {
        const message = `The formula of the derived relation ${name.text} does not mention it, so it may be anything.`;
        this.slips.push({ message, location: name.location, hint: `Write ${name.text}(…) <-> its definition.` });
      }
      return axiom;
    });
    const { values, guards } = solveFor(this.derivedSymbols(), vocabulary.expanded(build.and(axioms)));
    [this.derived, this.constraint] = [values, build.and(guards)];
  }

  private derivedSymbols(): LogicSymbol[] {
    return this.all("symbol").flatMap(({ name, derivedBy }) =>
      derivedBy ? [this.vocabulary.symbols.get(name.text) as LogicSymbol] : [],
    );
  }

  private inlined(formula: Term): Term {
    const next = [...this.derived].map(
      ([symbol, value]) => [withRole(symbol, "next"), { ...value, body: primed(value.body) }] as const,
    );
    return replaceSymbols(formula, new Map([...(this.keepDefinitions ? [] : this.derived), ...next]));
  }

  private modified({ modifies }: DefinitionDeclaration): LogicSymbol[] {
    const listed = modifies.map(({ text, location }) => {
      const symbol = this.vocabulary.symbols.get(text);
      return symbol?.role === "state" ? symbol : refuse(`${text} is not a mutable symbol.`, location);
    });
    return [...new Set([...listed, ...this.derivedSymbols()])];
  }

  /** The formula of a definition or transition, checked against its modifies clause. */
  private definition(definition: DefinitionDeclaration): Lambda {
    const value = this.lambda(definition.parameters, definition.body, definition.states);
    const modified = this.modified(definition);
    if (definition.modifies.length > 0 && definition.states < 2)
      refuse("Only a two-state formula modifies anything.", definition.modifies[0].location);
    if (definition.kind === "definition") return value;
    const stray = [...symbolsOf(value.body)].find(
      (symbol) => symbol.role === "next" && !modified.includes(withRole(symbol, "state")),
    );
    if (stray && !this.program.usesOld) {
      refuse(`${stray.name} is read in the new state, but is not in the modifies clause.`, definition.name.location);
    }
    for (const { text, location } of definition.modifies) {
      if (symbolsOf(value.body).has(withRole(this.vocabulary.symbols.get(text) as LogicSymbol, "next"))) continue;
      const message = `${text} is modified and never read in the new state, so ${definition.name.text} may set it to anything.`;
      this.slips.push({ message, location, hint: `Say what it becomes, or take it out of the modifies clause.` });
    }
    return value;
  }

  private action(transition: DefinitionDeclaration): Action {
    const value = this.macro(transition.name.text);
    const parameters = value.parameters
      .slice(0, transition.parameters.length)
      .map(({ name, sort }) => logicSymbol("local", name, [], sort));
    const modified = this.modified(transition).filter((symbol) => !this.derived.has(symbol));
    const formula = build.and([
      applyLambda(
        value,
        [...parameters, ...parameters].map((parameter) => build.apply(parameter)),
      ),
      this.constraint,
      primed(this.constraint),
    ]);
    return stepOf(transition.name.text, transition.name.location, parameters, modified, formula);
  }

  private property({
    kind,
    label,
    location,
    formula,
    states,
  }: FormulaDeclaration & { label: string; formula: Term }): Property {
    const [variables, claim] = formula.op === "forall" ? [formula.bound, formula.body] : [[], formula];
    const common = { name: label, location, variables, checks: [] };
    if (kind !== "theorem") return { ...common, kind: kind as "safety" | "invariant", layer: 0, body: claim };
    const known = [this.constraint, primed(this.constraint)].slice(0, states);
    return { ...common, kind: "lemma", standalone: true, body: build.implies(build.and(known), claim) };
  }
}

/** The step that a two-state formula describes, if only `modified` may change. */
function stepOf(
  name: string,
  location: Location,
  parameters: readonly LogicSymbol[],
  modified: readonly LogicSymbol[],
  formula: Term,
): Action {
  const unchanged = [...symbolsOf(formula)].filter(
    (symbol) => symbol.role === "next" && !modified.includes(withRole(symbol, "state")),
  );
  const framed = replaceSymbols(
    formula,
    new Map(unchanged.map((symbol) => [symbol, build.lambdaOf(withRole(symbol, "state"))])),
  );
  const choices = modified.map((target) => ({ target, symbol: withRole(target, "local", `new ${target.name}`) }));
  const chosen = replaceSymbols(
    framed,
    new Map(choices.map(({ target, symbol }) => [withRole(target, "next"), build.lambdaOf(symbol)])),
  );
  const { values, guards } = solveFor(
    choices.map(({ symbol }) => symbol),
    chosen,
  );
  const updates = new Map(choices.map(({ target, symbol }) => [target, values.get(symbol) ?? build.lambdaOf(symbol)]));
  return {
    name,
    location,
    parameters,
    choices: choices.filter(({ symbol }) => !values.has(symbol)),
    guards,
    updates,
    checks: [],
  };
}
