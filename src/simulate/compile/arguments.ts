import { BOOL } from "../../logic/sort.js";
import type { Term } from "../../logic/term.js";
import type { Unit } from "./unit.js";

/** The arguments of one or more steps, one after another. */
export type Arguments = readonly number[];

/** Statements that give variables the values in a list, from an offset on. */
export function loading(unit: Unit, variables: readonly Term[], list = "a", offset = "o"): string {
  const statements = variables.map(
    (variable, index) =>
      `const ${unit.expression(variable)}=${list}[${offset}+${index}]${variable.sort === BOOL ? "!==0" : ""};`,
  );
  return statements.join("");
}
