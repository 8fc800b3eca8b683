/** What the simulator watches for in a model, and the replay that every run of it must pass before it is believed. */
import * as build from "../../logic/build.js";
import { isStackOverflow } from "../../logic/diagnostic.js";
import { Evaluator } from "../../logic/evaluate.js";
import type { Action, Model } from "../../logic/model.js";
import { EXACT, type Obligation } from "../../logic/obligation.js";
import { relevanceIn } from "../../logic/parts.js";
import type { Structure, Table } from "../../logic/structure.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { claimOfCheck, namedChecks } from "../../obligations/assertions.js";
import { searchesAt, watchedIn } from "../../obligations/bounded.js";
import type { System } from "../../obligations/system.js";
import { definedness } from "../../obligations/undefined.js";
import { Run } from "../../obligations/unroll.js";
import type { Problem, Target, Trace } from "../../simulate/problem.js";
import { holdsIn, structureOf } from "./replay.js";

/** A claim that a run can violate. */
export interface Watch extends Pick<Obligation, "theorem" | "property" | "action" | "location"> {
  /** As `Search.target` has it. */
  readonly name: string;
}

export interface Violation {
  readonly watch: Watch;
  /** That no run of just these actions violates the claim. */
  readonly obligation: Obligation;
  readonly steps: number;
  /** It refutes the obligation. Missing if the evaluator could not confirm that. */
  readonly structure?: Structure;
}

const LONGEST_REPLAY = 300;

type Aim = Target & { readonly watch: Watch };

/** The action without the steps that use a value which does not exist. */
function whereDefined(action: Action): Action {
  return { ...action, guards: [...action.guards, definedness(action.checks)] };
}

export function problemOf(model: Model, targets: readonly Target[]): Problem {
  const { sorts, shapes, fixed, state, axioms, constants } = model;
  return {
    ...{ sorts, fixed, state, targets },
    relevance: new Map([...relevanceIn(state, shapes)].filter(([, { body }]) => body !== build.TRUE)),
    axioms: [...axioms.map(({ formula }) => formula), ...constants.map(({ checks }) => definedness(checks))],
    init: whereDefined(model.init),
    actions: model.actions.map(whereDefined),
  };
}

function aimsOfProperties({ model, transitions, stutter }: System): Aim[] {
  return watchedIn(model).flatMap(({ target: name, theorem, property, location, variables, body, ...rest }): Aim[] => {
    const aim = { name, variables, watch: { name, theorem, property, location } };
    const known = [...rest.premises.map(({ formula }) => formula), ...rest.gaps.flatMap(({ closedBy }) => closedBy)];
    const condition = build.and([...known, build.not(body)]);
    if (!rest.readsNext) return [{ ...aim, condition }];
    const unchanged = stutter.across(condition);
    return [
      { ...aim, condition: unchanged },
      ...transitions.flatMap(({ action, across }) =>
        across(condition) === unchanged ? [] : [{ ...aim, condition: across(condition), step: whereDefined(action) }],
      ),
    ];
  });
}

function aimsOfChecks({ init, actions }: Model): Aim[] {
  return [init, ...actions].flatMap((action) =>
    namedChecks("assertion", action.name, action.checks).map(({ id: name, theorem, check }, index): Aim => {
      const { variables, body } = claimOfCheck(check);
      const guards = [...action.guards.slice(0, check.guardsBefore), definedness(action.checks.slice(0, index))];
      return {
        ...{ name, variables, condition: build.not(body), step: { ...action, guards }, isInitial: action === init },
        watch: { name, theorem, action: action.name, location: check.location },
      };
    }),
  );
}

export class Watcher {
  readonly problem: Problem;
  readonly watches: readonly Watch[];
  private readonly aims: readonly Aim[];

  constructor(
    private readonly system: System,
    isWanted: (watch: Watch) => boolean,
  ) {
    const { model } = system;
    this.aims = [...aimsOfProperties(system), ...aimsOfChecks(model)].filter(({ watch }) => isWanted(watch));
    this.watches = [...new Set(this.aims.map(({ watch }) => watch))];
    this.problem = problemOf(model, this.aims);
  }

  replay(trace: Trace): Violation {
    const [{ watch }, steps] = [this.aims[trace.target], trace.steps.length];
    try {
      if (steps <= LONGEST_REPLAY) return this.evaluated(trace);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
    }
    return { watch, steps, obligation: this.undecided(watch, steps) };
  }

  /** Stands for a claim in a report, where there is no query to ask. */
  undecided({ name, ...watch }: Watch, steps: number): Obligation {
    const query = { hypotheses: [], goal: build.FALSE };
    return {
      ...watch,
      id: `bounded/${steps}/${name}`,
      kind: "bounded",
      query,
      wants: "proof",
      gaps: EXACT,
      scene: this.system.scene,
    };
  }

  /** Writes the run out as a bounded search would, and has the evaluator check every hypothesis and the claim. */
  private evaluated(trace: Trace): Violation {
    const { system } = this;
    const { watch, step, isInitial, variables } = this.aims[trace.target];
    const runs = [Run.fromInitialState(system)];
    for (const { action } of trace.steps)
      runs.push(runs[runs.length - 1].extended(false, new Map([[action, build.TRUE]])));
    const searches = searchesAt(system, isInitial ? runs.slice(0, 1) : runs, watch.name);
    // A step property is asked of the last step, and then of a stutter after it.
    const { obligation } = searches[step ? 0 : searches.length - 1];
    const given = variables.map(({ name }, index): [LogicSymbol, Table] => [
      obligation.scene.variables?.get(name)?.symbol as LogicSymbol,
      { entries: [], otherwise: trace.values[index] },
    ]);
    const structure = structureOf(trace, obligation.scene, given);
    const isConfirmed = holdsIn(new Evaluator(structure), obligation);
    return { watch, obligation, steps: trace.steps.length, structure: isConfirmed ? structure : undefined };
  }
}
