import { printPyv } from "../frontend/mypyvy/print.js";
import type { Claim, Model } from "../logic/model.js";
import { printTerm } from "../logic/print.js";
import { type Sort, sortText } from "../logic/sort.js";
import type { Term } from "../logic/term.js";
import { closure } from "../obligations/system.js";

/** How formulas are written in the language of a model's own file. */
export interface Syntax {
  readonly formula: (formula: Term) => string;
  readonly invariant: (name: string, claim: Pick<Claim, "variables" | "body">) => string;
}

export function syntaxOf({ location, aliases, shapes }: Model): Syntax {
  if (/\.pyv$/i.test(location.file))
    return { formula: printPyv, invariant: (name, claim) => `invariant [${name}] ${printPyv(closure(claim))}` };
  const sortName = (sort: Sort): string => aliases.get(sort) ?? sortText(sort);
  return {
    formula: (formula) => printTerm(formula, { sortName, shapes, mostNodes: 200 }),
    invariant(name, { variables, body }) {
      const parameters = variables.map((variable) => `${variable.name}: ${sortName(variable.sort)}`);
      return `export const ${name} = invariant((${parameters.join(", ")}) => ${printTerm(body, { sortName, shapes })});`;
    },
  };
}
