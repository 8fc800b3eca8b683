/** Between a machine's numbers and the logic's values. */
import { LABEL } from "../logic/sort.js";
import { firstValue, type Structure, type Table } from "../logic/structure.js";
import type { LogicSymbol } from "../logic/symbol.js";
import { cellAt, keysAt, type Region } from "./layout.js";
import type { Machine, Path } from "./machine.js";
import type { Trace } from "./problem.js";
import type { Move } from "./step.js";
import { Tables } from "./tables.js";

function tableOf({ memory, layout }: Machine, symbol: LogicSymbol): Table {
  const region = layout.regionOf(symbol) as Region;
  const { parameters, result } = symbol;
  const [usual, pairs] = [memory.usualOf(region), memory.save([region])];
  const entries = [];
  for (let at = 0; at < pairs.length; at += 2) {
    const keys = keysAt(region, pairs[at]).map((key, column) => layout.decode(key, parameters[column]));
    entries.push({ keys, value: layout.decode(pairs[at + 1] ^ usual, result) });
  }
  if (parameters.length === 0 && entries.length > 0) return { entries: [], otherwise: entries[0].value };
  // A usual value outside the sort is one that no key has.
  const isValue = result.kind === "enum" ? result.values.includes(layout.decode(usual, result) as string) : true;
  return {
    entries,
    otherwise:
      isValue && !(result.kind === "declared" && usual < 0) ? layout.decode(usual, result) : firstValue(result),
  };
}

/** The state that a machine is in, with its fixed symbols. */
export function stateOf(machine: Machine): Structure {
  const { problem, memory, layout } = machine;
  return {
    sizes: new Map([...layout.sizes.keys()].map((sort) => [sort, memory.sizeOf(sort)])),
    tables: new Map([...problem.fixed, ...problem.state].map((symbol) => [symbol, tableOf(machine, symbol)])),
  };
}

export function pickedBy(machine: Machine, { step, args, tables }: Move): Map<LogicSymbol, Table> {
  machine.memory.load(tables, step.regions);
  return new Map([
    ...step.scalars.map((symbol, index): [LogicSymbol, Table] => [
      symbol,
      { entries: [], otherwise: machine.layout.decode(args[index], symbol.result) },
    ]),
    ...step.unknowns.map((symbol) => [symbol, tableOf(machine, symbol)] as const),
  ]);
}

export function traceOf(machine: Machine, { bounds, moves, hit }: Path): Trace {
  const { variables, step } = machine.problem.targets[hit.step.position];
  const [first, ...rest] = step ? [...moves, hit] : moves;
  return {
    target: hit.step.position,
    start: { sizes: bounds.sizes, tables: pickedBy(machine, first) },
    steps: rest.map((move) => ({ action: move.step.source.name, picked: pickedBy(machine, move) })),
    values: variables.map(({ sort }, index) => machine.layout.decode(hit.args[hit.step.scalars.length + index], sort)),
  };
}

/** Puts the machine in a state, with these symbols as the structure has them. What does not fit is left out. */
export function enter(machine: Machine, { sizes, tables }: Structure, symbols: readonly LogicSymbol[]): void {
  const { layout, runtime } = machine;
  const writer = new Tables(runtime);
  machine.reset({ sizes });
  for (const symbol of symbols) {
    const region = layout.regionOf(symbol) as Region;
    const { entries, otherwise } = tables.get(symbol) ?? { entries: [], otherwise: firstValue(symbol.result) };
    const encode = (value: Table["otherwise"]): number =>
      symbol.result === LABEL && layout.encode(value) < 0 ? layout.pickableStrings - 1 : layout.encode(value);
    for (const cell of typeof region.usual === "number" ? writer.cellsOf(region) : [region.usual.base])
      writer.set(cell, encode(otherwise));
    for (const { keys, value } of entries) {
      const cell = cellAt(
        region,
        keys.map((key) => layout.encode(key)),
      );
      if (cell !== undefined) writer.set(cell, encode(value));
    }
  }
}

/** The initialisation that a solver's structure describes. It may turn out to be impossible. */
export function startFrom(machine: Machine, structure: Structure): Move {
  enter(machine, structure, machine.init.unknowns);
  return machine.init.moveAt(0);
}
