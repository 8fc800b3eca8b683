import { printPyv } from "../frontend/mypyvy/print.js";
import type { Model } from "../logic/model.js";
import { printTerm } from "../logic/print.js";
import { type Sort, sortText } from "../logic/sort.js";
import type { Term } from "../logic/term.js";

export const isPyv = (file: string): boolean => /\.pyv$/i.test(file);

/** Writes formulas in the language of a model's own file. */
export function printerOf({ location, aliases, shapes }: Model): (formula: Term) => string {
  const sortName = (sort: Sort): string => aliases.get(sort) ?? sortText(sort);
  return isPyv(location.file) ? printPyv : (formula) => printTerm(formula, { sortName, shapes, mostNodes: 200 });
}
