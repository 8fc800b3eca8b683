/** Searches the runs of a given length for a violation. No invariant and no lemma is assumed. */
import * as build from "../logic/build.js";
import { Evaluator } from "../logic/evaluate.js";
import type { Claim, Model, Property, Refinement } from "../logic/model.js";
import { EXACT, type Gap, type Obligation, type Scene, type Stated, STUTTER } from "../logic/obligation.js";
import type { Hypothesis } from "../logic/query.js";
import { replaceSymbols, type Valuation } from "../logic/rewrite.js";
import type { Structure } from "../logic/structure.js";
import { memoize, type Term } from "../logic/term.js";
import {
  claimOfCheck,
  definedBefore,
  namedChecks,
  type PropertyChecks,
  propertyChecks,
  upToCheck,
} from "./assertions.js";
import { safetyProperties } from "./citations.js";
import { prove, stating, type Subject } from "./structured.js";
import { asNext, type System } from "./system.js";
import { gapOfConstants, unlessUndefined } from "./undefined.js";
import { Run } from "./unroll.js";

export interface Search {
  /** The name of the property, or the id of the assertion's own obligation. */
  readonly target: string;
  readonly obligation: Obligation;
  readonly run: Run;
}

/** Something that must hold in each state of a run, or of each of its steps. */
interface Watched extends Pick<Claim, "variables" | "body" | "location"> {
  readonly target: string;
  readonly theorem: string;
  readonly property: string;
  readonly readsNext: boolean;
  /** Set for a check. */
  readonly description?: string;
  readonly premises: readonly Hypothesis[];
  readonly gaps: readonly Gap[];
}

function watchedChecks({ name, checks, gapsOf, ...rest }: PropertyChecks): Watched[] {
  return namedChecks("assertion", name, checks).map(({ id, theorem, check }) => ({
    ...{ ...rest, ...claimOfCheck(check), location: check.location, description: check.description },
    ...{ target: id, theorem, property: name, gaps: gapsOf(check) },
  }));
}

function watchedProperty({ name, kind, location, variables, body }: Property): Watched {
  const subject = { target: name, theorem: name, property: name, location };
  return { ...subject, variables, body, readsNext: kind === "step", premises: [], gaps: EXACT };
}

/** The abstract model's safety properties and their checks, as a refinement carries them over. */
function watchedThrough({ name: refinement, abstract, mapping }: Refinement): Watched[] {
  return safetyProperties(abstract).flatMap((property) => {
    const name = `${refinement}.${property.name}`;
    const checks = watchedChecks({
      name,
      checks: property.checks,
      readsNext: false,
      premises: [],
      gapsOf: () => EXACT,
    });
    return [watchedProperty({ ...property, name }), ...checks].map((watched) => ({
      ...watched,
      theorem: name,
      body: replaceSymbols(watched.body, mapping),
    }));
  });
}

export const watchedIn: (model: Model) => Watched[] = memoize((model: Model): Watched[] => [
  ...model.properties.filter(({ kind }) => kind !== "lemma").map(watchedProperty),
  ...model.refinements.flatMap(watchedThrough),
  ...propertyChecks(model).flatMap(watchedChecks),
]);

/** The `target` of each search, at any depth. */
export function searchTargets(model: Model): string[] {
  const ofSteps = [model.init, ...model.actions].flatMap(({ name, checks }) => namedChecks("assertion", name, checks));
  return [...watchedIn(model).map(({ target }) => target), ...ofSteps.map(({ id }) => id)];
}

function search(
  system: System,
  run: Run,
  target: string,
  subject: Subject,
  { variables, body, view }: Stated,
  scene: Scene,
): Search {
  const context = { system, setting: { kind: "any state" }, hypotheses: run.hypotheses, scene } as const;
  const claim = { variables, body: replaceSymbols(body, view) };
  return { target, run, obligation: prove(stating(context, { variables, body }, view), subject, claim)[0] };
}

function searchesOfProperties(system: System, run: Run, only?: string): Search[] {
  const steps = run.steps.length;
  const gaps = [...gapOfConstants(system.model), ...run.gaps];
  const stutter = { ...run.scene, states: [...run.states, run.last], steps: [...run.steps, [system.stutter.move]] };
  return watchedIn(system.model).flatMap(({ target, theorem, property, location, readsNext, premises, ...watched }) => {
    if (only !== undefined && target !== only) return [];
    const assuming = premises.reduce((soFar, { name, formula }) => soFar.assuming(name, formula), run);
    const subject = { kind: "bounded", property, theorem, location, gaps: [...watched.gaps, ...gaps] } as const;
    const description = watched.description ?? `no violation after exactly ${steps} step${steps === 1 ? "" : "s"}`;
    const from = (before: Valuation, scene: Scene, suffix = ""): Search => {
      const about = { ...subject, id: `bounded/${steps}/${target}${suffix}`, description };
      return search(
        system,
        assuming,
        target,
        about,
        { ...watched, view: new Map([...before, ...asNext(run.last)]) },
        scene,
      );
    };
    if (!readsNext) return [from(run.last, run.scene)];
    if (steps === 0) return [from(run.last, stutter)];
    return [from(run.states[steps - 1], run.scene), from(run.last, stutter, `/${STUTTER}`)];
  });
}

/** Of the checks in the initialisation, or in the step that follows `before`. */
function searchesOfSteps(system: System, before: Run | undefined, only?: string): Search[] {
  const run = before ?? Run.fromAnyState(system);
  const steps = before ? before.steps.length + 1 : 0;
  const initial = { ...system.init.move, read: (formula: Term) => formula };
  return (before?.nextOccurrences(system.model.actions, false) ?? [initial]).flatMap(({ of, copies, read }) =>
    namedChecks("assertion", of.name, of.checks).flatMap(({ id, theorem, check }) => {
      if (only !== undefined && id !== only) return [];
      const { location, description, guardsBefore } = check;
      const reached = run.assuming("the guards so far", read(build.and(of.guards.slice(0, guardsBefore))));
      const gaps = [...gapOfConstants(system.model), ...run.gaps, ...unlessUndefined([read(definedBefore(of, check))])];
      const subject = {
        id: `bounded/${steps}/${id}`,
        kind: "bounded",
        action: of.name,
        theorem,
        location,
        description,
        gaps,
      } as const;
      const scene = upToCheck(
        before?.scene ?? { states: [], steps: [], focus: [] },
        { of, copies, taken: build.TRUE },
        check,
        read,
      );
      const view = new Map([...(before?.last ?? []), ...copies]);
      return search(system, reached, id, subject, { ...claimOfCheck(check), view }, scene);
    }),
  );
}

/** `runs[n]` has `n` steps. Each search is for a violation at the end of the last, in its last step, or in a stutter then. */
export function searchesAt(system: System, runs: readonly Run[], only?: string): Search[] {
  return [
    ...searchesOfProperties(system, runs[runs.length - 1], only),
    ...searchesOfSteps(system, runs[runs.length - 2], only),
  ];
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
