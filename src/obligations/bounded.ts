/** Searches the runs of a given length for a violation. No invariant and no lemma is assumed. */
import * as build from "../logic/build.js";
import { Evaluator } from "../logic/evaluate.js";
import type { Property } from "../logic/model.js";
import type { Obligation, Scene } from "../logic/obligation.js";
import { replaceSymbols, type Valuation } from "../logic/rewrite.js";
import type { Structure } from "../logic/structure.js";
import { withRole } from "../logic/symbol.js";
import type { Term } from "../logic/term.js";
import { namedChecks } from "./assertions.js";
import { prove, type Subject } from "./structured.js";
import type { System } from "./system.js";
import { Run } from "./unroll.js";

export interface Search {
  /** The name of the property, or the id of the assertion's own obligation. */
  readonly target: string;
  readonly obligation: Obligation;
  readonly run: Run;
}

function searchedProperties({ model }: System): Property[] {
  return model.properties.filter(({ kind }) => kind !== "lemma");
}

function search(
  system: System,
  run: Run,
  target: string,
  subject: Subject,
  formula: Pick<Property, "variables" | "body">,
  scene: Scene = run.scene,
): Search {
  const context = { system, setting: { kind: "any state" }, hypotheses: run.hypotheses, scene } as const;
  return { target, run, obligation: prove(context, subject, formula)[0] };
}

/** `runs[n]` has `n` steps. Each search is for a violation at the end of the last, or in its last step. */
export function searchesAt(system: System, runs: readonly Run[]): Search[] {
  const steps = runs.length - 1;
  const [run, shorter] = [runs[steps], runs[steps - 1]];
  const description = `no violation after exactly ${steps} step${steps === 1 ? "" : "s"}`;
  const next = new Map([...run.states[steps]].map(([symbol, value]) => [withRole(symbol, "next"), value]));
  const ofProperties = searchedProperties(system).flatMap(({ name, kind, location, variables, body }) => {
    // With no step taken, a step property is asked of a stutter.
    const claim =
      kind === "step"
        ? replaceSymbols(body, new Map([...((shorter ?? run).states.at(-1) as Valuation), ...next]))
        : run.now(body);
    const subject = {
      id: `bounded/${steps}/${name}`,
      kind: "bounded",
      property: name,
      theorem: name,
      location,
      description,
    } as const;
    return [search(system, run, name, subject, { variables, body: claim })];
  });

  const initial = { of: system.model.init, read: (formula: Term) => formula };
  const attempts = shorter ? shorter.nextOccurrences(system.model.actions, false) : [undefined];
  const ofChecks = attempts.flatMap((occurrence) => {
    const { of, read } = occurrence ?? initial;
    const before = shorter ?? Run.fromAnyState(system);
    const scene = occurrence
      ? { ...before.scene, steps: [...before.steps, [{ ...occurrence, taken: build.TRUE }]] }
      : { states: [], steps: [], focus: [] };
    return namedChecks("assertion", of.name, of.checks).map(({ id, theorem, check }) => {
      const reached = before.assuming("the guards so far", read(build.and(of.guards.slice(0, check.guardsBefore))));
      const subject = {
        id: `bounded/${steps}/${id}`,
        kind: "bounded",
        action: of.name,
        theorem,
        location: check.location,
        description: check.description,
      } as const;
      return search(system, reached, id, subject, { variables: [], body: read(check.formula) }, scene);
    });
  });
  return [...ofProperties, ...ofChecks];
}

/**
 * Takes the run's steps one by one, from the actions as the model states them, and confirms that each is possible and
 * leads to the state that the search saw. False only if the evaluator finds otherwise.
 */
export function replays(system: System, run: Run, structure: Structure): boolean {
  const evaluator = new Evaluator(structure);
  let state = system.init.next;
  return run.steps.every((occurrences, index) => {
    const step = occurrences.find(({ taken }) => evaluator.value(taken));
    if (!step) return true;
    const before = new Map([...state, ...step.copies]);
    const updates = [...step.of.updates].map(
      ([symbol, value]) => [symbol, { ...value, body: replaceSymbols(value.body, before) }] as const,
    );
    state = new Map([...state, ...updates]);
    const agreement = system.model.state.map((symbol) => {
      const keys = build.keyVariables(symbol);
      const [replayed, seen] = [state, run.states[index + 1]].map((valuation) =>
        replaceSymbols(build.apply(symbol, keys), valuation),
      );
      return build.forall(keys, build.eq(replayed, seen));
    });
    return [...step.of.guards.map((guard) => replaceSymbols(guard, before)), ...agreement].every(
      (formula) => evaluator.value(formula) !== false,
    );
  });
}
