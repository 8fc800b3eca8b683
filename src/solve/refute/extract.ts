import { baseSort, type DeclaredSort, INT, type Sort } from "../../logic/sort.js";
import {
  type Entry,
  firstValue,
  inSort,
  product,
  type Structure,
  type Table,
  upTo,
  type Value,
} from "../../logic/structure.js";
import { type LogicSymbol, unusedName } from "../../logic/symbol.js";
import type { Candidate } from "../instantiate/candidate.js";
import type { Problem } from "../lower/problem.js";
import { memberSymbol, orderSymbol } from "../lower/theory.js";

const MOST_ENTRIES = 5_000;

/**
 * Reads a candidate as structures for the model's own symbols. They are guesses until the evaluator agrees. A second one
 * is offered if there are integer keys: in it each table goes on as it ends.
 */
export function extractStructures(
  candidate: Candidate,
  { symbols }: Problem,
  sorts: readonly DeclaredSort[],
): Structure[] {
  const rowsOf = (symbol: LogicSymbol): number[][] => (symbols.includes(symbol) ? candidate.table(symbol).rows : []);
  const holding = (symbol: LogicSymbol): number[][] => rowsOf(symbol).filter((row) => row[2] === 1);
  const sizes = new Map(sorts.map((sort) => [sort, Math.max(1, candidate.domain(sort).indices.size)]));
  const orders = new Map(
    [...sizes].map(([sort, size]) => {
      const pairs = sort.ordered ? holding(orderSymbol(sort)) : [];
      const below = upTo(size).map((element) => pairs.filter((pair) => pair[1] === element).length);
      return [sort, upTo(size).sort((a, b) => below[a] - below[b])];
    }),
  );
  const labels = new Map(
    symbols.filter(({ role }) => role === "label").map((label) => [rowsOf(label)[0]?.[0], label.name]),
  );
  const madeUp = (value: number): string => unusedName(`s${value}`, (name) => [...labels.values()].includes(name));
  const convert = (value: number, sort: Sort): Value | undefined => {
    if (sort.kind === "bool") return value === 1;
    if (sort.kind === "declared") return orders.get(sort)?.indexOf(value);
    if (baseSort(sort) === INT)
      return candidate.exactIntegers.get(value) ?? (Number.isInteger(value) ? BigInt(value) : undefined);
    if (sort.kind !== "set") return labels.get(value) ?? (sort.kind === "label" ? madeUp(value) : undefined);
    const members = holding(memberSymbol(sort)).filter((row) => row[0] === value);
    return members.reduce((bits, row) => bits | (1 << (convert(row[1], sort.element) as number)), 0);
  };
  const shell: Structure = { sizes, tables: new Map() };
  const entriesOf = ({ parameters, result }: LogicSymbol, rows: readonly number[][]): Entry[] =>
    rows.flatMap((row) => {
      const columns = [...parameters, result];
      const values = row.map((value, column) => convert(value, columns[column]));
      const fits = values.every((value, column) => value !== undefined && inSort(shell, value, columns[column]));
      return fits ? [{ keys: values.slice(0, -1) as Value[], value: values[parameters.length] as Value }] : [];
    });
  const tableOf = (entries: Entry[], otherwise: Value): Table => {
    const byKeys = new Map(entries.map((entry) => [entry.keys.join("\0"), entry]));
    return { entries: [...byKeys.values()].filter((entry) => entry.value !== otherwise), otherwise };
  };
  const plain = (symbol: LogicSymbol): Table => tableOf(entriesOf(symbol, rowsOf(symbol)), firstValue(symbol.result));
  const hasIntegerKey = (symbol: LogicSymbol): boolean =>
    symbol.parameters.some(({ kind }) => kind === "int" || kind === "nat");
  const continued = (symbol: LogicSymbol): Table => {
    const table = candidate.table(symbol);
    const columns = table.keys.map((domain) =>
      [...new Set([...domain.indices.keys(), ...domain.named])].sort((a, b) => a - b),
    );
    if (!hasIntegerKey(symbol) || columns.reduce((size, { length }) => size * length, 1) > MOST_ENTRIES)
      return plain(symbol);
    const rows = product(columns).map((keys) => [...keys, table.at(table.position(keys))]);
    const entries = entriesOf(symbol, rows);
    return tableOf(entries, entries.at(-1)?.value ?? firstValue(symbol.result));
  };

  const own = symbols.filter(({ role }) => role !== "internal" && role !== "label");
  const readings = own.some(hasIntegerKey) ? [plain, continued] : [plain];
  return readings.map((read) => ({ sizes, tables: new Map(own.map((symbol) => [symbol, read(symbol)])) }));
}
