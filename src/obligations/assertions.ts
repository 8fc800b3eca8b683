/** Each `assert`, flow into a narrower sort and divisor is right where it stands, and each recursion ends. */
import type { Check } from "../logic/model.js";
import type { Obligation, Scene } from "../logic/obligation.js";
import type { Hypothesis } from "../logic/query.js";
import { contains, type Term } from "../logic/term.js";
import { prove, type Subject } from "./structured.js";
import type { System, Transition } from "./system.js";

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

type Owner = Pick<Subject, "kind" | "action" | "property"> & { readonly name: string };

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

function obligationsOf(
  system: System,
  { name, ...owner }: Owner,
  checks: readonly Check[],
  hypotheses: (check: Check) => readonly Hypothesis[],
  scene: Scene = system.scene,
): Obligation[] {
  return namedChecks(owner.kind, name, checks).flatMap(({ id, theorem, check }) => {
    const { location, description, formula } = check;
    const claim =
      formula.op === "forall" ? { variables: formula.bound, body: formula.body } : { variables: [], body: formula };
    const context = { system, setting: { kind: "any state" }, hypotheses: hypotheses(check), scene } as const;
    return prove(context, { ...owner, id, theorem, location, description }, claim);
  });
}

/** Its value at a zero divisor, or without termination, could make an axiom vouch for its own side conditions. */
function isPartial(term: Term): boolean {
  return term.op === "call" || ((term.op === "div" || term.op === "rem") && term.args[1].op !== "literal");
}

export function sideConditions(system: System): SideConditions {
  const { model, axioms, invariants } = system;
  const total = axioms.filter((axiom) => !contains(axiom.formula, isPartial));
  const reachable = [...system.lemmas, ...axioms, ...invariants];
  const within = (transition: Transition, known: readonly Hypothesis[], scene: Scene): Obligation[] => {
    const { name, checks } = transition.action;
    const upTo = (check: Check): Hypothesis[] => [...known, ...transition.guards.slice(0, check.guardsBefore)];
    return obligationsOf(system, { kind: "assertion", name, action: name }, checks, upTo, scene);
  };
  const inSteps = [
    ...within(system.init, axioms, { states: [], steps: [], focus: [] }),
    ...system.transitions.flatMap((step) => within(step, reachable, { ...step.scene, states: [system.current] })),
  ];
  const isAssert = (obligation: Obligation): boolean => obligation.theorem.startsWith("asserts");
  const ofProperty = (
    name: string,
    checks: readonly Check[],
    known: readonly Hypothesis[],
    scene?: Scene,
  ): Obligation[] => obligationsOf(system, { kind: "assertion", name, property: name }, checks, () => known, scene);
  return {
    timeless: [
      ...[...model.axioms, ...model.constants, ...model.recursions].flatMap(({ name, checks }) =>
        obligationsOf(system, { kind: "assertion", name }, checks, () => total),
      ),
      ...model.recursions.flatMap(({ name, decreases }) =>
        obligationsOf(system, { kind: "termination", name, property: name }, decreases, () => total),
      ),
    ],
    ofSteps: inSteps.filter((obligation) => !isAssert(obligation)),
    asserts: inSteps.filter(isAssert),
    ofProperties: [
      ...model.properties.flatMap(({ name, kind, checks }) => {
        if (kind !== "step") return ofProperty(name, checks, kind === "lemma" ? axioms : reachable);
        return [...system.transitions, system.stutter].flatMap(({ action, across, guards, scene }) => {
          const stated = checks.map((check) => ({ ...check, formula: across(check.formula) }));
          return ofProperty(name, stated, [...reachable, ...guards], scene).map((one) => ({
            ...one,
            id: `${one.id}/${action.name}`,
          }));
        });
      }),
      ...[...model.refinements, ...model.scenarios].flatMap(({ name, checks }) => ofProperty(name, checks, reachable)),
      ...model.liveness.flatMap(({ name, checks, assumptions }) => {
        const premises = assumptions.flatMap((one) =>
          one.kind === "premise" && !contains(one.formula, isPartial) ? [{ ...one, name: "premise" }] : [],
        );
        return ofProperty(name, checks, [...reachable, ...premises]);
      }),
    ],
  };
}
