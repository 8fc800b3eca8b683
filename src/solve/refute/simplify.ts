import type { Structure } from "../../logic/structure.js";
import { symbolsOf, type Term } from "../../logic/term.js";
import { satisfies } from "./confirm.js";

/** Drops table entries, whole tables first, for as long as the formulas stay true. */
export function withFewFacts(start: Structure, formulas: readonly Term[], deadline: number): Structure {
  let structure = start;
  for (let changed = true; changed;) {
    changed = false;
    for (const [symbol, table] of structure.tables) {
      if (table.entries.length === 0) continue;
      const affected = formulas.filter((formula) => symbolsOf(formula).has(symbol));
      let kept = table.entries;
      for (const dropped of [table.entries, ...table.entries.map((entry) => [entry])]) {
        if (kept.length === 0 || performance.now() > deadline) break;
        const entries = kept.filter((entry) => !dropped.includes(entry));
        const smaller = { ...structure, tables: new Map(structure.tables).set(symbol, { ...table, entries }) };
        if (satisfies(smaller, affected)) [structure, kept, changed] = [smaller, entries, true];
      }
    }
  }
  return structure;
}
