import { FALSE } from "../logic/build.js";
import type { Liveness } from "../logic/model.js";
import { EXACT, type Obligation } from "../logic/obligation.js";
import type { Query } from "../logic/query.js";
import type { System, Transition } from "./system.js";

/** The axioms and the initial condition have a model. Otherwise everything would follow from them. */
export function consistency({ model, axioms, init }: System): Obligation {
  return {
    id: "consistency",
    kind: "consistency",
    theorem: "consistency of the model",
    location: model.axioms[0]?.location ?? model.init.location,
    query: { hypotheses: [...axioms, ...init.guards], goal: FALSE },
    wants: "model",
    gaps: EXACT,
    scene: init.outcome,
  };
}

/** Valid if the invariants never allow the action, which then preserves anything. */
export function neverEnabled({ axioms, invariants }: System, transition: Transition): Query {
  return { hypotheses: [...axioms, ...invariants, ...transition.guards], goal: FALSE };
}

/** Valid if no run meets the premises of a liveness property, which then holds whatever its goal. */
export function neverApplies({ axioms }: System, { assumptions, location }: Liveness): Query | undefined {
  const premises = assumptions.flatMap((assumption) =>
    assumption.kind === "premise" ? [{ name: "premise", formula: assumption.formula, location }] : [],
  );
  return premises.length > 0 ? { hypotheses: [...axioms, ...premises], goal: FALSE } : undefined;
}
