/** Executes a model with data as plain JavaScript. Objects keep their identity from step to step, as they would. */
import ts from "typescript";
import { IMPOSSIBLE } from "./runtime.js";

export const NODES = ["node0", "node1"];

/** A text that two values share if their contents are equal. A field that is left out is one that is undefined. */
export function contentOf(value) {
  if (Array.isArray(value)) return `[${Array.from(value, contentOf)}]`;
  if (value instanceof Set) return `Set(${[...value].map(contentOf).sort()})`;
  if (value instanceof Map) return `Map(${[...value].map(contentOf).sort()})`;
  if (typeof value !== "object" || value === null) return typeof value === "string" ? `"${value}"` : `${value}`;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([name, field]) => `${name}:${contentOf(field)}`).sort()}}`;
}

function language() {
  const relations = [];
  const table = (initial) => {
    const entries = new Map();
    const set = (key, value) => void entries.set(contentOf(key), [structuredClone(key), value]);
    const read = (key) => (entries.has(contentOf(key)) || set(key, initial()), entries.get(contentOf(key))[1]);
    return Object.assign(read, {
      entries,
      set,
      add: (key) => set(key, true),
      delete: (key) => set(key, false),
      update: (value) => NODES.map((node) => value(node)).forEach((one, at) => set(NODES[at], one)),
    });
  };
  return {
    mapping: table,
    relation: () => relations[relations.push(table(() => false)) - 1],
    action: (step) => step,
    safety: (claim) => claim,
    assume(condition) {
      if (!condition) throw IMPOSSIBLE;
    },
    equals: (left, right) => contentOf(left) === contentOf(right),
    sum: (amount) => NODES.reduce((total, node) => total + amount(node), 0),
    count: (condition) => NODES.filter((node) => condition(node)).length,
    // Generated conditions first ask a relation for the value.
    exists: (condition) =>
      relations.some(({ entries }) => [...entries.values()].some(([key]) => condition(structuredClone(key)))),
  };
}

/** Transpiles once. The result starts the model, and gives a reader of its top-level names. */
export function runnable(text) {
  const { outputText } = ts.transpileModule(text, { compilerOptions: { target: ts.ScriptTarget.ES2022 } });
  const names = [...outputText.matchAll(/^(?:let|const) (\w+)/gm)].map(([, name]) => name);
  const start = new Function(
    ...Object.keys(language()),
    "leader",
    "other",
    `"use strict"; ${outputText}; return () => ({ ${names} });`,
  );
  return (leader, other) => start(...Object.values(language()), leader, other);
}
