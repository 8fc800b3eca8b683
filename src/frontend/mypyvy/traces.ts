import * as build from "../../logic/build.js";
import { refuse } from "../../logic/diagnostic.js";
import type { Action, Scenario, Stage } from "../../logic/model.js";
import type { Sort } from "../../logic/sort.js";
import type { Term } from "../../logic/term.js";
import type { Expression, TraceCall, TraceDeclaration } from "./syntax.js";

export interface TraceContext {
  readonly actions: readonly Action[];
  /** The step that the definition of this name describes, if there is one. */
  readonly definition: (name: string) => Action | undefined;
  readonly initial: Term;
  /** What derived relations require of every state. */
  readonly constraint: Term;
  readonly elaborate: (expression: Expression, sort?: Sort) => Term;
}

/** A trace starts in an initial state, unless it opens with an assertion of its own. */
export function scenarioOf(
  { components, location, possible }: TraceDeclaration,
  name: string,
  context: TraceContext,
): Scenario {
  const called = components.flatMap((component) => (component.kind === "step" ? (component.calls ?? []) : []));
  const ownSteps = [...new Set(called.map((call) => call.name.text))].flatMap((text) => context.definition(text) ?? []);
  const callable = { ...context, actions: [...context.actions, ...ownSteps] };
  const stages = components.map((component): Stage => {
    // `any transition` may stutter, as it does in mypyvy.
    if (component.kind === "step")
      return { kind: "step", optional: !component.calls, steps: component.calls && stepsOf(component.calls, callable) };
    return { kind: "holds", formula: component.formula ? context.elaborate(component.formula) : context.initial };
  });
  const [first] = components;
  const start = first?.kind === "assert" && first.formula ? context.constraint : undefined;
  return { name, location, possible, stages, start, ownSteps, checks: [] };
}

function stepsOf(calls: readonly TraceCall[], { actions, elaborate }: TraceContext): Map<string, Term> {
  const steps = new Map<string, Term>();
  for (const { name, args } of calls) {
    const { parameters } =
      actions.find((action) => action.name === name.text) ??
      refuse(`There is no transition ${name.text}.`, name.location);
    if (args && args.length !== parameters.length)
      refuse(`${name.text} takes ${parameters.length} arguments.`, name.location);
    const fixed = (args ?? []).flatMap((arg, index) =>
      arg ? [build.eq(build.apply(parameters[index]), elaborate(arg, parameters[index].result))] : [],
    );
    steps.set(name.text, build.or([steps.get(name.text) ?? build.FALSE, build.and(fixed)]));
  }
  return steps;
}
