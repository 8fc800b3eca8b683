import * as build from "../../logic/build.js";
import type { Action, Property } from "../../logic/model.js";
import { quantifyConstants } from "../../logic/rewrite.js";
import { symbolsOf, type Term } from "../../logic/term.js";
import type { Loaded } from "../load.js";

const NAME = "(no deadlock)";

/** A guard on a table that the step picks is taken to be met, so no state is called a deadlock that may be none. */
function mayBePossible({ parameters, choices, guards }: Action): Term {
  const picked = [...parameters, ...choices.map(({ symbol }) => symbol)];
  const tables = picked.filter((symbol) => symbol.parameters.length > 0);
  const plain = guards.filter((guard) => !tables.some((symbol) => symbolsOf(guard).has(symbol)));
  const read = picked.filter((symbol) => plain.some((guard) => symbolsOf(guard).has(symbol)));
  return quantifyConstants("exists", read, build.and(plain));
}

/** The model with one more safety property, for a search alone: some action is possible. */
export function watchingDeadlock(loaded: Loaded): Loaded {
  const { model, plan } = loaded;
  const declared = { name: NAME, kind: "safety", location: model.location } as const;
  const body = build.or(model.actions.map(mayBePossible));
  const property: Property = { ...declared, variables: [], body, checks: [] };
  return {
    ...loaded,
    model: { ...model, properties: [...model.properties, property] },
    plan: { ...plan, theorems: [...plan.theorems, { ...declared, restsOn: plan.basics }] },
  };
}
