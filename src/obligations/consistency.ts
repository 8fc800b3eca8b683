import { FALSE } from "../logic/build.js";
import type { Obligation } from "../logic/obligation.js";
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
    scene: init.outcome,
  };
}

/** Valid if the invariants never allow the action, which then preserves anything. */
export function neverEnabled({ axioms, invariants }: System, transition: Transition): Query {
  return { hypotheses: [...axioms, ...invariants, ...transition.guards], goal: FALSE };
}
