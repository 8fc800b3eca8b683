/** TLA's rule WF1: `from` leads to `to` if it stays until then, and a fair step that stays possible gets there. */
import * as build from "../../logic/build.js";
import { gapUnless } from "../../logic/obligation.js";
import type { Progress } from "../../logic/proof.js";
import { quantifyConstants } from "../../logic/rewrite.js";
import type { Term } from "../../logic/term.js";
import { chosenFunctions, forSomeStep, forSomeStepAtMost } from "../existence.js";
import type { Transition } from "../system.js";
import { type Runs, within } from "./runs.js";

const INEXACT = "the action chooses a whole function, and only keeping it unchanged was tried";

export function weakFairness(runs: Runs, { from, to, steps, location }: Progress & { rule: "fairness" }): void {
  const { transitions, current } = runs.system;
  const name = runs.name("fairness");
  const waiting = build.and([from, build.not(to)]);

  // Neither side reads the state, so one state in which they are equal makes them equal throughout the run.
  const isAssumed = runs.assumed("fair").map(({ variables, steps: fair }) => {
    const same = transitions.map(({ action }) =>
      quantifyConstants(
        "forall",
        action.parameters.filter(({ parameters }) => parameters.length === 0),
        build.eq(within(steps, action.name), within(fair, action.name)),
      ),
    );
    return build.exists(variables, build.and(same));
  });
  runs.inEveryState(
    { name: `${name}/assumed`, location, description: "these steps are assumed to be fair" },
    build.implies(waiting, build.or(isAssumed)),
  );

  const fairOnes = transitions.filter(({ action }) => steps.has(action.name));
  const conditionsOf = (transition: Transition): Term[] => {
    const { action, changes } = transition;
    return [within(steps, action.name), ...action.guards, runs.allowed(transition), changes];
  };
  const enabled = fairOnes.map((step) => forSomeStep(step.action, build.and(conditionsOf(step)), current));
  const surelyDisabled = fairOnes
    .filter(({ action }) => chosenFunctions(action).length > 0)
    .map((step) => build.not(forSomeStepAtMost(step.action, conditionsOf(step))));
  runs.inEveryState(
    {
      name: `${name}/enabled`,
      location,
      description: "a fair step that changes the state is possible until the goal holds",
    },
    build.implies(waiting, build.or(enabled)),
    gapUnless(surelyDisabled, INEXACT),
  );

  runs.inEveryStep(
    { name: `${name}/stays`, location, description: "no step loses the starting condition short of the goal" },
    ({ after }) => (after(from) === from ? build.TRUE : build.implies(waiting, build.or([after(from), after(to)]))),
  );

  runs.inEveryStep(
    { name: `${name}/progress`, location, description: "a fair step reaches the goal" },
    ({ action, changes, after }) => build.implies(build.and([waiting, within(steps, action.name), changes]), after(to)),
  );
}
