import * as build from "../../logic/build.js";
import { refuse } from "../../logic/diagnostic.js";
import type { Liveness } from "../../logic/model.js";
import type { Obligation } from "../../logic/obligation.js";
import type { Progress, ProofStep } from "../../logic/proof.js";
import { cite } from "../citations.js";
import { instance, withFunctions } from "../structured.js";
import { closure, type System } from "../system.js";
import { derive } from "./rules.js";
import { Runs } from "./runs.js";

const NO_PROGRESS = "the goal is reached, since there is no proof(…), and no fair(…) without parameters to try";

/** With no proof given, one fair step is to get there. */
function obviousProgress(runs: Runs): Progress | undefined {
  const { from = build.TRUE, to, location } = runs.property;
  const fair = runs.assumed("fair").find(({ variables }) => variables.length === 0);
  return fair && { rule: "fairness", from, to, steps: fair.steps, location };
}

function take(runs: Runs, step: ProofStep): void {
  const { location } = step;
  if (step.kind === "cite") {
    for (const cited of cite(runs.system, { kind: "reachable state" }, step.name, location)) {
      runs.learn({
        name: cited.name,
        source: cited.source,
        location,
        formula: instance(withFunctions(cited, step.functions), step.args ?? [], location),
      });
    }
  } else if (step.kind === "check") {
    runs.inEveryState({ name: step.claim.name, location, description: step.description }, closure(step.claim));
  } else if (step.kind === "have") {
    const [{ name }, formula] = [step.claim, closure(step.claim)];
    runs.inInitialState({ name: `${name}/initially`, location, description: "it holds at the start" }, formula);
    runs.inEveryStep({ name: `${name}/preserved`, location, description: "every step preserves it" }, ({ after }) =>
      build.implies(formula, after(formula)),
    );
    runs.learn({ name, formula, location });
  } else if (step.kind !== "omitted") {
    refuse("A liveness proof is made of use(…), always(…) and the rules for progress.", location);
  }
}

/** In every run that meets the assumptions, the property's goal is reached. */
export function liveness(system: System, property: Liveness): Obligation[] {
  const runs = new Runs(system, property);
  const { proof, location, from = build.TRUE, to } = property;
  for (const step of proof?.steps ?? []) take(runs, step);
  const progress = proof ? proof.progress : obviousProgress(runs);
  const derived = progress ? derive(runs, progress) : { from: to, to };
  runs.inEveryState(
    {
      name: "start",
      location,
      description: proof || progress ? "the proof starts wherever the claim does" : NO_PROGRESS,
    },
    build.implies(from, build.or([derived.from, to])),
  );
  const omission = proof?.steps.find((step) => step.kind === "omitted");
  if (omission)
    return runs.obligations.slice(-1).map((last) => ({ ...last, omitted: true, location: omission.location }));
  runs.inEveryState(
    { name: "end", location, description: "the proof ends at the claim's goal" },
    build.implies(derived.to, to),
  );
  return runs.obligations;
}
