/** A claim and its structured proof, as obligations: one for each step, and one that the steps give the claim. */
import * as build from "../logic/build.js";
import { type Location, refuse } from "../logic/diagnostic.js";
import type { Obligation, Scene } from "../logic/obligation.js";
import type { Proof, ProofStep, Subclaim } from "../logic/proof.js";
import type { Hypothesis } from "../logic/query.js";
import { instantiate, replaceSymbols, substitute, type Valuation } from "../logic/rewrite.js";
import { baseSort, type Sort } from "../logic/sort.js";
import { logicSymbol } from "../logic/symbol.js";
import type { Lambda, Term } from "../logic/term.js";
import { cite, type Cited, type Setting } from "./citations.js";
import { inductionHypothesis, type InductionMove } from "./induction.js";
import { closure, type System } from "./system.js";

export type Subject = Omit<Obligation, "query" | "wants" | "scene">;
type Statement = Pick<Subclaim, "variables" | "body">;

export interface Context {
  readonly system: System;
  readonly setting: Setting;
  readonly hypotheses: readonly Hypothesis[];
  readonly scene: Scene;
  /** The steps proved so far that can be recalled here. */
  readonly proved?: ReadonlyMap<string, Statement>;
}

/** The constants at which a claim with no proof is asked. */
export function arbitraryValues({ variables }: Statement): Term[] {
  return variables.map(({ name, sort }) => build.apply(logicSymbol("local", `for ${name}`, [], sort)));
}

/** The context, with the claim as it was written, so that a countermodel can say which part of it is false. */
export function stating(context: Context, { variables, body }: Statement, view: Valuation = new Map()): Context {
  return { ...context, scene: { ...context.scene, claim: { variables, body, view } } };
}

/** `claim` is over the query's symbols already. With no proof it is a single obligation. */
export function prove(context: Context, subject: Subject, claim: Statement, proof?: Proof): Obligation[] {
  const values = proof?.parameters.map((constant) => build.apply(constant)) ?? arbitraryValues(claim);
  const variables = new Map(context.scene.variables);
  claim.variables.forEach(({ name }, index) => variables.set(name, values[index]));
  const goal = substitute(claim.body, claim.variables, values);
  const scene = { ...context.scene, variables };
  return new Derivation({ ...context, scene }, subject, goal).follow(proof);
}

function fit(values: readonly Term[], sorts: readonly Sort[]): boolean {
  return values.every((value, index) => index < sorts.length && baseSort(value.sort) === baseSort(sorts[index]));
}

/** The claim at the given values, if they lie in the sorts of its variables. */
export function instance({ variables, body }: Statement, args: readonly Term[], location: Location): Term {
  const sorts = variables.map((variable) => variable.sort);
  if (!fit(args, sorts)) refuse("These values do not fit the variables of the claim.", location);
  const rest = build.forall(variables.slice(args.length), body);
  return build.implies(build.sortConditions(args, sorts), substitute(rest, variables.slice(0, args.length), args));
}

/** A lemma about arrays, at these contents if they lie in their sorts. */
export function withFunctions(
  { variables, body, functions = [] }: Cited,
  values: readonly Lambda[] | undefined,
): Statement {
  if (!values || functions.length === 0) return { variables, body };
  const fits = values.map((value, index) =>
    build.forall(value.parameters, build.sortCondition(value.body, functions[index].result)),
  );
  const valuation = new Map(functions.map((symbol, index) => [symbol, values[index]]));
  return { variables, body: build.implies(build.and(fits), replaceSymbols(body, valuation)) };
}

class Derivation {
  private readonly obligations: Obligation[] = [];
  private readonly proved: Map<string, Statement>;
  private hypotheses: readonly Hypothesis[];
  private scene: Scene;
  private goal: Term;
  /** The goal before a witness under an `if`, for the witnesses of the other branches. */
  private existential?: Term;
  private hasInduction = false;
  private hasWitness = false;
  private omitted?: Location;

  constructor(
    private readonly context: Context,
    private readonly subject: Subject,
    private readonly claim: Term,
  ) {
    this.proved = new Map(context.proved);
    this.hypotheses = context.hypotheses;
    this.scene = context.scene;
    this.goal = claim;
  }

  follow(proof: Proof | undefined): Obligation[] {
    while (proof && this.goal.op === "implies") {
      this.assume("premise", this.goal.args[0], this.subject.location);
      this.scene = { ...this.scene, focus: [...this.scene.focus, this.goal.args[0]] };
      this.goal = this.goal.args[1];
    }
    for (const step of proof?.steps ?? []) this.take(step, proof as Proof);
    const last: Obligation = {
      ...this.subject,
      ...(this.hasWitness && { description: "the claim holds at the witness given" }),
      ...(this.omitted && { omitted: true, location: this.omitted }),
      query: { hypotheses: this.hypotheses, goal: this.goal },
      wants: "proof",
      scene: this.scene,
    };
    return [...this.obligations, last];
  }

  /** A proof's formulas read the state that its setting is about. */
  private get valuation(): Valuation {
    const { setting, system } = this.context;
    if (setting.kind === "step") return setting.transition.both;
    return setting.kind === "initial state" ? system.init.next : new Map();
  }

  private view(term: Term): Term {
    return replaceSymbols(term, this.valuation);
  }

  private assume(name: string, formula: Term, location: Location, source?: string): void {
    if (formula !== build.TRUE) this.hypotheses = [...this.hypotheses, { name, formula, location, source }];
  }

  private take(step: ProofStep, proof: Proof): void {
    const when = this.view(step.when);
    const gain = (name: string, formula: Term, source?: string): void =>
      this.assume(name, build.implies(when, formula), step.location, source);
    const at = (claim: Statement, args: readonly Term[] = []): Term =>
      instance(
        claim,
        args.map((arg) => this.view(arg)),
        step.location,
      );
    switch (step.kind) {
      case "cite":
        for (const cited of cite(this.context.system, this.context.setting, step.name, step.location)) {
          const contents = step.functions?.map((value) => ({ ...value, body: this.view(value.body) }));
          gain(cited.name, at(withFunctions(cited, contents), step.args), cited.source);
        }
        return;
      case "recall":
        return gain(
          step.step,
          at(this.proved.get(step.step) ?? refuse("That step is not in scope here.", step.location), step.args),
        );
      case "check":
        this.subproof(step, step.claim, when, { kind: "assertion", description: step.description });
        return;
      case "have": {
        const claim = this.subproof(step, step.claim, when);
        this.proved.set(step.claim.name, { ...claim, body: build.implies(when, claim.body) });
        return gain(step.claim.name, closure(claim));
      }
      case "pick": {
        const { name, variables, body } = step.claim;
        this.subproof(step, { ...step.claim, variables: [], body: build.exists(variables, body) }, when);
        const chosen = step.chosen.map((symbol) => build.apply(symbol));
        const shown = chosen.map((value) => [value.symbol.name.replace(" picked", ""), value] as const);
        this.scene = { ...this.scene, variables: new Map([...(this.scene.variables ?? []), ...shown]) };
        return gain(name, substitute(this.view(body), variables, chosen));
      }
      case "cases":
        return gain(step.name, this.split(step, when));
      case "witness":
        return this.supply(step.values, when, step.location);
      case "omitted":
        this.omitted = step.location;
        return;
      default:
        return gain("induction hypothesis", this.induct(step, proof));
    }
  }

  private inner(location: Location, name: string, condition: Term): [Context, Subject] {
    const hypotheses =
      condition === build.TRUE ? this.hypotheses : [...this.hypotheses, { name: "case", formula: condition, location }];
    const { id, step } = this.subject;
    return [
      { ...this.context, hypotheses, scene: this.scene, proved: this.proved },
      { ...this.subject, id: `${id}/${name}`, step: step ? `${step}/${name}` : name, location, description: undefined },
    ];
  }

  private subproof(
    { location }: ProofStep,
    claim: Subclaim,
    when: Term,
    differences: Partial<Subject> = {},
  ): Statement {
    const [context, subject] = this.inner(location, claim.name, when);
    const viewed = { variables: claim.variables, body: this.view(claim.body) };
    const arbitrary = claim.variables.map(({ name, sort }) =>
      logicSymbol("local", `${claim.name} for ${name}`, [], sort),
    );
    const proof = claim.proof ?? { location, parameters: arbitrary, steps: [] };
    this.obligations.push(
      ...prove(stating(context, claim, this.valuation), { ...subject, ...differences }, viewed, proof),
    );
    return viewed;
  }

  /** Returns the goal, which the cases together establish. */
  private split({ name, cases, location }: ProofStep & { kind: "cases" }, when: Term): Term {
    const body = build.or(cases.map((branch) => branch.condition));
    const [context, subject] = this.inner(location, name, when);
    const exhaustive = { ...subject, description: "the cases cover every possibility" };
    this.obligations.push(
      ...prove(stating(context, { variables: [], body }, this.valuation), exhaustive, {
        variables: [],
        body: this.view(body),
      }),
    );
    cases.forEach(({ condition, proof }, index) => {
      const branch = this.inner(proof.location, `${name}.${index + 1}`, build.and([when, this.view(condition)]));
      this.obligations.push(...prove(...branch, { variables: [], body: this.goal }, proof));
    });
    return this.goal;
  }

  /** Replaces the goal, where `when` holds, by one that implies it. */
  private supply(values: readonly Term[], when: Term, location: Location): void {
    const wanted = this.existential ?? this.goal;
    const sorts = wanted.bound.map((variable) => variable.sort);
    if (wanted.op !== "exists" || values.length !== sorts.length || !fit(values, sorts)) {
      refuse("The goal here is not an `exists` whose variables these values fit.", location);
    }
    const args = values.map((value) => this.view(value));
    this.goal = build.ite(when, build.and([build.sortConditions(args, sorts), instantiate(wanted, args)]), this.goal);
    this.hasWitness = true;
    this.existential = when === build.TRUE ? undefined : wanted;
  }

  private induct(step: InductionMove & ProofStep, { parameters }: Proof): Term {
    if (!parameters.includes(step.on)) {
      refuse("Induction is on a parameter of the claim that this very proof proves.", step.location);
    }
    // Each hypothesis holds for all values of the other's parameter, so two of them could justify each other.
    if (this.hasInduction)
      refuse("A proof has at most one induction.", step.location, "State the inner one with have(…).");
    this.hasInduction = true;
    return inductionHypothesis(step, parameters, this.claim);
  }
}
