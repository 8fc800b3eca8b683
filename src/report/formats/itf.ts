/** Runs in the Informal Trace Format of Apalache and Quint (Apalache's ADR-015). */
import { isTable, isWritten, momentsOf, valueText } from "../facts.js";
import type { Countermodel, Interpretation, ObligationReport, Report, ShownTable, ShownValue } from "../schema.js";

function encode(value: ShownValue, isInteger = false): unknown {
  if (isWritten(value)) return value.itf;
  if (value === null) return { "#unserializable": "unknown" };
  if (typeof value === "number" || (isInteger && typeof value === "string")) return { "#bigint": String(value) };
  return Array.isArray(value) ? { "#set": value } : value;
}

/** A relation is the set of its true keys, and a function a map. One over all the integers has no finite form. */
function encodeSymbol(
  value: ShownValue | ShownTable,
  { keys: keyTypes, value: type }: Countermodel["signatures"][string],
): unknown {
  const isInteger = (name: string): boolean => name === "number" || name === "Nat";
  if (!isTable(value)) return encode(value, isInteger(type));
  const key = (keys: readonly ShownValue[]): unknown => {
    const parts = keys.map((part, index) => encode(part, isInteger(keyTypes[index])));
    return parts.length === 1 ? parts[0] : { "#tup": parts };
  };
  if (value.otherwise === false && !value.partial) return { "#set": value.entries.map(({ keys }) => key(keys)) };
  const entries = { "#map": value.entries.map((entry) => [key(entry.keys), encode(entry.value, isInteger(type))]) };
  if (value.otherwise === undefined && !value.partial) return entries;
  return {
    entries,
    otherwise: value.partial
      ? { "#unserializable": valueText(undefined) }
      : encode(value.otherwise ?? null, isInteger(type)),
  };
}

const asJson = (values: Record<string, ShownValue> | undefined): object | undefined =>
  values &&
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, isWritten(value) ? value.itf : value]));

function traceOf(run: Countermodel, source: string, description: string, plainMeta: boolean): string {
  // The format leaves #meta open, but itf-rs refuses a trace with anything but strings in the fields that it does not know.
  const structured = (value?: object): object | string | undefined => (plainMeta ? JSON.stringify(value) : value);
  // A report read from a file may lack a signature, which only tells huge integers from names.
  const signatures = new Map(Object.entries(run.signatures));
  const encoded = (values: Interpretation): object =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        name,
        encodeSymbol(value, signatures.get(name) ?? { keys: [], value: "" }),
      ]),
    );
  const states = momentsOf(run).map((state, index) => {
    const step = run.steps[index - 1];
    return {
      "#meta": {
        ...{ index, action: step?.action ?? "init", arguments: structured(asJson(step?.arguments)) },
        chosen: structured(asJson((step ?? run).chosen)),
        note: index === run.states.length ? "the step stops here, at a failing check" : undefined,
      },
      ...(index === 0 && encoded(run.constants)),
      ...encoded(state),
    };
  });
  const trace = {
    "#meta": { format: "ITF", source, description, sorts: structured(run.sorts) },
    params: Object.keys(run.constants),
    vars: Object.keys(run.states[0]),
    states,
  };
  return `${JSON.stringify(trace, undefined, 2)}\n`;
}

/** The run from an initial state that an obligation comes with, if any. */
function runOf({ kind, countermodel, witness, diagnosis }: ObligationReport): Countermodel | undefined {
  if (diagnosis?.outcome === "violation") return diagnosis.run;
  return kind === "bounded" || kind === "scenario" ? (countermodel ?? witness) : undefined;
}

export function itfTraces({ models }: Report, plainMeta = false): [name: string, content: string][] {
  return models.flatMap(({ name, file, obligations }) =>
    obligations.flatMap((obligation): [string, string][] => {
      const run = runOf(obligation);
      return run && run.states.length > 0
        ? [[`${name}.${obligation.id}`, traceOf(run, file, obligation.id, plainMeta)]]
        : [];
    }),
  );
}
