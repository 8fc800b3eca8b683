/** Relations and mappings. */
import * as build from "../../../logic/build.js";
import { type Layout, leavesUnder, spreadOf } from "../../../logic/layout.js";
import { padding } from "../../../logic/parts.js";
import { applyLambda } from "../../../logic/rewrite.js";
import { partsOfShape, type ShapeOf } from "../../../logic/shape.js";
import { type LogicSymbol, withRole } from "../../../logic/symbol.js";
import { type Lambda, symbolsOf, type Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import { note, store } from "../data/edits.js";
import { flatten } from "../data/flatten.js";
import { unflatten } from "../data/objects.js";
import { truthOf } from "../data/scalars.js";
import { adopt } from "../data/sharing.js";
import { namedAs, underBinder } from "../interpret/binders.js";
import { argumentNode, type Builtin, type Call, entriesNamed, invoke } from "../interpret/calls.js";
import type { Machine, Mode } from "../interpret/machine.js";
import { is, NOTHING, type Root, type Value } from "../interpret/values.js";

/** A function of the same signature as `target`, about which nothing is known. */
export function arbitrary(machine: Machine, target: LogicSymbol): Lambda {
  const symbol = machine.constant("local", `new ${target.name}`, target.result, target.parameters);
  machine.choices.push({ symbol, target, isFinal: true });
  return build.lambdaOf(symbol);
}

/** Calls a function at each case of a table's keys. A value that is no table has one case, with no keys. */
function forEachCase<T>(
  call: Call,
  callee: Value | undefined,
  { layout }: Root,
  finish: (result: Value, keys: Term[], value: Layout, at: ts.Node) => T,
  mode?: Partial<Mode>,
): T[] {
  const isTable = layout.kind === "table" && layout.form === "function";
  const cases = isTable
    ? layout.cases.map(({ keys, value }) => ({ shapes: partsOfShape(keys.layout.shape), value }))
    : [{ shapes: [], value: layout }];
  const runs = cases.map(({ shapes, value }) => (): T => {
    // A key with no leaves is no column, and needs no variable.
    const varies = shapes.map((shape) => spreadOf(shape).leaves.length > 0);
    const run: Builtin = (inner) => {
      const given = [...inner.args];
      const args = shapes.map((shape, index) =>
        varies[index]
          ? (given.shift() as Value)
          : unflatten(inner.machine, { origin: "fixed", values: [] }, spreadOf(shape).layout),
      );
      return invoke({ ...inner, node: is(callee, "closure") ? callee.node : inner.node, args }, callee);
    };
    const at = is(callee, "closure") ? (callee.node.body ?? callee.node) : call.node;
    const parameters = namedAs(callee, shapes).filter((_, index) => varies[index]);
    return underBinder(call, { kind: "method", run }, parameters, (result, keys) => finish(result, keys, value, at), {
      mode,
    });
  });
  return call.machine.atEachKey(runs);
}

/** Each leaf's value, from a function of the keys. `adopts`: its objects are stored in the state. */
export function valuesFrom(
  call: Call,
  callee: Value | undefined,
  root: Root,
  mode: Partial<Mode>,
  adopts = false,
): Map<LogicSymbol, Lambda> {
  const { machine } = call;
  const valuesOfCase = (result: Value, keys: Term[], layout: Layout, at: ts.Node): [LogicSymbol, Lambda][] => {
    const flat = flatten(machine, result, layout, at);
    if (adopts) adopt(machine, root, keys, flat.placed, at);
    return leavesUnder(layout).map((leaf) => {
      const { parameters, result: sort } = root.symbols[leaf];
      return [root.symbols[leaf], flat.lambda(leaf, { keys: parameters, sort }, keys)];
    });
  };
  return new Map([...paddedValues(root), ...forEachCase(call, callee, root, valuesOfCase, mode).flat()]);
}

export function paddedValues({ symbols }: Root): [LogicSymbol, Lambda][] {
  return symbols.map((symbol) => [symbol, { parameters: build.keyVariables(symbol), body: padding(symbol.result) }]);
}

/** The value of `update` or of a mapping's `initial`: each key's, computed from the state before. */
export function entriesFrom(call: Call, root: Root): Map<LogicSymbol, Lambda> {
  const { choices, mode } = call.machine;
  const choicesBefore = choices.length;
  const values = valuesFrom(
    call,
    call.args[0],
    root,
    { place: mode.keepsHistory ? mode.place : "an update", chooses: mode.chooses },
    true,
  );
  for (let index = choicesBefore; index < choices.length; index++) {
    const { symbol } = choices[index];
    const isIt = ({ parameters, body }: Lambda): boolean =>
      parameters.length === symbol.parameters.length && body === build.apply(symbol, parameters);
    const fitting = [...values].filter(
      ([leaf, { body }]) => withRole(leaf, "local", symbol.name) === symbol && symbolsOf(body).has(symbol),
    );
    if (fitting.length > 0) choices[index] = { symbol, target: fitting[0][0], isFinal: isIt(fitting[0][1]) };
  }
  return values;
}

export function tableMethods(root: Root): Record<string, Builtin> {
  /** What was chosen for the table before this write need not be its value at the end of the step. */
  const writing =
    (write: (call: Call) => void): Builtin =>
    (call) => {
      const { machine, node } = call;
      machine.mustAct("Changing the state", node);
      machine.choices.forEach((choice, index) => {
        if (choice.target && root.symbols.includes(choice.target))
          machine.choices[index] = { ...choice, isFinal: false };
      });
      write(call);
      return NOTHING;
    };
  const arity = (root.layout.shape as ShapeOf<"table">).keys.length;
  const writeOne = (fixed?: Term): Builtin =>
    writing((call) =>
      store(call.machine, root, entriesNamed(call, root.layout), fixed ?? call.args[arity], argumentNode(call, arity)),
    );
  const writeAll = ({ machine, node }: Call, values: Iterable<readonly [LogicSymbol, Lambda]>): void => {
    note(machine, "replaced", root, root.layout, node);
    for (const [symbol, value] of values) {
      machine.read(symbol, node);
      machine.write(symbol, value, node);
    }
  };
  return {
    add: writeOne(build.TRUE),
    delete: writeOne(build.FALSE),
    set: writeOne(),
    update: writing((call) => writeAll(call, entriesFrom(call, root))),
    havoc: writing((call) => {
      const { machine, node, args } = call;
      if (machine.mode.keepsHistory) refuseAt(node, "havoc is not possible in history.", "Record a value of the step.");
      const always: Value = { kind: "method", run: () => build.TRUE };
      const cases = forEachCase(call, args[0] ?? always, root, (result, parameters, layout, at) => ({
        layout,
        where: { parameters, body: truthOf(machine, result, at) },
      }));
      const havocked = cases.flatMap(({ layout, where }) =>
        leavesUnder(layout).map((leaf): [LogicSymbol, Lambda] => {
          const symbol = root.symbols[leaf];
          const { parameters, body } = machine.peek(symbol, node);
          const fresh = applyLambda(arbitrary(machine, symbol), parameters);
          return [
            symbol,
            {
              parameters,
              body: build.ite(applyLambda(where, parameters.slice(0, where.parameters.length)), fresh, body),
            },
          ];
        }),
      );
      writeAll(call, havocked);
    }),
    snapshot({ machine, node }) {
      const values = root.symbols.map((symbol) => machine.read(symbol, node));
      return {
        kind: "function",
        layout: root.layout,
        source: { origin: "snapshot", root, values, since: machine.heap.changes.length, isAhead: machine.isAhead },
      };
    },
  };
}
