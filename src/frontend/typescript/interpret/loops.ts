/**
 * `for…of`, whose body is read once, at an arbitrary element. The iterations must be independent: each symbol that they
 * write is either used only at the element's own key, or never read and given one value.
 */
import * as build from "../../../logic/build.js";
import { partOf } from "../../../logic/parts.js";
import { applyLambda, member, substitute } from "../../../logic/rewrite.js";
import { shapeText } from "../../../logic/shape.js";
import { INT } from "../../../logic/sort.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import { type Lambda, Term } from "../../../logic/term.js";
import { asArray } from "../builtins/arrays.js";
import { holdsKey } from "../builtins/collections.js";
import { refuseAt, ts } from "../compiler.js";
import { excludes, narrowed } from "../data/either.js";
import { arrayOf, contentsOf, freshObject } from "../data/objects.js";
import { demand } from "../data/scalars.js";
import { evaluate } from "./expressions.js";
import { type Access, type Loop, type Machine, refuseDependentLoop } from "./machine.js";
import { bindPattern } from "./targets.js";
import { ABSENT, type Fresh, isNullish, isObject, NO_VALUE, Scope, type Value } from "./values.js";

interface Range {
  readonly variable: Term;
  readonly includes: Term;
  readonly element: Value;
  /** Those that tell what it ranges over. */
  readonly reads: readonly Access[];
}

function rangeOf(machine: Machine, over: Value, name: string, at: ts.Node): Omit<Range, "reads"> {
  const options = demand(machine, over, (one) => !isNullish(one), at);
  const only = options.length === 1 ? options[0].value : undefined;
  if (only instanceof Term && only.sort.kind === "set") {
    const variable = machine.indexVariable(only.sort.element, [], name);
    return { variable, includes: member(only, variable), element: variable };
  }
  const contents = isObject(only) ? contentsOf(machine, only, at) : undefined;
  if (contents?.kind === "Set" || contents?.kind === "Map") {
    if (contents.key.kind !== "scalar")
      refuseDependentLoop(`A loop cannot range over keys of the type ${shapeText(contents.key)}.`, at);
    const variable = machine.indexVariable(contents.key.sort, [], name);
    const entry = contents.at(variable);
    if (contents.kind === "Set") return { variable, includes: entry as Term, element: variable };
    const pair: Fresh = {
      ...freshObject(machine, arrayOf([variable, narrowed(entry, (one) => one !== ABSENT)])),
      born: [...machine.bound, variable],
    };
    return { variable, includes: holdsKey(contents, variable), element: pair };
  }
  const array = asArray(machine, over, at, "Loop over a SetOf, a Set, a Map or an array.");
  const variable = machine.indexVariable(INT);
  return { variable, includes: build.isBetween(variable, build.ZERO, array.length), element: array.at(variable) };
}

/** What the whole loop makes of a symbol, given what one iteration does. */
function afterAll(
  { variable, includes }: Range,
  outer: readonly Term[],
  before: Lambda,
  afterOne: Lambda,
  accesses: readonly Access[],
  at: ts.Node,
): Lambda {
  const { parameters } = before;
  const column = parameters.findIndex((_, index) => accesses.every(({ keys }) => keys[index] === variable));
  if (column >= 0) {
    const key = parameters[column];
    const own = (term: Term): Term => substitute(term, [variable], [key]);
    const isVisited = build.and([
      key.sort === variable.sort ? build.TRUE : build.sortCondition(key, variable.sort),
      own(includes),
    ]);
    return { parameters, body: build.ite(isVisited, own(applyLambda(afterOne, parameters)), before.body) };
  }
  const [{ written, symbol }] = accesses;
  const isUniform = ({ written: other, keys, bound = [] }: Access): boolean =>
    other === written &&
    keys.length === parameters.length &&
    !bound.some((one) => !outer.includes(one) && written?.free.includes(one));
  if (!written || !accesses.every(isUniform))
    refuseDependentLoop(
      `One iteration of this loop may read or write what another writes to ${partOf(symbol.name)?.whole ?? symbol.name}.`,
      at,
    );
  const writes = accesses.map(({ keys, when = build.TRUE, bound = [] }) =>
    build.exists(
      bound.filter((one) => !outer.includes(one)),
      build.and([when, build.allEqual(parameters, keys)]),
    ),
  );
  return { parameters, body: build.ite(build.or(writes), written, before.body) };
}

/** JavaScript visits a key again that is deleted and then added. */
function addsAgain({ keyEdits, bound }: Loop, { reads, variable }: Range): boolean {
  const isSettled = ({ free }: Term): boolean => free.every((one) => one === variable || bound.includes(one));
  const paths = (adding: boolean): Term[] =>
    keyEdits
      .filter(({ symbols, adds }) => adds === adding && reads.some(({ symbol }) => symbols.includes(symbol)))
      .map(({ when }) => build.and(build.conjuncts(when).filter(isSettled)));
  return paths(false).some((deleted) => paths(true).some((added) => !excludes(deleted, added)));
}

/** `runBody` reads the body with the loop's variable bound to an element. */
export function runLoop(
  machine: Machine,
  node: ts.ForOfStatement,
  scope: Scope,
  runBody: (inner: Scope) => void,
): void {
  const { initializer } = node;
  if (!ts.isVariableDeclarationList(initializer) || node.awaitModifier)
    refuseAt(initializer, "Declare the loop's variable here.", "Write for (const x of …).");
  const [{ name }] = initializer.declarations;
  const over = evaluate(machine, node.expression, scope);
  const [outer, bound, before] = [machine.loop, machine.bound, machine.state];
  const loop: Loop = {
    outer,
    bound,
    since: machine.heap.changes.length,
    accesses: [],
    guards: [],
    keyEdits: [],
    rechecks: [],
  };
  let range: Range;
  let after: ReadonlyMap<LogicSymbol, Lambda>;
  machine.loop = loop;
  machine.state = new Map(before);
  try {
    range = {
      ...rangeOf(machine, over, ts.isIdentifier(name) ? name.text : "key", node.expression),
      reads: [...loop.accesses],
    };
    if (range.includes === build.FALSE || range.element === NO_VALUE) return;
    const iterate = (): void => {
      const inner = new Scope(scope);
      loop.frame = machine.frame;
      bindPattern(machine, name, range.element, inner, () => (initializer.flags & ts.NodeFlags.Const) === 0);
      runBody(inner);
    };
    machine.under(build.and([machine.path, range.includes]), () =>
      machine.within({ ...machine.mode, proof: undefined, assumptions: undefined }, iterate, [range.variable]),
    );
    after = machine.state;
  } finally {
    [machine.loop, machine.state] = [outer, before];
    // Also if it is empty here: it has read its range, which another iteration of the outer loop may fill.
    outer?.accesses.push(...loop.accesses);
    outer?.keyEdits.push(...loop.keyEdits);
    outer?.rechecks.push(...loop.rechecks);
  }
  for (const recheck of loop.rechecks) recheck(loop);
  if (addsAgain(loop, range))
    refuseDependentLoop("This loop may delete a key and add it again, and would then not end.", node.expression);
  for (const [symbol, value] of after) {
    const own = loop.accesses.filter((access) => access.symbol === symbol);
    if (value !== before.get(symbol))
      machine.write(symbol, afterAll(range, bound, machine.peek(symbol, node), value, own, node), node);
  }
  if (loop.guards.length > 0)
    machine.under(build.TRUE, () => machine.require(build.forall([range.variable], build.and(loop.guards))));
}
