import * as build from "../../logic/build.js";
import type { Location } from "../../logic/diagnostic.js";
import type { Assumption, Liveness } from "../../logic/model.js";
import { EXACT, type Gap, type Obligation, type Scene } from "../../logic/obligation.js";
import type { StepSet } from "../../logic/proof.js";
import type { Hypothesis } from "../../logic/query.js";
import { type LogicSymbol, NameSupply } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import type { System, Transition } from "../system.js";

export interface Part {
  readonly name: string;
  readonly description: string;
  readonly location: Location;
}

/** The runs that meet a liveness property's assumptions, and the obligations collected about them. */
export class Runs {
  readonly obligations: Obligation[] = [];
  /** The constants that stand for arbitrary values at this point of the proof. */
  readonly scope: LogicSymbol[];
  private readonly names = new NameSupply();
  private readonly premises: Hypothesis[];
  /** What holds in every state of these runs. */
  private readonly always: Hypothesis[];

  constructor(
    readonly system: System,
    readonly property: Liveness,
  ) {
    this.scope = [...property.parameters];
    const premises = this.assumed("premise").map(({ formula, location }) => ({ name: "premise", formula, location }));
    this.premises = [...system.axioms, ...premises];
    this.always = [...(property.proof ? [] : system.lemmas), ...system.invariants];
    // "Eventually" is proved by contradiction: only a run that never gets there matters.
    if (!property.from)
      this.learn({ name: "not there yet", formula: build.not(property.to), location: property.location });
  }

  assumed<Kind extends Assumption["kind"]>(kind: Kind): (Assumption & { kind: Kind })[] {
    return this.property.assumptions.filter(
      (assumption): assumption is Assumption & { kind: Kind } => assumption.kind === kind,
    );
  }

  learn(fact: Hypothesis): void {
    this.always.push(fact);
  }

  /** A name for one use of a rule. */
  name(rule: string): string {
    return this.names.take(rule);
  }

  /** That the transition, at its arguments, is not one that is assumed never to happen. */
  allowed({ action }: Transition): Term {
    return build.and(
      this.assumed("never").map(({ variables, steps }) =>
        build.forall(variables, build.not(within(steps, action.name))),
      ),
    );
  }

  inInitialState(part: Part, goal: Term): void {
    const { init } = this.system;
    const known = this.always.map((fact) => ({ ...fact, formula: init.after(fact.formula) }));
    this.add(part, [...known, ...init.guards], init.after(goal), init.outcome, { gaps: init.gaps });
  }

  inEveryState(part: Part, goal: Term, gaps: readonly Gap[] = EXACT): void {
    this.add(part, this.always, goal, this.system.scene, { gaps });
  }

  /** `goal` reads the state before, and the next one through the transition. */
  inEveryStep(part: Part, goal: (transition: Transition) => Term): void {
    for (const transition of this.system.transitions) {
      const allowed = { name: "not ruled out", formula: this.allowed(transition), location: this.property.location };
      const hypotheses = [...this.always, ...transition.afterwards(this.always), ...transition.guards, allowed];
      const formula = goal(transition);
      if (formula !== build.TRUE)
        this.add(part, hypotheses, formula, transition.scene, {
          action: transition.action.name,
          gaps: transition.gaps,
        });
    }
  }

  private add(
    { name, ...part }: Part,
    known: readonly Hypothesis[],
    goal: Term,
    scene: Scene,
    more: Pick<Obligation, "action" | "gaps">,
  ): void {
    const property = this.property.name;
    this.obligations.push({
      ...part,
      ...more,
      id: ["liveness", property, name, ...(more.action ? [more.action] : [])].join("/"),
      kind: "liveness",
      property,
      step: name,
      theorem: property,
      query: { hypotheses: [...this.premises, ...known].filter(({ formula }) => formula !== build.TRUE), goal },
      wants: "proof",
      scene: { ...scene, variables: new Map(this.scope.map((constant) => [constant.name, build.apply(constant)])) },
    });
  }
}

export function within(steps: StepSet, action: string): Term {
  return steps.get(action) ?? build.FALSE;
}
