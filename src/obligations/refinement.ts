/** Every run of the model, seen through a mapping, is a run of an abstract model. */
import * as build from "../logic/build.js";
import type { Action, Model, Refinement } from "../logic/model.js";
import { EXACT, type Gap, gapUnless, type Obligation, type Scene } from "../logic/obligation.js";
import { relevanceIn } from "../logic/parts.js";
import { applyLambda, replaceSymbols, type Valuation } from "../logic/rewrite.js";
import { type LogicSymbol, withRole } from "../logic/symbol.js";
import type { Lambda, Term } from "../logic/term.js";
import { chosenFunctions, forSomeStep, forSomeStepAtMost } from "./existence.js";
import { type Context, prove, type Subject } from "./structured.js";
import { asNext, type System, type Transition } from "./system.js";

const INEXACT = "the abstract action chooses a whole function, and no witness for it is known";

/** That the abstract state is as `values` says, padding and history aside. It is read through `next` symbols until the mapping goes in. */
function reaches({ state, shapes, history }: Model, values: Valuation): Term[] {
  const [relevance, next] = [relevanceIn(state, shapes), nextOf(state)];
  return state
    .filter((symbol) => !history.includes(symbol))
    .map((symbol) => {
      const [keys, where] = [build.keyVariables(symbol), relevance.get(symbol)];
      const value = applyLambda(values.get(symbol) ?? build.lambdaOf(symbol), keys);
      const matters = where ? replaceSymbols(applyLambda(where, keys), next) : build.TRUE;
      return build.forall(keys, build.implies(matters, build.eq(build.apply(withRole(symbol, "next"), keys), value)));
    });
}

const nextOf = (state: readonly LogicSymbol[]): Valuation =>
  new Map(state.map((symbol) => [symbol, build.lambdaOf(withRole(symbol, "next"))]));

/** That the pair of abstract states is a step of the action, over the abstract model's symbols. */
function isStepOf(action: Action, abstract: Model): Term {
  const step = forSomeStep(
    action,
    build.and([...action.guards, ...reaches(abstract, action.updates)]),
    nextOf(abstract.state),
  );
  // A function left arbitrary must not be mistaken for the concrete action's of the same name.
  const apart = chosenFunctions(action).map(
    ({ symbol }) => [symbol, build.lambdaOf(withRole(symbol, "local", `abstract ${symbol.name}`))] as const,
  );
  return replaceSymbols(step, new Map(apart));
}

/** That the pair is no step of those actions for which the witness tried need not be the right one. */
function surelyNoStepOf(actions: readonly Action[], abstract: Model): Term {
  const doubtful = actions.filter((action) => chosenFunctions(action).some(({ isFinal }) => !isFinal));
  return build.and(
    doubtful.map((action) =>
      build.not(forSomeStepAtMost(action, [...action.guards, ...reaches(abstract, action.updates)])),
    ),
  );
}

export function refinement(system: System, { name, location, abstract, mapping, proof }: Refinement): Obligation[] {
  const subject = (part: string): Subject => ({
    id: `refinement/${part}/${name}`,
    kind: "refinement",
    property: name,
    theorem: name,
    location,
    gaps: EXACT,
  });
  const before: Valuation = new Map(
    abstract.state.flatMap((symbol) => (mapping.has(symbol) ? [[symbol, mapping.get(symbol) as Lambda]] : [])),
  );
  const afterOf = (step: Transition): Valuation =>
    new Map([...before].map(([symbol, value]) => [symbol, { ...value, body: step.after(value.body) }]));
  const mapped = (formula: Term, after: Valuation): { variables: Term[]; body: Term } => ({
    variables: [],
    body: replaceSymbols(formula, new Map([...mapping, ...asNext(after)])),
  });
  const gapsOf = (step: Transition, actions: readonly Action[]): Gap[] => [
    ...step.gaps,
    ...gapUnless([mapped(surelyNoStepOf(actions, abstract), afterOf(step)).body], INEXACT),
  ];
  const context = (hypotheses: Context["hypotheses"], scene: Scene): Context => ({
    system,
    setting: { kind: "any state" },
    hypotheses,
    scene,
  });

  const axioms = abstract.axioms.flatMap((axiom) => {
    const about = { ...subject(`axiom.${axiom.name}`), description: `the abstract axiom ${axiom.name} holds` };
    return prove(
      context([...system.lemmas, ...system.axioms], { states: [], steps: [], focus: [] }),
      about,
      mapped(axiom.formula, new Map()),
    );
  });

  const { init } = system;
  const initially = [...system.lemmas, ...system.invariants].map((fact) => ({
    ...fact,
    formula: init.after(fact.formula),
  }));
  const start = prove(
    context([...initially, ...system.axioms, ...init.guards], { ...init.outcome, abstract: [afterOf(init)] }),
    {
      ...subject("(init)"),
      description: "initial states map to initial states",
      gaps: gapsOf(init, [abstract.init]),
    },
    mapped(isStepOf(abstract.init, abstract), afterOf(init)),
  );

  const someStep = build.or([
    build.and(reaches(abstract, new Map())),
    ...abstract.actions.map((action) => isStepOf(action, abstract)),
  ]);
  const steps = system.transitions.flatMap((transition) => {
    const known = [...(proof ? [] : system.lemmas), ...system.invariants];
    const hypotheses = [...system.axioms, ...known, ...transition.afterwards(known), ...transition.guards];
    const scene = { ...transition.scene, abstract: [before, afterOf(transition)] };
    const action = transition.action.name;
    return prove(
      { system, setting: { kind: "step", transition, established: true }, hypotheses, scene },
      {
        ...subject(action),
        action,
        description: "the step maps to an abstract action or a stutter",
        gaps: gapsOf(transition, abstract.actions),
      },
      mapped(someStep, afterOf(transition)),
      proof,
    );
  });
  return [...axioms, ...start, ...steps];
}
