/** Each `assert`, flow into a narrower sort and divisor is right where it stands, and each recursion ends. */
import * as build from "../logic/build.js";
import type { Action, Axiom, Check, Claim, Model } from "../logic/model.js";
import { EXACT, type Gap, gapUnless, type Move, type Obligation, type Scene } from "../logic/obligation.js";
import type { Hypothesis } from "../logic/query.js";
import { replaceSymbols, substitute, type Valuation } from "../logic/rewrite.js";
import { symbolsOf, type Term } from "../logic/term.js";
import { arbitraryValues, type Context, prove, stating, type Subject } from "./structured.js";
import type { System, Transition } from "./system.js";
import { definedness, unlessUndefined } from "./undefined.js";

/** The side conditions, by what may be assumed for them and so by what rests on them. */
export interface SideConditions {
  /** Of axioms, constants and recursive functions. Everything rests on them. */
  readonly timeless: Obligation[];
  /** Of the initialisation and the actions. What is said of reachable states rests on them. */
  readonly ofSteps: Obligation[];
  /** Explicit `assert`s. They are never assumed, so nothing rests on them. */
  readonly asserts: Obligation[];
  /** In the statement of a property, which rests on them. */
  readonly ofProperties: Obligation[];
}

/** The checks in the statement of one property, which must hold in every reachable state or step. */
export interface PropertyChecks {
  readonly name: string;
  readonly checks: readonly Check[];
  readonly readsNext: boolean;
  readonly premises: readonly Hypothesis[];
  /** Those that come of the premises. */
  readonly gapsOf: (check: Check) => readonly Gap[];
}

type Owner = Pick<Subject, "kind" | "action" | "property"> & { readonly name: string };

/** What is known where a check stands. */
type Surroundings = Pick<Context, "hypotheses" | "scene"> & Pick<Subject, "gaps"> & { readonly view?: Valuation };

/** Checks are numbered within their owner and kind, so that moving a line changes no id. */
export function namedChecks(
  kind: Subject["kind"],
  owner: string,
  checks: readonly Check[],
): { id: string; theorem: string; check: Check }[] {
  const counts = new Map<string, number>();
  return checks.map((check) => {
    const number = (counts.get(check.kind) ?? 0) + 1;
    counts.set(check.kind, number);
    if (kind === "termination")
      return { id: `termination/${owner}/call${number}`, theorem: `termination of ${owner}`, check };
    return {
      id: `assertion/${owner}/${check.kind}${number}`,
      theorem: `${check.kind === "assert" ? "asserts" : "checks"} of ${owner}`,
      check,
    };
  });
}

export function claimOfCheck({ formula }: Check): Pick<Claim, "variables" | "body"> {
  return formula.op === "forall" ? { variables: formula.bound, body: formula.body } : { variables: [], body: formula };
}

/** A step, up to a check that fails in it. `read` gives the action's terms over the query's symbols. */
export function upToCheck(before: Scene, move: Move, check: Check, read = (term: Term): Term => term): Scene {
  const of = { ...move.of, ...check.soFar, guards: move.of.guards.slice(0, check.guardsBefore) };
  const reached = [...of.updates].map(([symbol, value]) => [symbol, { ...value, body: read(value.body) }] as const);
  // The model's own statements do not see history, which is still as it was.
  const interrupted = new Map([...(before.states.at(-1) ?? []), ...reached]);
  return before.states.length === 0
    ? { ...before, start: of, states: [interrupted] }
    : { ...before, steps: [...before.steps, [{ ...move, of }]], interrupted };
}

/** That the values which a step computes before this check exist. */
export function definedBefore({ checks }: Action, check: Check): Term {
  return definedness(checks.slice(0, checks.indexOf(check)));
}

function obligationsOf(
  system: System,
  { name, ...owner }: Owner,
  checks: readonly Check[],
  around: (check: Check) => Surroundings,
): Obligation[] {
  return namedChecks(owner.kind, name, checks).flatMap(({ id, theorem, check }) => {
    const { location, description } = check;
    const { hypotheses, scene, gaps, view = new Map() } = around(check);
    const claim = claimOfCheck(check);
    const context = stating({ system, setting: { kind: "any state" }, hypotheses, scene }, claim, view);
    const subject = { ...owner, id, theorem, location, description, gaps };
    return prove(context, subject, { ...claim, body: replaceSymbols(claim.body, view) });
  });
}

type Assumed = Hypothesis & Pick<Axiom, "presupposes">;

/** An assumption says what its formula does only where its checks hold, so it cannot vouch for them. */
function whereMeaningful({ presupposes, ...assumed }: Assumed): Hypothesis {
  return { ...assumed, formula: build.implies(build.and(presupposes.map(({ formula }) => formula)), assumed.formula) };
}

function gapOfAssumptions(assumed: readonly Assumed[], check: Check): readonly Gap[] {
  const others = assumed.filter(({ presupposes }) => presupposes.length > 0 && !presupposes.includes(check));
  return gapUnless(
    others.map(({ formula }) => formula),
    "it may follow from an assumption whose own side conditions are not proved",
  );
}

/** A recursion's checks know only the sort of what it returns to itself. */
function gapOfRecursion(definition: Term | undefined, check: Check): readonly Gap[] {
  if (!definition || !symbolsOf(check.formula).has(definition.symbol)) return EXACT;
  const [claim, parameters] = [claimOfCheck(check), build.keyVariables(definition.symbol)];
  const real = new Map([[definition.symbol, { parameters, body: build.call(definition, parameters) }]]);
  return gapUnless(
    [build.not(replaceSymbols(substitute(claim.body, claim.variables, arbitraryValues(claim)), real))],
    "it depends on what the function returns, and a check inside it knows only the type of that",
  );
}

export function timelessChecks(system: System): Obligation[] {
  const { axioms, constants, recursions } = system.model;
  const assumed = system.axioms.map((axiom, index) => ({ ...axiom, presupposes: axioms[index].presupposes }));
  const hypotheses = assumed.map(whereMeaningful);
  const around = (definition?: Term) => (check: Check) => ({
    hypotheses,
    scene: system.scene,
    gaps: [...gapOfAssumptions(assumed, check), ...gapOfRecursion(definition, check)],
  });
  return [
    ...[...axioms, ...constants].flatMap(({ name, checks }) =>
      obligationsOf(system, { kind: "assertion", name }, checks, around()),
    ),
    ...recursions.flatMap(({ name, checks, definition }) =>
      obligationsOf(system, { kind: "assertion", name }, checks, around(definition)),
    ),
    ...recursions.flatMap(({ name, decreases, definition }) =>
      obligationsOf(system, { kind: "termination", name, property: name }, decreases, around(definition)),
    ),
  ];
}

/** Of all but lemmas, which are about any state. */
export function propertyChecks({ properties, refinements, scenarios, liveness }: Model): PropertyChecks[] {
  const plain = { readsNext: false, premises: [], gapsOf: () => EXACT };
  return [
    ...properties.flatMap(({ name, kind, checks }) =>
      kind === "lemma" ? [] : [{ ...plain, name, checks, readsNext: kind === "step" }],
    ),
    ...[...refinements, ...scenarios].map(({ name, checks }) => ({ ...plain, name, checks })),
    ...liveness.map(({ name, checks, assumptions }) => {
      const assumed = assumptions.flatMap((one) => (one.kind === "premise" ? [{ ...one, name: "premise" }] : []));
      const gapsOf = (check: Check): readonly Gap[] => gapOfAssumptions(assumed, check);
      return { ...plain, name, checks, premises: assumed.map(whereMeaningful), gapsOf };
    }),
  ];
}

export function sideConditions(system: System): SideConditions {
  const { model, axioms, invariants, scene } = system;
  const reachable = [...system.lemmas, ...axioms, ...invariants];
  const within = (
    { action, guards, move }: Transition,
    known: readonly Hypothesis[],
    states: Valuation[],
  ): Obligation[] =>
    obligationsOf(system, { kind: "assertion", name: action.name, action: action.name }, action.checks, (check) => ({
      hypotheses: [...known, ...guards.slice(0, check.guardsBefore)],
      scene: upToCheck({ states, steps: [], focus: action.guards.slice(0, check.guardsBefore) }, move, check),
      gaps: unlessUndefined([definedBefore(action, check)]),
    }));
  const inSteps = [
    ...within(system.init, axioms, []),
    ...system.transitions.flatMap((step) => within(step, reachable, [system.current])),
  ];
  const isAssert = (obligation: Obligation): boolean => obligation.theorem.startsWith("asserts");
  const ofProperty = (name: string, checks: readonly Check[], around: (check: Check) => Surroundings): Obligation[] =>
    obligationsOf(system, { kind: "assertion", name, property: name }, checks, around);
  return {
    timeless: timelessChecks(system),
    ofSteps: inSteps.filter((obligation) => !isAssert(obligation)),
    asserts: inSteps.filter(isAssert),
    ofProperties: [
      ...model.properties.flatMap(({ name, kind, checks }) =>
        kind === "lemma" ? ofProperty(name, checks, () => ({ hypotheses: axioms, scene, gaps: EXACT })) : [],
      ),
      ...propertyChecks(model).flatMap(({ name, checks, readsNext, premises, gapsOf }) => {
        const hypotheses = [...reachable, ...premises];
        if (!readsNext) return ofProperty(name, checks, (check) => ({ hypotheses, scene, gaps: gapsOf(check) }));
        return [...system.transitions, system.stutter].flatMap((step) => {
          const around = {
            hypotheses: [...hypotheses, ...step.guards],
            scene: step.scene,
            gaps: step.gaps,
            view: step.both,
          };
          return ofProperty(name, checks, () => around).map((one) => ({ ...one, id: `${one.id}/${step.action.name}` }));
        });
      }),
    ],
  };
}
