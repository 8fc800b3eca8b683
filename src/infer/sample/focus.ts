import { subterms } from "../../logic/term.js";
import type { Batch, Tables } from "../matching/batch.js";
import type { Assumable } from "../induction/question.js";
import { allFacts } from "../candidates/pattern.js";

/** The cells on which it depends that the pattern matches in the batch's only state. */
export function cellsOfMatch({ space, vocabulary }: Tables, { pattern, join }: Assumable, state: Batch): number[] {
  if (join.first(state) === 0) return [];
  const cells = space.cellsWithin(state.sizes);
  return allFacts(pattern).flatMap(({ atom, args }) => {
    const { formula, parameters } = vocabulary.atoms[atom];
    return subterms([formula])
      .filter(({ op, symbol }) => op === "apply" && symbol.role === "state")
      .flatMap(({ symbol, args: keys }) => {
        const wanted = keys.map((key): number | undefined => join.values[args[parameters.indexOf(key)]]);
        return cells.flatMap((cell) =>
          cell.symbol === symbol && cell.keys.every((key, at) => key === (wanted[at] ?? key)) ? [cell.id] : [],
        );
      });
  });
}
