/** Runs for the obligations that want one: consistency and scenarios. */
import * as build from "../../logic/build.js";
import { Evaluator } from "../../logic/evaluate.js";
import type { Action, Model, Scenario } from "../../logic/model.js";
import { type Obligation, STUTTER } from "../../logic/obligation.js";
import { enumSort } from "../../logic/sort.js";
import { type Structure, upTo } from "../../logic/structure.js";
import { logicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import type { Problem } from "../../simulate/problem.js";
import { type Allowance, glance } from "./glance.js";
import { holdsIn, structureOf } from "./replay.js";
import { problemOf } from "./watch.js";

/** A witness need only fit its steps, where a counterexample should be as short as can be. */
const POLISH_SHARE = 1 / 30;

const reaching = (model: Model, condition: Term): Problem =>
  problemOf(model, [{ name: model.name, variables: [], condition }]);

/** The model with a counter of stages, and a copy of each action for each stage that allows it. */
function staged(model: Model, { stages, ownSteps = [] }: Scenario): Problem {
  const count = stages.filter(({ kind }) => kind === "step").length;
  const counter = logicSymbol("state", `${build.GENERATED}stage`, [], enumSort(upTo(count + 1).map(BigInt)));
  const isAt = (stage: number): Term => build.eq(build.apply(counter), build.integer(stage));
  const setting = (action: Action, stage: number): Action => ({
    ...action,
    updates: new Map([...action.updates, [counter, { parameters: [], body: build.integer(stage) }]]),
  });
  const stutter = { ...model.init, name: STUTTER, choices: [], guards: [], updates: new Map(), checks: [] };
  const actions: Action[] = [];
  let [position, conditions] = [0, [isAt(0)]];
  for (const stage of stages) {
    if (stage.kind === "holds") {
      conditions.push(stage.formula);
      continue;
    }
    const { steps, optional } = stage;
    const allowed = steps ? [...model.actions, ...ownSteps].filter(({ name }) => steps.has(name)) : model.actions;
    position++;
    for (const action of [...allowed, ...(optional ? [stutter] : [])]) {
      const guards = [...conditions, steps?.get(action.name) ?? build.TRUE, ...action.guards];
      actions.push(setting({ ...action, guards }, position));
    }
    conditions = [isAt(position)];
  }
  const counting = { ...model, state: [...model.state, counter], init: setting(model.init, 0), actions };
  return reaching(counting, build.and(conditions));
}

function questionOf(model: Model, { kind, property }: Obligation): { problem: Problem; steps: number } | undefined {
  if (kind === "consistency") return { problem: reaching({ ...model, actions: [] }, build.TRUE), steps: 0 };
  const scenario = model.scenarios.find(({ name }) => name === property);
  // A simulation begins in an initial state.
  if (!scenario || scenario.start) return undefined;
  const { stages } = scenario;
  const last = stages.at(-1);
  const isFree = stages.slice(0, -1).every((stage) => stage.kind === "step" && stage.optional && !stage.steps);
  return {
    problem: isFree && last?.kind === "holds" ? reaching(model, last.formula) : staged(model, scenario),
    steps: stages.filter((stage) => stage.kind === "step").length,
  };
}

/** A model of the obligation's query, which the evaluator has confirmed. */
export async function simulatedWitness(
  model: Model,
  obligation: Obligation,
  allowance: Allowance,
): Promise<Structure | undefined> {
  const question = questionOf(model, obligation);
  const trace =
    question &&
    (await glance(question.problem, allowance, { steps: question.steps, polish: POLISH_SHARE * allowance.work }));
  const structure = trace && structureOf(trace, obligation.scene);
  return structure && holdsIn(new Evaluator(structure), obligation) ? structure : undefined;
}
