/** The contents of a countermodel as lines of text. */
import { STUTTER } from "../logic/obligation.js";
import type { Countermodel, Interpretation, ShownTable, ShownValue, WrittenValue } from "./schema.js";

export function isTable(value: ShownValue | ShownTable | undefined): value is ShownTable {
  return typeof value === "object" && value !== null && "entries" in value && !Array.isArray(value);
}

export function isWritten(value: ShownValue | undefined): value is WrittenValue {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueText(value: ShownValue | undefined): string {
  if (isWritten(value)) return value.text;
  return Array.isArray(value) ? `{${value.join(", ")}}` : String(value ?? "?");
}

export function assignments(values: Record<string, ShownValue>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${valueText(value)}`)
    .join(", ");
}

export function stepText(step: Countermodel["steps"][number]): string {
  if (step.action === STUTTER) return "a stutter";
  return `${step.action}(${assignments(step.arguments)})${step.chosen ? `, choosing ${assignments(step.chosen)}` : ""}`;
}

/** The states, and after them the one at which a check stopped the last step. */
export function momentsOf({ states, interrupted }: Countermodel): Interpretation[] {
  return interrupted ? [...states, interrupted] : states;
}

export function entryName(symbol: string, keys: readonly ShownValue[]): string {
  return keys.length === 0 ? symbol : `${symbol}(${keys.map(valueText).join(", ")})`;
}

/** One symbol's value: the true entries of a relation, all entries of a function. */
export function factsOf(symbol: string, value: ShownValue | ShownTable): string[] {
  if (!isTable(value)) return [`${symbol} = ${valueText(value)}`];
  const { entries, otherwise, partial } = value;
  const listed = entries.map(
    (entry) => entryName(symbol, entry.keys) + (entry.value === true ? "" : ` = ${valueText(entry.value)}`),
  );
  if (partial) return [...listed, `${symbol}(…) is partial: other entries are not shown`];
  return otherwise === undefined || otherwise === false
    ? listed
    : [...listed, `${symbol}(…) = ${valueText(otherwise)}${listed.length > 0 ? " elsewhere" : ""}`];
}

export interface Change {
  readonly symbol: string;
  readonly keys: readonly ShownValue[];
  readonly before: ShownValue | undefined;
  readonly after: ShownValue | undefined;
}

export function changesBetween(before: Interpretation, after: Interpretation): Change[] {
  const asTable = (value: ShownValue | ShownTable): ShownTable =>
    isTable(value) ? value : { entries: [{ keys: [], value }] };
  return Object.keys(after).flatMap((symbol) => {
    const tables = [asTable(Object.hasOwn(before, symbol) ? before[symbol] : null), asTable(after[symbol])];
    const [old, current] = tables.map(
      ({ entries }) => new Map(entries.map((entry) => [JSON.stringify(entry.keys), entry])),
    );
    const listed = [...new Map([...old, ...current])].map(([key, { keys }]) => ({
      ...{ symbol, keys },
      before: old.has(key) ? old.get(key)?.value : tables[0].otherwise,
      after: current.has(key) ? current.get(key)?.value : tables[1].otherwise,
    }));
    const rest = { symbol, keys: ["…"], before: tables[0].otherwise, after: tables[1].otherwise };
    const known = listed.filter((change) => change.before !== undefined && change.after !== undefined);
    return [...known, rest].filter((change) => valueText(change.before) !== valueText(change.after));
  });
}

export function describeChange({ symbol, keys, before, after }: Change): string {
  const name = entryName(symbol, keys);
  if (after === undefined) return `${name}: other entries change too`;
  return typeof after === "boolean" && keys.length > 0 && before !== undefined
    ? `${after ? "+" : "-"} ${name}`
    : `${name}: ${valueText(before)} → ${valueText(after)}`;
}

export function sortLine(countermodel: Countermodel, sort: string): string {
  return `${sort}: ${countermodel.sorts[sort].join(countermodel.ordered.includes(sort) ? " < " : ", ")}`;
}

const WIDTH = 100;

/** Fills lines with items, never splitting one. */
function filled(items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    if (lines.length > 0 && lines[lines.length - 1].length + item.length + 3 <= WIDTH)
      lines[lines.length - 1] += `   ${item}`;
    else lines.push(item);
  }
  return lines;
}

/** Labelled groups of lines. What has no bearing on the failure is only named. */
export function countermodelRows(countermodel: Countermodel, isRun: boolean): [label: string, lines: string[]][] {
  const { constants, chosen, steps, interrupted, relevant, abstract, variables, falsePart, signatures } = countermodel;
  const states = momentsOf(countermodel);
  const facts = (values: Interpretation, all = false): string[] => {
    const shown = Object.entries(values).filter(([symbol]) => all || relevant.includes(symbol));
    const empty = shown.filter(([symbol, value]) => factsOf(symbol, value).length === 0).map(([symbol]) => symbol);
    return filled([
      ...shown.flatMap(([symbol, value]) => factsOf(symbol, value)),
      ...(empty.length > 0 ? [`empty: ${empty.join(", ")}`] : []),
    ]);
  };
  const changes = (all: readonly Interpretation[], index: number): string[] => {
    const lines = all[index + 1] ? filled(changesBetween(all[index], all[index + 1]).map(describeChange)) : [];
    if (all === states && interrupted && index === steps.length - 1) return [...lines, "stops at the failing check"];
    const isPartial = Object.values(all[index + 1] ?? {}).some((value) => isTable(value) && value.partial);
    return lines.length > 0 || !all[index + 1] ? lines : [isPartial ? "nothing that is shown" : "nothing"];
  };
  const rows: [string, string[]][] = [
    ["sorts", filled(Object.keys(countermodel.sorts).map((sort) => sortLine(countermodel, sort)))],
    ["fixed", facts(constants)],
    ["init chose", chosen ? [assignments(chosen)] : []],
    [isRun ? "initially" : steps.length > 0 ? "before" : "state", facts(states[0] ?? {})],
    ...steps.flatMap((step, index): [string, string[]][] =>
      isRun
        ? [[`step ${index + 1}`, [stepText(step), ...changes(states, index).map((line) => `  ${line}`)]]]
        : [
            ["step", [stepText(step)]],
            ["changes", changes(states, index)],
          ],
    ),
    [steps.length > 0 ? "abstract before" : "abstract state", facts(abstract?.[0] ?? {}, true)],
    ["abstract changes", abstract ? changes(abstract, 0) : []],
    ["fails for", Object.keys(variables).length > 0 ? [assignments(variables)] : []],
    ["false part", falsePart ? [falsePart] : []],
    [
      "not shown",
      filled(
        [
          Object.keys(signatures)
            .filter((symbol) => !relevant.includes(symbol))
            .join(", "),
        ].filter(Boolean),
      ),
    ],
  ];
  return rows.filter(([, lines]) => lines.length > 0);
}
