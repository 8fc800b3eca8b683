/** The simulator's machine, driven from a test. */
import { problemOf } from "../../../dist/run/simulation/watch.js";
import { Machine } from "../../../dist/simulate/machine.js";
import { Random } from "../../../dist/simulate/random.js";

/** The part of a file of generated programs that belongs to one of them. */
export function programIn(model, suffix) {
  const own = (all) => all.filter(({ name }) => name.split("@")[0].endsWith(suffix));
  const state = own(model.state);
  const updates = new Map([...model.init.updates].filter(([symbol]) => state.includes(symbol)));
  const init = { ...model.init, updates, checks: [] };
  return { ...model, state, init, actions: own(model.actions), properties: own(model.properties) };
}

/** `skips` collects the reasons for which something was not computed. */
export function machineOf(model, sizes, { targets = [], seed = 1 } = {}) {
  const skips = [];
  const machine = new Machine(problemOf(model, targets), sizes, (_, { reason }) => skips.push(reason));
  machine.runtime.random = new Random(seed);
  return { machine, skips };
}

/** A structure as the oracle reads one. */
export function reader({ tables }, otherwise) {
  return (symbol, keys) => {
    const table = tables.get(symbol);
    if (!table) return otherwise(symbol, keys);
    return table.entries.find((entry) => entry.keys.every((key, at) => key === keys[at]))?.value ?? table.otherwise;
  };
}
