/** The rules for properties of all reachable states and steps. Lemmas are offered wherever no proof picks its own. */
import { refuse } from "../logic/diagnostic.js";
import type { AttachedProof, Property } from "../logic/model.js";
import { EXACT, type Obligation } from "../logic/obligation.js";
import type { Proof } from "../logic/proof.js";
import type { Hypothesis } from "../logic/query.js";
import { substitute } from "../logic/rewrite.js";
import { memoize } from "../logic/term.js";
import { arbitraryValues, type Context, prove, stating, type Subject } from "./structured.js";
import { asSpare, closure, hypothesisOf, type System, type Transition } from "./system.js";

function proofOf(system: System, property: Property, ...scopes: AttachedProof["scope"][]): Proof | undefined {
  const own = system.model.proofs.filter((attached) => attached.property === property.name);
  const key = (scope: AttachedProof["scope"]): string =>
    scope.kind === "action" ? `action ${scope.action}` : scope.kind;
  return scopes.map((scope) => own.find((attached) => key(attached.scope) === key(scope))).find(Boolean)?.proof;
}

/** Each rule here is exact. A lemma that is left out is no gap: it holds in every state. */
function subjectOf(kind: Subject["kind"], { name, location }: Property, step?: Transition): Subject {
  const action = kind === "consecution" ? step?.action.name : undefined;
  return {
    id: [kind, ...(action ? [action] : []), name].join("/"),
    kind,
    action,
    property: name,
    theorem: name,
    location,
    gaps: step?.gaps ?? EXACT,
  };
}

/** Each invariant holds in every initial state. */
export function initiation(system: System): Obligation[] {
  const { init, axioms, lemmas } = system;
  const given = [...axioms, ...init.guards];
  const offered = [...given, ...lemmas.map((lemma) => ({ ...lemma, formula: init.after(lemma.formula) }))];
  return system.conjuncts.flatMap((invariant) => {
    const proof = proofOf(system, invariant, { kind: "initiation" });
    const hypotheses = proof ? given : offered;
    const context: Context = { system, setting: { kind: "initial state" }, hypotheses, scene: init.outcome };
    return prove(
      stating(context, invariant, init.next),
      subjectOf("initiation", invariant, init),
      { ...invariant, body: init.after(invariant.body) },
      proof,
    );
  });
}

/** What a step may assume: the invariants up to a layer before it, and those of earlier layers after it too. */
function stepContexts(system: System, transition: Transition, layer?: number): (hasProof: boolean) => Context {
  const layerOf = (invariant: Property): number => invariant.layer ?? 0;
  const before = system.conjuncts.filter((invariant) => layerOf(invariant) <= (layer ?? Infinity));
  const earlier = before.filter((invariant) => layerOf(invariant) < (layer ?? -Infinity)).map(hypothesisOf);
  const given = [
    ...system.axioms,
    ...before.map(hypothesisOf),
    ...transition.afterwards(earlier).map(asSpare),
    ...transition.guards,
  ];
  const offered = [...system.lemmas, ...transition.afterwards(system.lemmas), ...given];
  const setting = { kind: "step", transition, established: false } as const;
  const { scene } = transition;
  return (hasProof) => ({ system, setting, hypotheses: hasProof ? given : offered, scene });
}

/** The instance that nearly every proof needs. Giving it saves the solver a round. */
const atSameValues = memoize((invariant: Property): Hypothesis[] => {
  const formula = substitute(invariant.body, invariant.variables, arbitraryValues(invariant));
  return invariant.variables.length === 0
    ? []
    : [{ ...hypothesisOf(invariant), name: `${invariant.name}, at the same values`, formula }];
});

/** Each action preserves each invariant, given all of its layer and of earlier ones. */
export function consecution(system: System): Obligation[] {
  return system.transitions.flatMap((transition) => {
    const action = transition.action.name;
    const layers = new Set(system.conjuncts.map((invariant) => invariant.layer ?? 0));
    const contexts = new Map([...layers].map((layer) => [layer, stepContexts(system, transition, layer)]));
    return system.conjuncts.flatMap((invariant) => {
      const proof = proofOf(system, invariant, { kind: "action", action });
      const contextOf = contexts.get(invariant.layer ?? 0) as (hasProof: boolean) => Context;
      const context = stating(contextOf(proof !== undefined), invariant, transition.next);
      const body = transition.after(invariant.body);
      const subject = subjectOf("consecution", invariant, transition);
      if (proof) return prove(context, subject, { ...invariant, body }, proof);
      // An invariant that the action leaves alone is its own hypothesis, which needs no solver.
      if (body === invariant.body) return prove(context, subject, { variables: [], body: closure(invariant) });
      return prove({ ...context, hypotheses: [...context.hypotheses, ...atSameValues(invariant)] }, subject, {
        ...invariant,
        body,
      });
    });
  });
}

/** Each step property holds of every step from a state that meets the invariants, stuttering included. */
export function stepProperties(system: System): Obligation[] {
  const properties = system.model.properties.filter((property) => property.kind === "step");
  return properties.flatMap((property) =>
    [...system.transitions, system.stutter].flatMap((transition) => {
      const action = transition.action.name;
      const proof = proofOf(system, property, { kind: "action", action }, { kind: "all" });
      const claim = { ...property, body: transition.across(property.body) };
      return prove(
        stating(stepContexts(system, transition)(proof !== undefined), property, transition.both),
        subjectOf("consecution", property, transition),
        claim,
        proof,
      );
    }),
  );
}

/** The invariants imply each safety property. */
export function safety(system: System): Obligation[] {
  const properties = system.model.properties.filter((property) => property.kind === "safety");
  return properties.flatMap((property) => {
    const proof = proofOf(system, property, { kind: "all" });
    const isConjunct = system.conjuncts.includes(property);
    if (proof && isConjunct) {
      refuse(
        `${property.name} serves as an invariant, so it has no implication to prove.`,
        proof.location,
        `Write proof(${property.name}, "init", …) or proof(${property.name}, anAction, …).`,
      );
    }
    const hypotheses = [...(proof || isConjunct ? [] : system.lemmas), ...system.axioms, ...system.invariants];
    const context: Context = { system, setting: { kind: "reachable state" }, hypotheses, scene: system.scene };
    return prove(
      stating(context, property),
      subjectOf("safety", property),
      isConjunct ? { variables: [], body: closure(property) } : property,
      proof,
    );
  });
}

/** Each lemma holds in every state, from the axioms and what its proof cites. */
export function lemmas(system: System): Obligation[] {
  const context: Context = { system, setting: { kind: "any state" }, hypotheses: system.axioms, scene: system.scene };
  return system.model.properties
    .filter((property) => property.kind === "lemma")
    .flatMap((lemma) =>
      prove(stating(context, lemma), subjectOf("lemma", lemma), lemma, proofOf(system, lemma, { kind: "all" })),
    );
}

/** A proof that no rule would read must not pass for checked. */
export function refuseStrayProofs(system: System): void {
  for (const { property: name, scope, proof } of system.model.proofs) {
    const property = system.model.properties.find((candidate) => candidate.name === name) as Property;
    const isConjunct = system.conjuncts.includes(property);
    const fits = {
      all: property.kind !== "invariant",
      initiation: isConjunct,
      action: isConjunct || property.kind === "step",
    };
    if (!fits[scope.kind]) {
      const hint = isConjunct
        ? `Write proof(${name}, "init", …) or proof(${name}, anAction, …).`
        : `Write proof(${name}, (…) => { … }).`;
      refuse(`${name} has no obligation of this kind.`, proof.location, hint);
    }
  }
}
