/** What a proof records of the model's steps. It can neither block a step nor change the model's own state. */
import * as build from "../../logic/build.js";
import type { Action } from "../../logic/model.js";
import { symbolReplacer } from "../../logic/rewrite.js";
import { withRole } from "../../logic/symbol.js";
import { refuseAt } from "./compiler.js";
import type { Globals } from "./globals.js";
import { valuesOfSymbols } from "./interpret/binders.js";
import { invoke } from "./interpret/calls.js";
import type { Machine, Mode } from "./interpret/machine.js";
import { is } from "./interpret/values.js";
import type { Formed } from "./top-level.js";

export const HISTORY: Mode = { place: "history", reads: true, acts: true, keepsHistory: true };

/** The actions, each followed by the statements of every `whenever` that names it. */
export function withHistory(globals: Globals, actions: readonly Action[], items: readonly Formed[]): Action[] {
  const { errors } = globals.analysis;
  const machines = new Map<string, Machine>();
  for (const item of items) {
    errors.attempt(() => {
      const {
        args: [named, statements],
      } = globals.callOf(globals.machine(HISTORY), item, 0, 1);
      if (!is(named, "action")) refuseAt(item.call, "The first argument is an action.");
      const { name, parameters } = named.action();
      const machine = machines.get(name) ?? globals.machine({ ...HISTORY, looksAhead: true });
      machines.set(name, machine);
      machine.isInProof = globals.isOfProof(item);
      invoke({ ...globals.callOf(machine, item), args: valuesOfSymbols(machine, parameters) }, statements);
    });
  }
  return actions.map((action) => {
    const machine = machines.get(action.name);
    if (!machine) return action;
    const next = globals.state.map(
      (symbol) => [withRole(symbol, "next"), action.updates.get(symbol) ?? build.lambdaOf(symbol)] as const,
    );
    const across = symbolReplacer(new Map(next));
    const recorded = [...machine.state].filter(([symbol, value]) => !build.isUntouched(symbol, value));
    const checks = machine.checks.map((check) => ({
      ...check,
      formula: across(check.formula),
      guardsBefore: action.guards.length,
      soFar: { choices: action.choices, updates: new Map([...globals.machine(HISTORY).state, ...action.updates]) },
    }));
    return {
      ...action,
      updates: new Map([
        ...action.updates,
        ...recorded.map(([symbol, value]) => [symbol, { ...value, body: across(value.body) }] as const),
      ]),
      checks: [...action.checks, ...checks],
    };
  });
}
