import * as build from "../../logic/build.js";
import type { Location } from "../../logic/diagnostic.js";
import type { Action } from "../../logic/model.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Lambda } from "../../logic/term.js";
import { arbitrary, entriesFrom, paddedValues } from "./builtins/tables.js";
import { locationOf } from "./compiler.js";
import { flatten } from "./data/flatten.js";
import { adopt } from "./data/sharing.js";
import { type Globals, isHistory } from "./globals.js";
import { HISTORY } from "./history.js";
import { invoke } from "./interpret/calls.js";
import { evaluate } from "./interpret/expressions.js";
import { Machine } from "./interpret/machine.js";
import { type Root, Scope } from "./interpret/values.js";
import { type Formed, isState, type Item } from "./top-level.js";

export function initialValues(machine: Machine, item: Item, root: Root): Iterable<readonly [LogicSymbol, Lambda]> {
  if (item.form === "mapping") {
    const call = machine.globals.callOf(machine, item, 0);
    return call.args.length > 0
      ? entriesFrom(call, root)
      : root.symbols.map((symbol) => [symbol, arbitrary(machine, symbol)]);
  }
  if (item.form !== "variable") return paddedValues(root);
  const flat = flatten(machine, evaluate(machine, item.initializer, new Scope()), root.layout, item.initializer);
  adopt(machine, root, [], flat.placed, item.initializer);
  return root.symbols.map((symbol, leaf) => [
    symbol,
    flat.lambda(leaf, { keys: symbol.parameters, sort: symbol.result }),
  ]);
}

/** The initial values in the order of their declarations, and then each `init`. */
export function initialState(globals: Globals, items: readonly Item[], otherwise: Location): Action {
  const { errors } = globals.analysis;
  const machine = new Machine(globals, { place: "init", reads: true, acts: true, chooses: true }, new Map());
  const state = items.filter(isState);
  const declare = (item: Item): void => {
    const root = errors.attempt(() => globals.rootOf(item));
    const values =
      root &&
      (errors.attempt(() => initialValues(machine, item, root)) ??
        root.symbols.map((symbol) => [symbol, build.lambdaOf(symbol)] as const));
    for (const [symbol, value] of values ?? []) machine.state.set(symbol, value);
  };
  // The model cannot read what is not in its state, so history is there only while history is declared.
  const [{ mode }, history] = [machine, new Map<LogicSymbol, Lambda>()];
  for (const item of state) {
    if (!isHistory(item)) {
      declare(item);
      continue;
    }
    const own = machine.state;
    [machine.mode, machine.state] = [HISTORY, new Map([...own, ...history])];
    machine.isInProof = globals.isOfProof(item);
    declare(item);
    machine.isInProof = false;
    for (const [symbol, value] of machine.state) if (!own.has(symbol)) history.set(symbol, value);
    [machine.mode, machine.state] = [mode, own];
  }
  const blocks = items.filter((item): item is Formed => item.form === "init");
  for (const block of blocks) {
    errors.attempt(() => {
      const call = globals.callOf(machine, block, 0);
      invoke({ ...call, args: [] }, call.args[0]);
    });
  }
  const { choices, guards, checks } = machine;
  return {
    name: "init",
    location: blocks[0] ? locationOf(blocks[0].node) : otherwise,
    written: [
      ...state.filter((item) => !isHistory(item)).map(({ declaration }) => declaration),
      ...blocks.map(({ call }) => call),
    ]
      .map((node) => node?.getText())
      .join("\n"),
    parameters: [],
    choices,
    guards,
    updates: new Map([...machine.state, ...history]),
    checks,
  };
}
