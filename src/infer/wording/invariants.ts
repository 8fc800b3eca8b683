import * as build from "../../logic/build.js";
import type { Model } from "../../logic/model.js";
import type { Valuation } from "../../logic/rewrite.js";
import type { Term } from "../../logic/term.js";
import type { Exclusion, Formula } from "../task.js";
import { withHelpers } from "./helpers.js";
import { Namer, type Style } from "./names.js";
import { narrowed } from "./narrowing.js";
import { type Phrase, phraseOf } from "./phrase.js";

export interface Invariant extends Formula {
  readonly name: string;
  /** The body with the model's helpers in it, which is fit only for printing. */
  readonly written: Term;
}

const MOST_CONCLUSIONS = 3;

/** Those with the same premises become one. */
export function invariantsOf(found: readonly Exclusion[], model: Model, helpers: Valuation, style: Style): Invariant[] {
  const [namer, taken] = [new Namer(model, style), new Set(style.taken)];
  const groups: Phrase[][] = [];
  for (const phrase of found.map((exclusion) => namer.withVariablesNamed(phraseOf(exclusion)))) {
    const isAlike = (group: readonly Phrase[]): boolean =>
      group.length < MOST_CONCLUSIONS &&
      phrase.premises.length > 0 &&
      build.and(group[0].premises) === build.and(phrase.premises) &&
      [group[0], phrase].every(({ variables, premises }) => build.and(premises).free.length === variables.length);
    if (!groups.find(isAlike)?.push(phrase)) groups.push([phrase]);
  }
  return groups.map((group) => {
    const [{ variables, premises }] = group;
    const body = narrowed(build.implies(build.and(premises), build.and(group.map(({ conclusion }) => conclusion))));
    const base = namer.nameOf(withHelpers(build.and(premises), helpers), withHelpers(group[0].conclusion, helpers));
    let name = base;
    for (let number = 2; taken.has(name); number++) name = `${base}${style.isPyv ? "_" : ""}${number}`;
    taken.add(name);
    return { name, variables, body, written: withHelpers(body, helpers) };
  });
}
