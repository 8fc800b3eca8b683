import * as build from "../../logic/build.js";
import type { Location } from "../../logic/diagnostic.js";
import type { Action } from "../../logic/model.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Lambda } from "../../logic/term.js";
import { arbitrary, entriesFrom } from "./builtins/effects.js";
import { locationOf, type ts } from "./compiler.js";
import type { Globals } from "./globals.js";
import { invoke } from "./interpret/calls.js";
import { evaluate } from "./interpret/expressions.js";
import { flow } from "./interpret/flow.js";
import { Machine } from "./interpret/machine.js";
import { Scope } from "./interpret/values.js";
import type { Formed, Item } from "./top-level.js";

function initialValue(machine: Machine, item: Item, symbol: LogicSymbol): Lambda {
  if (item.form === "relation") return { parameters: build.keyVariables(symbol), body: build.FALSE };
  if (item.form === "mapping") {
    const call = machine.globals.callOf(machine, item, 0);
    return call.args.length > 0 ? entriesFrom(call, symbol) : arbitrary(machine, symbol);
  }
  const initializer = (item.declaration as ts.VariableDeclaration).initializer as ts.Expression;
  return {
    parameters: [],
    body: flow(machine, evaluate(machine, initializer, new Scope()), symbol.result, initializer),
  };
}

/** The initial values in the order of their declarations, then each `init`. */
export function initialState(globals: Globals, items: readonly Item[], otherwise: Location): Action {
  const { errors } = globals.analysis;
  const machine = new Machine(globals, { place: "init", reads: true, acts: true, chooses: true }, new Map());
  for (const item of items.filter(({ form }) => form === "variable" || form === "relation" || form === "mapping")) {
    const symbol = errors.attempt(() => globals.symbolOf(item));
    if (!symbol) continue;
    const value = errors.attempt(() => initialValue(machine, item, symbol));
    machine.state.set(symbol, value ?? build.lambdaOf(symbol));
  }
  const blocks = items.filter((item): item is Formed => item.form === "init");
  for (const block of blocks) {
    errors.attempt(() => {
      const call = globals.callOf(machine, block, 0);
      invoke({ ...call, args: [] }, call.args[0]);
    });
  }
  const { choices, guards, checks, state: updates } = machine;
  return {
    name: "init",
    location: blocks[0] ? locationOf(blocks[0].node) : otherwise,
    parameters: [],
    choices,
    guards,
    updates,
    checks,
  };
}
