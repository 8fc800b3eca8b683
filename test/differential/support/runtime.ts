/**
 * Executes a model as plain JavaScript over small sorts, which the verifier itself never does.
 * Elements are numbers, and a state maps each name to its value, or a table's to its values in the order of its keys.
 */
import ts from "typescript";
import { everyWay, range, tuples } from "./enumerate.js";

/** Generated models only ever choose numbers among these. */
export const NUMBERS = range(-1, 2);
export const MODES = ["a", "b", "c"];
/** A table with a `Nat` key is kept only so far. */
export const SLOTS = range(0, 11);
export class OutOfReach extends Error {}
export const IMPOSSIBLE = Symbol("the step is not possible");

class NodeSet {
  constructor(readonly members) {}

  get size() {
    return this.members.length;
  }
  has = (element) => this.members.includes(element);
  isSubsetOf = (other) => this.members.every(other.has);
  equals = (other) => this.isSubsetOf(other) && other.isSubsetOf(this);
  union = (other) => new NodeSet([...new Set([...this.members, ...other.members])].sort());
  intersection = (other) => new NodeSet(this.members.filter(other.has));
  difference = (other) => new NodeSet(this.members.filter((element) => !other.has(element)));
  with = (element) => this.union(new NodeSet([element]));
  /** One bit for each element, as in the verifier's structures. */
  toJSON = () => this.members.reduce((bits, element) => bits + 2 ** element, 0);
}

export function valuesOfType(type, size) {
  const elements = range(0, size - 1);
  const set = (bits) => new NodeSet(elements.filter((element) => (bits >> element) & 1));
  if (type === "SetOf<Node>") return range(0, 2 ** size - 1).map(set);
  if (type === "Bit") return [0, 1];
  return { boolean: [false, true], number: NUMBERS, Nat: [0, 1, 2], Mode: MODES, Node: elements, Round: elements }[
    type
  ];
}

/** Types are erased, but the runtime needs them: functions get `types`, and type arguments become a first argument. */
const keepTypes = (context) => (file) => {
  const { factory } = context;
  const texts = (types) =>
    factory.createArrayLiteralExpression(types.map((type) => factory.createStringLiteral(type.getText(file))));
  const visit = (node) => {
    const visited = ts.visitEachChild(node, visit, context);
    if (ts.isArrowFunction(node)) {
      const types = texts(node.parameters.flatMap(({ type }) => type ?? []));
      return factory.createCallExpression(factory.createIdentifier("typed"), undefined, [types, visited]);
    }
    if (!ts.isCallExpression(node) || !node.typeArguments) return visited;
    const types = node.typeArguments.flatMap((type) => (ts.isTupleTypeNode(type) ? [...type.elements] : [type]));
    return factory.createCallExpression(visited.expression, undefined, [texts(types), ...visited.arguments]);
  };
  return ts.visitNode(file, visit);
};

function languageOver(size, run) {
  const all = (types) => tuples(types.map((type) => valuesOfType(type, size)));
  const assume = (condition) => {
    if (!condition) throw IMPOSSIBLE;
  };
  const table = (keyTypes, type, initial) => {
    const columns = keyTypes.map((keyType) => (keyType === "Nat" ? SLOTS : valuesOfType(keyType, size)));
    const keys = tuples(columns);
    const at = (key) =>
      key.reduce((index, part, place) => {
        if (!columns[place].includes(part)) throw new OutOfReach();
        return index * columns[place].length + columns[place].indexOf(part);
      }, 0);
    const self = Object.assign((...key) => self.values[at(key)], {
      keys,
      values: keys.map((key) => initial(...key)),
      set: (...entry) => void (self.values = self.values.with(at(entry.slice(0, -1)), entry.at(-1))),
      add: (...key) => self.set(...key, true),
      delete: (...key) => self.set(...key, false),
      update: (value) => void (self.values = keys.map((key) => value(...key))),
      havoc: (where) =>
        self.update((...key) => (!where || where(...key) ? run.pick(valuesOfType(type, size)) : self(...key))),
      snapshot: () =>
        (
          (values) =>
          (...key) =>
            values[at(key)]
        )(self.values),
    });
    return self;
  };
  const setOf = (condition) => new NodeSet(range(0, size - 1).filter((element) => condition(element)));
  const steps = (action, ...args) =>
    stepsWhere((step) => step.action === action && args.every((arg, at) => arg === step.args[at]));
  const stepsWhere = (includes) => ({
    includes,
    or: (others) => stepsWhere((step) => includes(step) || others.includes(step)),
    where: (condition) => stepsWhere((step) => condition && includes(step)),
  });
  const stepSets = (given) =>
    given.includes ? [given] : given.isAction ? [steps(given)] : all(given.types).map((values) => given(...values));
  const claim = (formula) => formula;
  const kind = (name) => (formula, options) => Object.assign(formula, { kind: name, layer: options?.layer ?? 0 });
  return {
    typed: (types, code) => Object.assign(code, { types }),
    relation: (types) => table(types, "boolean", () => false),
    mapping: (types, initial) => table(types.slice(0, -1), types.at(-1), initial),
    action: (step) => Object.assign(step, { isAction: true }),
    init: (statements) => run.inits.push(statements),
    assume,
    assert: (condition) => void (run.assertionFailed ||= !condition),
    choose([type], suchThat) {
      const value = run.pick(valuesOfType(type, size));
      assume(!suchThat || suchThat(value));
      return value;
    },
    forall: (condition) => all(condition.types).every((values) => condition(...values)),
    exists: (condition) => all(condition.types).some((values) => condition(...values)),
    implies: (premise, conclusion) => !premise || conclusion,
    iff: (left, right) => left === right,
    setOf,
    count: (condition) => setOf(condition).size,
    ...{ liveness: claim, proof: () => {}, refinement: (_, mapping) => mapping, decreases: () => {} },
    ...Object.fromEntries(["safety", "invariant", "stepProperty", "lemma", "axiom"].map((name) => [name, kind(name)])),
    after: (read) => run.after(read),
    steps,
    fair: (given) => run.assumed.fair.push(...stepSets(given)),
    never: (given) => run.assumed.never.push(...stepSets(given)),
    assumeEventually: (_, condition) =>
      run.assumed.eventually.push(...all(condition.types).map((values) => () => condition(...values))),
    eventually: (to) => ({ to }),
    leadsTo: (from, to) => ({ from, to }),
  };
}

/** Transpiles once. The result starts the model at a size, given the values of what it declares without defining. */
export function executable(text) {
  const { outputText } = ts.transpileModule(text.replaceAll(/^export /gm, ""), {
    compilerOptions: { target: ts.ScriptTarget.ES2022 },
    transformers: { before: [keepTypes] },
  });
  const declared = (keyword) =>
    [...outputText.matchAll(new RegExp(`^${keyword} (\\w+)`, "gm"))].map(([, name]) => name);
  const [variables, constants] = [declared("let"), declared("const")];
  const body = `${outputText}
    return { names: { ${constants} }, read: () => ({ ${variables} }), write: (state) => void ({ ${variables} } = state) };`;
  return (size, fixed = {}) => {
    const run = { inits: [] };
    const scope = { ...languageOver(size, run), ...fixed };
    return new Execution(size, run, new Function(...Object.keys(scope), body)(...Object.values(scope)));
  };
}

export const keyOf = (state) => JSON.stringify(state);

class Execution {
  readonly names;
  readonly initial;
  private readonly tables;

  constructor(
    readonly size,
    private readonly run,
    private readonly module,
  ) {
    this.names = module.names;
    this.tables = Object.entries(module.names).filter(([, value]) => value?.havoc);
    for (const statements of run.inits) statements();
    this.initial = this.state();
  }

  private state() {
    return { ...this.module.read(), ...Object.fromEntries(this.tables.map(([name, { values }]) => [name, values])) };
  }

  /** What `code` gives in a state. */
  at(state, code) {
    this.module.write(state);
    for (const [name, table] of this.tables) table.values = state[name];
    return code();
  }

  argumentsOf({ types }) {
    return tuples(types.map((type) => valuesOfType(type, this.size)));
  }

  holds(property, state) {
    return this.at(state, () => this.argumentsOf(property).every((values) => property(...values)));
  }

  /** What `code` gives in a state, where `after` reads the next. */
  across(state, next, code) {
    this.run.after = (read) => {
      const value = this.at(next, read);
      this.at(state, () => {});
      return value;
    };
    return this.at(state, code);
  }

  /** Every way that a step can end, and whether an assertion fails on any way, even one that turns out impossible. */
  outcomes(state, action, args) {
    this.run.assertionFailed = false;
    const ends = everyWay((pick) => {
      this.run.pick = pick;
      try {
        this.at(state, () => action(...args));
        return [this.state()];
      } catch (error) {
        if (error === IMPOSSIBLE) return [];
        throw error;
      }
    });
    return { states: [...ends].flat(), assertionFailed: this.run.assertionFailed };
  }

  stepsFrom(state) {
    return Object.entries(this.names)
      .filter(([, value]) => value?.isAction)
      .flatMap(([name, action]) =>
        this.argumentsOf(action).flatMap((args) =>
          this.outcomes(state, action, args).states.map((to) => ({ name, action, args, to })),
        ),
      );
  }

  /** The reachable states, each with its steps. A step's `next` is a position in this list. */
  graph() {
    const [nodes, positions] = [[{ state: this.initial }], new Map([[keyOf(this.initial), 0]])];
    const positionOf = (state) =>
      positions.get(keyOf(state)) ?? positions.set(keyOf(state), nodes.push({ state }) - 1).get(keyOf(state));
    for (const node of nodes)
      node.steps = this.stepsFrom(node.state).map((step) => ({ ...step, next: positionOf(step.to) }));
    return nodes;
  }

  /** A liveness property's goal and assumptions at values of its parameters. */
  claimOf(property, values) {
    this.run.assumed = { fair: [], never: [], eventually: [] };
    return { ...property(...values), ...this.run.assumed };
  }
}
