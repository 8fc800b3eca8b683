import * as build from "../../logic/build.js";
import type { Location } from "../../logic/diagnostic.js";
import { spreadOf } from "../../logic/layout.js";
import type { Action, Check, Constant, Declaration, Recursion } from "../../logic/model.js";
import { scalarShape, type Shape } from "../../logic/shape.js";
import { BOOL } from "../../logic/sort.js";
import { type LogicSymbol, logicSymbol, NameSupply, type Role, unusedName } from "../../logic/symbol.js";
import { type Analysis, isTopLevel } from "./analysis.js";
import { refuseLibrary } from "./builtins/library.js";
import { locationOf, refuseAt, ts, withOwner } from "./compiler.js";
import { conform } from "./data/flatten.js";
import { Heap } from "./data/heap.js";
import { unflatten } from "./data/objects.js";
import { Sharing } from "./data/sharing.js";
import { AlreadyReported } from "./errors.js";
import { boundParameters, constantsFor, valuesOfSymbols } from "./interpret/binders.js";
import { type Call, invoke } from "./interpret/calls.js";
import { evaluate } from "./interpret/expressions.js";
import { Machine, type Mode } from "./interpret/machine.js";
import { bindPattern } from "./interpret/targets.js";
import { type Closure, NOTHING, type Root, Scope, UNDEFINED, type Value } from "./interpret/values.js";
import type { Extent } from "./project/extent.js";
import { isLanguage, isLibrary } from "./project/program.js";
import { Reliance } from "./reliance.js";
import { type Formed, isState, type Item } from "./top-level.js";

const NO_TYPES = new Map();

export const isHistory = (item: Item): boolean => "isHistory" in item && item.isHistory === true;

/** JavaScript has `undefined` for an enum until its declaration has run, so only its members can be used. */
function enumAt(symbol: ts.Symbol, at: ts.Node): Value {
  const whole = withOwner(at);
  if (!ts.isPropertyAccessExpression(whole.parent) || whole.parent.questionDotToken)
    refuseAt(at, "An enum is not a value in a model.", `Name one of its members, as in ${symbol.name}.A.`);
  return { kind: "enum", symbol };
}

export function declarationOf({ node, call }: Formed): Declaration {
  return { name: node.getText(), location: locationOf(node), written: call.getText() };
}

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
  readonly history: LogicSymbol[];
  /** The part of it that a proof declares, and the model cannot name. */
  readonly historyOfProof: LogicSymbol[];
  readonly sharing = new Sharing();
  private readonly scope = new Scope();
  private readonly results = new Map<ts.Node, { value?: unknown; relied?: Check[]; pending?: boolean }>();
  private readonly own: ReadonlySet<Item>;

  constructor(
    readonly analysis: Analysis,
    items: readonly Item[],
    private readonly itemAt: (declaration: ts.Node) => Item | undefined,
    private readonly ofProof?: Extent["ofProof"],
  ) {
    this.own = new Set(items);
    this.owners = new NameSupply([
      "init",
      ...items.flatMap((item) => ("call" in item && item.declaration ? [item.node.getText()] : [])),
    ]);
    const symbolsOfItem = (item: Item): readonly LogicSymbol[] =>
      isState(item) || item.form === "fixed" ? (analysis.errors.attempt(() => this.rootOf(item))?.symbols ?? []) : [];
    this.state = items.flatMap(symbolsOfItem).filter(({ role }) => role === "state");
    this.history = items.filter(isHistory).flatMap(symbolsOfItem);
    this.historyOfProof = items
      .filter((item) => isHistory(item) && ofProof?.hidden.has(item.node.getSourceFile()))
      .flatMap(symbolsOfItem);
  }

  isOfProof({ node }: Item): boolean {
    return this.ofProof?.added.has(node.getSourceFile()) ?? false;
  }

  /** A machine at an arbitrary state. The model's own steps do not see its history. */
  machine(mode: Mode, heap?: Heap): Machine {
    const visible =
      mode.acts && !mode.keepsHistory ? this.state.filter((symbol) => !this.history.includes(symbol)) : this.state;
    return new Machine(this, mode, new Map(visible.map((symbol) => [symbol, build.lambdaOf(symbol)])), heap);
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

  stateVariable(symbol: ts.Symbol, at: ts.Node): Root | undefined {
    const item = this.itemOf(symbol, at);
    return item?.form === "variable" ? this.rootOf(item) : undefined;
  }

  valueOf(symbol: ts.Symbol, at: ts.Node): Value {
    const declaration = symbol.valueDeclaration;
    if (this.analysis.checker.isUndefinedSymbol(symbol)) return UNDEFINED;
    if (declaration && ts.isSourceFile(declaration)) return { kind: "namespace", file: declaration };
    if (declaration && isLibrary(declaration))
      return ["Infinity", "NaN"].includes(symbol.name)
        ? refuseLibrary(symbol.name, at)
        : { kind: "library", name: symbol.name };
    if (declaration && isLanguage(declaration)) return { kind: "builtin", name: symbol.name, mention: at };
    if (declaration && ts.isEnumDeclaration(declaration)) return enumAt(symbol, at);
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
        return this.once(item.node, () => this.namedConstant(item.declaration));
      case "fixed": {
        const { layout, symbols } = this.rootOf(item);
        const source = { origin: "fixed", values: symbols.map(build.lambdaOf) } as const;
        if (this.signatureOf(item)) return { kind: "function", source, layout };
        return unflatten(this.machine({ place: "a declaration", reads: false }), source, layout);
      }
      case "relation":
      case "mapping":
        return { kind: "table", root: this.rootOf(item) };
      case "action":
        return { kind: "action", action: () => this.action(item) };
      case "axiom":
      case "safety":
      case "invariant":
      case "lemma":
      case "stepProperty":
        return {
          kind: "property",
          name: item.node.getText(),
          formula: () => this.formulaOf(item),
          shapes: () => this.shapesOf(item),
        };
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

  private shapesOf(item: Formed): Shape[] {
    const call = this.callOf(this.machine({ place: "a declaration", reads: false }), item, 0);
    return boundParameters(call, call.args[0]).map(({ shape }) => shape);
  }

  action(item: Formed): Action {
    return this.once(item.call, () => {
      const machine = this.machine({ place: "an action", reads: true, acts: true, chooses: true });
      const call = this.callOf(machine, item, 0);
      const parameters = constantsFor(machine, "local", boundParameters(call, call.args[0]), item.call);
      invoke({ ...call, args: valuesOfSymbols(machine, parameters) }, call.args[0]);
      const updates = new Map([...machine.state].filter(([symbol, value]) => !build.isUntouched(symbol, value)));
      const { choices, guards, checks } = machine;
      return {
        ...declarationOf(item),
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

  rootOf(item: Item): Root {
    return this.once(item.node, () => {
      const { shapes, fixed } = this.analysis;
      const shape = this.shapeOf(item);
      const named = (role: Role, wanted: string): Root => {
        const name = this.names.take(wanted);
        const symbols = shapes
          .leaves(name, shape, item.node)
          .map((leaf) => logicSymbol(role, leaf.name, leaf.keys, leaf.sort));
        return { name, layout: spreadOf(shape).layout, symbols };
      };
      if (item.form === "fixed" && !fixed.has(item.node)) {
        const isTaken = (name: string): boolean =>
          this.names.has(name) || [...fixed.values()].some((other) => other.name === name);
        fixed.set(item.node, named("fixed", unusedName(item.node.getText(), isTaken)));
      }
      const root = fixed.get(item.node) ?? named("state", item.node.getText());
      for (const symbol of root.symbols) this.origins.set(symbol, locationOf(item.node));
      return root;
    });
  }

  private shapeOf(item: Item): Shape {
    const { shapes, checker } = this.analysis;
    const required = (type: ts.Type): Shape => shapes.required(type, NO_TYPES, item.node);
    const signature = this.signatureOf(item);
    if (!signature) return required(checker.getTypeAtLocation(item.node));
    const rest = "call" in item && (checker.getTypeOfSymbol(signature.parameters[0]) as ts.TypeReference);
    if (rest && !checker.isTupleType(rest))
      refuseAt(
        item.node,
        "The keys must be listed.",
        `Write ${item.form}<[a: A, b: B]${item.form === "mapping" ? ", Value" : ""}>().`,
      );
    const keys = rest
      ? checker.getTypeArguments(rest)
      : signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter));
    if (rest && (rest.target as ts.TupleType).minLength !== keys.length)
      refuseAt(item.node, "A key cannot be optional or repeated.");
    const value = item.form === "relation" ? scalarShape(BOOL) : required(signature.getReturnType());
    return shapes.table(keys.map(required), value, item.node);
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
    const declaration = symbol.valueDeclaration;
    const item = declaration && !declaration.getSourceFile().isDeclarationFile ? this.itemAt(declaration) : undefined;
    if (!item || this.own.has(item) || ["function", "constant", "fixed"].includes(item.form)) return item;
    return refuseAt(
      at,
      `${symbol.name} belongs to a file imported with import * as, which is not part of this model.`,
      `To merge that file, write import { ${symbol.name} } from ….`,
    );
  }

  private namedConstant(declaration: ts.VariableDeclaration | ts.BindingElement): Value {
    const whole = ts.findAncestor(declaration, ts.isVariableDeclaration) as ts.VariableDeclaration;
    const { name, type } = whole;
    const initializer = whole.initializer as ts.Expression;
    const read = (machine: Machine): Value =>
      conform(
        machine,
        evaluate(machine, initializer, this.scope),
        type && this.analysis.declaredShape(type, NO_TYPES),
        initializer,
      );
    if (ts.isIdentifier(name)) return this.constant(initializer, name.text, "a top-level constant", read, name);
    const parts = this.once(name, () => {
      const scope = new Scope(this.scope);
      this.constant(
        initializer,
        "constants",
        "a top-level constant",
        (machine) => (bindPattern(machine, name, read(machine), scope, () => false), NOTHING),
      );
      return scope;
    });
    return parts.find(this.analysis.symbolAt(declaration.name)) as Value;
  }

  /** An expression that JavaScript would evaluate once, on loading. Its variables end with it. */
  constant(
    expression: ts.Expression,
    owner: string,
    place: string,
    read = (machine: Machine): Value => evaluate(machine, expression, this.scope),
    name?: ts.Node,
  ): Value {
    const machine = this.machine({ place, reads: false }, new Heap(name));
    const value = read(machine);
    machine.heap.seal();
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
