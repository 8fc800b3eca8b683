import * as build from "../../logic/build.js";
import type { Location } from "../../logic/diagnostic.js";
import type { Action, Check, Constant, Recursion } from "../../logic/model.js";
import { BOOL, type Sort } from "../../logic/sort.js";
import { type LogicSymbol, logicSymbol, NameSupply, type Role, unusedName } from "../../logic/symbol.js";
import { type Analysis, isTopLevel } from "./analysis.js";
import { locationOf, refuseAt, ts } from "./compiler.js";
import { AlreadyReported } from "./errors.js";
import { boundParameters, type Call, invoke } from "./interpret/calls.js";
import { evaluate } from "./interpret/expressions.js";
import { flowIfNarrow } from "./interpret/flow.js";
import { Machine, type Mode } from "./interpret/machine.js";
import { type Closure, NOTHING, Scope, type Value } from "./interpret/values.js";
import { isLanguage } from "./project/files.js";
import { Reliance } from "./reliance.js";
import type { Formed, Item } from "./top-level.js";

const STATE_FORMS = ["variable", "relation", "mapping"];
const NO_TYPES = new Map();

/** What the top-level names mean in one model. Each is worked out when it is first needed. */
export class Globals {
  readonly origins = new Map<LogicSymbol, Location>();
  readonly constants: Constant[] = [];
  readonly recursions = new Map<ts.Node, Recursion>();
  readonly reliance = new Reliance();
  /** For symbols, which two files may name alike. */
  private readonly names = new NameSupply();
  /** For whatever obligations are named after. */
  readonly owners: NameSupply;
  readonly state: LogicSymbol[];
  private readonly scope = new Scope();
  private readonly results = new Map<ts.Node, { value?: unknown; relied?: Check[]; pending?: boolean }>();
  private readonly own: ReadonlySet<Item>;

  constructor(
    readonly analysis: Analysis,
    items: readonly Item[],
    private readonly itemAt: (declaration: ts.Node) => Item | undefined,
  ) {
    this.own = new Set(items);
    this.owners = new NameSupply([
      "init",
      ...items.flatMap((item) => ("call" in item && item.declaration ? [item.node.getText()] : [])),
    ]);
    const symbols = items.flatMap((item) =>
      [...STATE_FORMS, "fixed"].includes(item.form) ? (analysis.errors.attempt(() => this.symbolOf(item)) ?? []) : [],
    );
    this.state = symbols.filter(({ role }) => role === "state");
  }

  /** A machine at an arbitrary state. */
  machine(mode: Mode): Machine {
    return new Machine(this, mode, new Map(this.state.map((symbol) => [symbol, build.lambdaOf(symbol)])));
  }

  /** The call of a declaration, with the arguments at `positions` evaluated. They are functions and names. */
  callOf(machine: Machine, { call, declaration, form }: Formed, ...positions: number[]): Call {
    const owner = declaration?.name.getText() ?? form;
    const read = (node: ts.Expression): Value =>
      this.once(node, () => this.constant(node, owner, "a declaration's argument"));
    return {
      machine,
      node: call,
      scope: this.scope,
      args: positions.flatMap((position) => (call.arguments[position] ? [read(call.arguments[position])] : [])),
    };
  }

  stateVariable(symbol: ts.Symbol, at: ts.Node): LogicSymbol | undefined {
    const item = this.itemOf(symbol, at);
    return item?.form === "variable" ? this.symbolOf(item) : undefined;
  }

  valueOf(symbol: ts.Symbol, at: ts.Node): Value {
    const declaration = symbol.valueDeclaration;
    if (declaration && ts.isSourceFile(declaration)) return { kind: "namespace", file: declaration };
    if (declaration && isLanguage(declaration)) return { kind: "builtin", name: symbol.name };
    const item = this.itemOf(symbol, at);
    if (item) return this.valueOfItem(item);
    if (declaration && (isTopLevel(declaration) || this.analysis.errors.all.length > 0)) throw new AlreadyReported();
    return refuseAt(
      at,
      `${at.getText()} has no value here.`,
      "Declare it before it is used. A function that calls itself must stand at the top level.",
    );
  }

  valueOfItem(item: Item): Value {
    switch (item.form) {
      case "function":
        return { kind: "closure", node: item.declaration as ts.FunctionDeclaration, scope: this.scope };
      case "constant":
        return this.once(item.node, () => {
          const { name, type, initializer } = item.declaration;
          return this.constant(
            initializer as ts.Expression,
            name.getText(),
            "a top-level constant",
            type && this.analysis.declaredSort(item.declaration, NO_TYPES),
          );
        });
      case "fixed": {
        const value = build.lambdaOf(this.symbolOf(item));
        return this.signatureOf(item) ? { kind: "function", value } : value.body;
      }
      case "relation":
      case "mapping":
        return { kind: "table", symbol: this.symbolOf(item) };
      case "action":
        return { kind: "action", action: () => this.action(item) };
      case "axiom":
      case "safety":
      case "invariant":
      case "lemma":
      case "stepProperty":
        return { kind: "property", name: item.node.getText(), formula: () => this.formulaOf(item) };
      case "refinement":
      case "liveness":
        return { kind: "property", name: item.node.getText() };
      default:
        return NOTHING;
    }
  }

  formulaOf(item: Formed): Value {
    return this.callOf(this.machine({ place: "a declaration", reads: false }), item, 0).args[0];
  }

  action(item: Formed): Action {
    return this.once(item.call, () => {
      const machine = this.machine({ place: "an action", reads: true, acts: true, chooses: true });
      const call = this.callOf(machine, item, 0);
      const parameters = boundParameters(call, call.args[0]).map(({ name, sort }) =>
        machine.constant("local", name, sort),
      );
      invoke({ ...call, args: parameters.map((parameter) => build.apply(parameter)) }, call.args[0]);
      const updates = new Map([...machine.state].filter(([symbol, value]) => !build.isUntouched(symbol, value)));
      const { choices, guards, checks } = machine;
      return {
        name: item.node.getText(),
        location: locationOf(item.node),
        parameters,
        choices,
        guards,
        updates,
        checks,
      };
    });
  }

  recursion({ node }: Closure, define: () => Recursion): Recursion {
    const defined = this.once(node, define);
    this.recursions.set(node, defined);
    return defined;
  }

  symbolOf(item: Item): LogicSymbol {
    return this.once(item.node, () => {
      const { sorts, checker } = this.analysis;
      const sortOf = (type: ts.Type): Sort => sorts.required(type, NO_TYPES, item.node);
      const signature = this.signatureOf(item);
      const rest =
        "call" in item && signature && (checker.getTypeOfSymbol(signature.parameters[0]) as ts.TypeReference);
      if (rest && !checker.isTupleType(rest))
        refuseAt(
          item.node,
          "The keys must be listed.",
          `Write ${item.form}<[a: A, b: B]${item.form === "mapping" ? ", Value" : ""}>().`,
        );
      const keys = rest
        ? checker.getTypeArguments(rest)
        : (signature?.parameters.map((parameter) => checker.getTypeOfSymbol(parameter)) ?? []);
      if (rest && (rest.target as ts.TupleType).minLength !== keys.length)
        refuseAt(item.node, "A key cannot be optional or repeated.");
      const result =
        item.form === "relation" ? BOOL : sortOf(signature?.getReturnType() ?? checker.getTypeAtLocation(item.node));
      const named = (role: Role, name: string): LogicSymbol =>
        logicSymbol(role, this.names.take(name), keys.map(sortOf), result);
      const { fixed } = this.analysis;
      if (item.form === "fixed" && !fixed.has(item.node)) {
        const isTaken = (name: string): boolean =>
          this.names.has(name) || [...fixed.values()].some((other) => other.name === name);
        fixed.set(item.node, named("fixed", unusedName(item.node.getText(), isTaken)));
      }
      const symbol = fixed.get(item.node) ?? named("state", item.node.getText());
      this.origins.set(symbol, locationOf(item.node));
      return symbol;
    });
  }

  private signatureOf(item: Item): ts.Signature | undefined {
    if (item.form === "variable") return undefined;
    const { checker } = this.analysis;
    const declared = checker.getTypeAtLocation(item.node);
    // From an initial value alone, TypeScript may infer less than the annotation allows.
    const isAnnotated = "call" in item && !item.call.typeArguments && declared.getProperty("havoc") !== undefined;
    const signatures = (
      "call" in item && !isAnnotated ? checker.getTypeAtLocation(item.call) : declared
    ).getCallSignatures();
    return signatures.length === 1 ? signatures[0] : undefined;
  }

  private itemOf(symbol: ts.Symbol, at: ts.Node): Item | undefined {
    const item = symbol.valueDeclaration && this.itemAt(symbol.valueDeclaration);
    if (!item || this.own.has(item) || ["function", "constant", "fixed"].includes(item.form)) return item;
    return refuseAt(
      at,
      `${symbol.name} belongs to a file imported with import * as, which is not part of this model.`,
      `To merge that file, write import { ${symbol.name} } from ….`,
    );
  }

  /** An expression that JavaScript would evaluate once, on loading. Its variables end with it. */
  private constant(expression: ts.Expression, owner: string, place: string, sort?: Sort): Value {
    const machine = this.machine({ place, reads: false });
    const value = flowIfNarrow(machine, evaluate(machine, expression, this.scope), sort, expression);
    this.reliance.note(machine.checks);
    if (machine.checks.length > 0)
      this.constants.push({ name: this.owners.take(owner), location: locationOf(expression), checks: machine.checks });
    return value;
  }

  private once<T>(key: ts.Node, compute: () => T): T {
    const known = this.results.get(key);
    if (known?.pending) refuseAt(key, "This is defined in terms of itself.");
    if (!known) {
      this.results.set(key, { pending: true });
      const [value, relied] = this.reliance.of(() => this.analysis.errors.attempt(compute));
      this.results.set(key, { value, relied });
    }
    const { value, relied } = this.results.get(key) as { value?: T; relied: Check[] };
    this.reliance.note(relied);
    if (value === undefined) throw new AlreadyReported();
    return value;
  }
}
