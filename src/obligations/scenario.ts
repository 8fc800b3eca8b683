import { FALSE } from "../logic/build.js";
import type { Scenario } from "../logic/model.js";
import type { Obligation } from "../logic/obligation.js";
import type { System } from "./system.js";
import { Run } from "./unroll.js";

/** Some run goes through the scenario's stages; or none does, if it is said to be impossible. */
export function scenario(system: System, { name, location, stages, possible, start, ownSteps }: Scenario): Obligation {
  const first = start ? Run.fromAnyState(system).assuming("start", start) : Run.fromInitialState(system);
  const run = stages.reduce(
    (soFar, stage) =>
      stage.kind === "step"
        ? soFar.extended(stage.optional, stage.steps, ownSteps)
        : soFar.assuming(name, soFar.now(stage.formula)),
    first,
  );
  const isOrdered = run.steps.length > 0 && stages.every((stage) => stage.kind === "holds" || stage.steps);
  const last = stages.at(-1);
  const steps = `${run.steps.length} step${run.steps.length === 1 ? "" : "s"}`;
  return {
    id: `scenario/${name}`,
    kind: "scenario",
    property: name,
    description: `${possible ? "some" : "no"} run of ${isOrdered ? `the ${steps} listed` : `at most ${steps}`} gets there`,
    theorem: name,
    location,
    query: { hypotheses: run.hypotheses, goal: FALSE },
    wants: possible ? "model" : "proof",
    gaps: run.gaps,
    scene: {
      ...run.scene,
      claim: last?.kind === "holds" ? { variables: [], body: last.formula, view: run.last } : undefined,
    },
  };
}
