/** What a proof may cite, and in which states the cited fact then holds. */
import * as build from "../logic/build.js";
import { type Location, refuse } from "../logic/diagnostic.js";
import type { Model, Property } from "../logic/model.js";
import type { Proof, ProofStep } from "../logic/proof.js";
import { replaceSymbols } from "../logic/rewrite.js";
import type { LogicSymbol } from "../logic/symbol.js";
import { symbolsOf, type Term } from "../logic/term.js";
import { closure, type System, type Transition } from "./system.js";

export interface Cited {
  readonly name: string;
  readonly source: string;
  readonly variables: readonly Term[];
  readonly body: Term;
  readonly functions?: readonly LogicSymbol[];
}

/** Where a proof stands. */
export type Setting =
  | { readonly kind: "any state" | "initial state" | "reachable state" }
  /** `established`: the next state is known to be reachable too, as the invariants are not what is being proved. */
  | { readonly kind: "step"; readonly transition: Transition; readonly established: boolean };

export function cite(system: System, setting: Setting, name: string, location: Location): Cited[] {
  const axiom = system.model.axioms.find((candidate) => candidate.name === name)?.formula;
  if (axiom)
    return [
      {
        name,
        source: name,
        variables: axiom.op === "forall" ? axiom.bound : [],
        body: axiom.op === "forall" ? axiom.body : axiom,
      },
    ];
  const property = system.model.properties.find((candidate) => candidate.name === name);
  const { variables, body } = property ?? { variables: [], body: carriedOver(system.model, name, location) };
  const as = (label: string, formula: Term): Cited => ({
    name: label,
    source: name,
    variables,
    body: formula,
    functions: property?.functions,
  });
  if (property?.kind === "step") {
    if (setting.kind !== "step")
      refuse(`The step property ${name} can be cited only in a proof about a step.`, location);
    return [as(name, setting.transition.across(body))];
  }
  if (property?.kind !== "lemma" && (setting.kind === "any state" || setting.kind === "initial state")) {
    refuse(
      `${name} is known only of reachable states, so a proof about ${setting.kind === "any state" ? "every" : "the initial"} state cannot cite it.`,
      location,
      `Make it a premise of the claim: implies(forall(${name}), …).`,
    );
  }
  if (setting.kind === "initial state") return [as(name, system.init.after(body))];
  if (setting.kind !== "step" || !(property?.kind === "lemma" || setting.established)) return [as(name, body)];
  const after = setting.transition.after(body);
  return after === body ? [as(name, body)] : [as(name, body), as(`${name}, after`, after)];
}

/** Those that a refinement carries over: no mapping gives the history. */
export function safetyProperties({ properties, history }: Model): Property[] {
  return properties.filter(
    ({ kind, body }) => kind === "safety" && !history.some((symbol) => symbolsOf(body).has(symbol)),
  );
}

function carriedOver(model: Model, name: string, location: Location): Term {
  const refinement = model.refinements.find((candidate) => candidate.name === name);
  if (!refinement) refuse(`${name} is not a fact of this model that a proof can cite.`, location);
  return replaceSymbols(build.and(safetyProperties(refinement.abstract).map(closure)), refinement.mapping);
}

function citationsIn(proof: Proof | undefined): (ProofStep & { kind: "cite" })[] {
  return (proof?.steps ?? []).flatMap((step) => {
    if (step.kind === "cite") return [step];
    if (step.kind === "cases") return step.cases.flatMap((branch) => citationsIn(branch.proof));
    return "claim" in step ? citationsIn(step.claim.proof) : [];
  });
}

/** Invariants may rest on each other, by induction on the run. Nothing else may rest on itself. */
export function refuseCycles({ model, conjuncts }: System): void {
  const proofs = [...model.proofs, ...model.refinements.map(({ name, proof }) => ({ property: name, proof }))];
  const finished = new Set(conjuncts.map((conjunct) => conjunct.name));
  const visit = (name: string, path: readonly string[]): void => {
    if (finished.has(name)) return;
    for (const step of proofs.filter(({ property }) => property === name).flatMap(({ proof }) => citationsIn(proof))) {
      const trail = [...path, name];
      if (trail.includes(step.name)) {
        const cycle = [...trail.slice(trail.indexOf(step.name)), step.name].join(" → ");
        refuse(
          `These proofs cite each other in a cycle: ${cycle}.`,
          step.location,
          "Prove one of them without the others, or by induction.",
        );
      }
      visit(step.name, trail);
    }
    finished.add(name);
  };
  for (const { property } of proofs) visit(property, []);
}
