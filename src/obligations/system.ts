import * as build from "../logic/build.js";
import type { Action, Claim, Model, Property } from "../logic/model.js";
import { type Gap, type Move, type Scene, STUTTER } from "../logic/obligation.js";
import { relevanceIn } from "../logic/parts.js";
import type { Hypothesis } from "../logic/query.js";
import { applyLambda, symbolReplacer, type Valuation } from "../logic/rewrite.js";
import { withRole } from "../logic/symbol.js";
import { memoize, type Term } from "../logic/term.js";
import { definedness, unlessUndefined } from "./undefined.js";

export const closure: (claim: Pick<Claim, "variables" | "body">) => Term = memoize(
  ({ variables, body }: Pick<Claim, "variables" | "body">) => build.forall(variables, body),
);

export const hypothesisOf: (property: Property) => Hypothesis = memoize((property: Property) => ({
  name: property.name,
  formula: closure(property),
  location: property.location,
  source: property.name,
}));

/** A state under the names by which `after` reads it. */
export function asNext(state: Valuation): Valuation {
  return new Map([...state].map(([symbol, value]) => [withRole(symbol, "next"), value]));
}

export const asSpare = (hypothesis: Hypothesis): Hypothesis => ({ ...hypothesis, isSpare: true });

/** An action, ready to carry formulas across. */
export class Transition {
  readonly guards: readonly Hypothesis[];
  /** A formula about one state, said of the state after the step. */
  readonly after: (formula: Term) => Term;
  /** A formula about two states, said of this step. */
  readonly across: (formula: Term) => Term;
  readonly next: Valuation;
  readonly move: Move;
  /** The view of a formula about two states. */
  readonly both: Valuation;
  /** Those of any query that takes this step. */
  readonly gaps: readonly Gap[];

  constructor(
    readonly action: Action,
    private readonly current: Valuation,
    private readonly model: Model,
  ) {
    const { name, location, guards, updates, checks } = action;
    this.guards = guards.map((formula, index) => ({ name: `guard ${index + 1} of ${name}`, formula, location }));
    this.next = new Map([...current, ...updates]);
    this.after = symbolReplacer(updates);
    this.both = asNext(this.next);
    this.across = symbolReplacer(this.both);
    this.move = { of: action, taken: build.TRUE, copies: new Map() };
    this.gaps = unlessUndefined([definedness(checks)]);
  }

  /** The hypotheses about the next state, without those that the step leaves as they are. */
  afterwards(hypotheses: readonly Hypothesis[]): Hypothesis[] {
    return hypotheses.flatMap((hypothesis) => {
      const formula = this.after(hypothesis.formula);
      return formula === hypothesis.formula ? [] : [{ ...hypothesis, name: `${hypothesis.name}, after`, formula }];
    });
  }

  /** That the step changes the model's own state: neither padding nor history counts. */
  get changes(): Term {
    const { state, shapes, history } = this.model;
    const relevance = relevanceIn(state, shapes);
    return build.or(
      [...this.action.updates].flatMap(([symbol, { parameters, body }]) => {
        const [where, differs] = [relevance.get(symbol), build.not(build.eq(body, build.apply(symbol, parameters)))];
        return history.includes(symbol)
          ? []
          : [build.exists(parameters, where ? build.and([applyLambda(where, parameters), differs]) : differs)];
      }),
    );
  }

  get scene(): Scene {
    return { states: [this.current, this.next], steps: [[this.move]], focus: this.action.guards };
  }

  /** For an initialisation, whose state before means nothing. */
  get outcome(): Scene {
    return { start: this.action, states: [this.next], steps: [], focus: this.action.guards };
  }
}

/** A model as the proof rules see it. */
export class System {
  readonly axioms: readonly Hypothesis[];
  /** The conjuncts of the inductive invariant. */
  readonly conjuncts: readonly Property[];
  readonly invariants: readonly Hypothesis[];
  readonly lemmas: readonly Hypothesis[];
  readonly current: Valuation;
  readonly init: Transition;
  readonly transitions: readonly Transition[];
  readonly stutter: Transition;
  readonly scene: Scene;

  constructor(readonly model: Model) {
    const { properties } = model;
    this.axioms = model.axioms.map(({ name, formula, location }) => ({ name, formula, location, source: name }));
    const declared = properties.filter((property) => property.layer !== undefined);
    this.conjuncts = declared.length > 0 ? declared : properties.filter((property) => property.kind === "safety");
    this.invariants = this.conjuncts.map(hypothesisOf);
    this.lemmas = properties
      .filter(({ kind, standalone }) => kind === "lemma" && !standalone)
      .map(hypothesisOf)
      .map(asSpare);
    this.current = new Map(model.state.map((symbol) => [symbol, build.lambdaOf(symbol)]));
    this.init = new Transition(model.init, this.current, model);
    this.transitions = model.actions.map((action) => new Transition(action, this.current, model));
    const nothing = { parameters: [], choices: [], guards: [], updates: new Map(), checks: [] };
    this.stutter = new Transition({ name: STUTTER, location: model.location, ...nothing }, this.current, model);
    this.scene = { states: [this.current], steps: [], focus: [] };
  }
}
