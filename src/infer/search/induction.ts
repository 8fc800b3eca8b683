/** Asks the questions of induction that the goals depend on, and only those: on small sizes first, and last on all. */
import * as build from "../../logic/build.js";
import type { Action } from "../../logic/model.js";
import { memoize, symbolsOf } from "../../logic/term.js";
import type { Problem } from "../../simulate/problem.js";
import type { Answer, Question } from "../induction/question.js";
import { exclusionOf } from "../candidates/formulas.js";
import { allFacts } from "../candidates/pattern.js";
import { Candidate, type Goal, type Ledger, type Reach, REACHES } from "./ledger.js";
import type { World } from "./world.js";

const CONFLICTS = { glance: 1_000, thorough: 5_000 };

const FINITE = ["tiny", "small", "large"] as const;

type Claim = Candidate | Goal;

export interface Failure {
  readonly claim: Claim;
  readonly action?: Action;
  readonly answer: Exclude<Answer<Candidate>, { kind: "no" }>;
}

/** Proofs use the user's own invariants where they can, and then cheap ones. */
export const byMerit = (a: Candidate, b: Candidate): number =>
  Number(b.given !== undefined) - Number(a.given !== undefined) || a.cost - b.cost;

export class Induction {
  private readonly problem: Problem;

  constructor(
    private readonly world: World,
    private readonly tick?: () => void,
  ) {
    this.problem = world.task.problem;
  }

  /** Takes over what the user's own proof has settled, which may need its steps. */
  presume({ goals, candidates }: Ledger): void {
    const { init, actions } = this.problem;
    const partsOf = (names: readonly string[]): Candidate[] =>
      candidates.filter(({ given }) => given && names.includes(given.name));
    for (const { claim, action, used } of this.world.task.proved) {
      const step = [init, ...actions].find(({ name }) => name === action);
      const claims = step ? partsOf([claim]) : goals.filter(({ target }) => target.name === claim);
      for (const { proofs } of claims) proofs.all.set(step, partsOf(step ? [claim, ...used] : used));
    }
  }

  /** Whether others imply it on small sizes. */
  follows(candidate: Candidate, others: readonly Candidate[]): boolean {
    const { variables, parts } = exclusionOf(this.world.tables.vocabulary, candidate.pattern);
    const target = { name: "", variables, condition: build.and(parts) };
    return this.world.small.ask({ target, hypotheses: others }, CONFLICTS.glance).kind === "no";
  }

  /** As `prove`, but the solver gets only short tries. */
  proveQuickly(claim: Candidate, hypotheses: readonly Candidate[]): Failure | Candidate[] {
    const likely = this.upTo("small", [claim], hypotheses);
    if (!Array.isArray(likely)) return likely;
    const proof = this.check([claim], likely, "all", (question) => this.quickly(question));
    return Array.isArray(proof) ? proof : { ...proof, answer: { kind: "unknown", used: [] } };
  }

  /** The candidates from which the claims follow on these sizes, or else the first question that fails. */
  upTo(last: Exclude<Reach, "all">, claims: readonly Claim[], hypotheses: readonly Candidate[]): Failure | Candidate[] {
    let used: Failure | Candidate[] = [];
    for (const reach of FINITE.slice(0, FINITE.indexOf(last) + 1))
      if (Array.isArray(used))
        used = this.check(claims, hypotheses, reach, (question) => this.onSizes(reach, question));
    return used;
  }

  /** The same for all sizes. The solver is given few candidates, since each that it does not need slows it. */
  prove(claims: readonly Claim[], hypotheses: readonly Candidate[]): Failure | Candidate[] {
    const many = this.upTo("large", claims, hypotheses);
    if (!Array.isArray(many)) return many;
    const few = this.fewest(claims, many, (rest) => this.upTo("large", claims, rest));
    const proof = this.check(claims, hypotheses, "all", (question, core) => this.forAllSizes(question, core, few));
    if (!Array.isArray(proof) || proof.every((one) => few.includes(one))) return proof;
    return this.fewest(claims, proof, (rest) => {
      const tiny = this.upTo("tiny", claims, rest);
      return Array.isArray(tiny) ? this.check(claims, rest, "all", (question) => this.quickly(question)) : tiny;
    });
  }

  /** The dearest are dropped first, and with each whatever it alone kept inductive. */
  private fewest(
    claims: readonly Claim[],
    proof: readonly Candidate[],
    attempt: (rest: readonly Candidate[]) => Failure | Candidate[],
  ): Candidate[] {
    let kept = proof.toSorted((a, b) => a.cost - b.cost);
    const needed = new Set(claims);
    for (const spare of kept.toReversed()) {
      if (spare.given?.isConjunct || !kept.includes(spare) || needed.has(spare)) continue;
      for (let rest = kept.filter((other) => other !== spare); ;) {
        const result = attempt(rest);
        if (Array.isArray(result)) kept = kept.filter((one) => result.includes(one));
        else if (needed.has(result.claim)) needed.add(spare);
        if (Array.isArray(result) || needed.has(result.claim)) break;
        rest = rest.filter((other) => other !== result.claim);
      }
    }
    return kept;
  }

  private onSizes(reach: Exclude<Reach, "all">, question: Question<Candidate>): Answer<Candidate> {
    const answer = this.world[reach].ask(
      reach === "tiny" ? { ...question, likely: undefined } : question,
      CONFLICTS.glance,
    );
    // A larger reach has the last word.
    return answer.kind === "unknown" ? { kind: "no", used: answer.used } : answer;
  }

  private quickly(question: Question<Candidate>): Answer<Candidate> {
    const small = this.world.small.ask({ ...question, likely: undefined }, CONFLICTS.glance / 4);
    return small.kind === "yes" ? small : this.world.prover.ask({ ...question, likely: question.hypotheses }, "proof");
  }

  /** The solver is slow to refute, most of all among hypotheses that it does not need, so it is asked for that last. */
  private forAllSizes(
    question: Question<Candidate>,
    core: readonly Candidate[],
    proof: readonly Candidate[],
  ): Answer<Candidate> {
    const { large, prover } = this.world;
    const within = (some: readonly Candidate[]): Question<Candidate> => ({
      ...question,
      likely: question.hypotheses.filter((one) => some.includes(one)),
    });
    const first = prover.ask(within(core), "proof");
    if (first.kind === "no") return first;
    const finite = large.ask(within(core), CONFLICTS.thorough);
    if (finite.kind === "yes") return finite;
    const second = prover.ask(within([...finite.used, ...proof]), "proof");
    return second.kind === "no" ? second : prover.ask(within([...core, ...finite.used]), "verdict");
  }

  private check(
    claims: readonly Claim[],
    hypotheses: readonly Candidate[],
    reach: Reach,
    ask: (question: Question<Candidate>, core: readonly Candidate[]) => Answer<Candidate>,
  ): Failure | Candidate[] {
    const allowed = new Set(hypotheses);
    const isUsable = (proof?: readonly Candidate[]): boolean => proof?.every((used) => allowed.has(used)) ?? false;
    const enough = REACHES.slice(REACHES.indexOf(reach)).toReversed();
    const needed = new Set(claims);
    const used = (): Candidate[] => [...needed].filter((claim) => claim instanceof Candidate);
    for (const claim of needed)
      for (const action of claim instanceof Candidate ? this.touching(claim) : [undefined]) {
        let proof = enough.map((one) => claim.proofs[one].get(action)).find(isUsable);
        if (!proof) {
          const answer = ask(this.questionOf(claim, action, hypotheses, used()), claim.proofs.large.get(action) ?? []);
          this.tick?.();
          if (answer.kind !== "no") return { claim, action, answer };
          claim.proofs[reach].set(action, (proof = answer.used));
        }
        for (const hypothesis of proof) needed.add(hypothesis);
      }
    return used();
  }

  private questionOf(
    claim: Claim,
    action: Action | undefined,
    hypotheses: readonly Candidate[],
    likely: readonly Candidate[],
  ): Question<Candidate> {
    if (!(claim instanceof Candidate)) return { target: claim.target, hypotheses, likely };
    const assumed = (all: readonly Candidate[]): Candidate[] =>
      action === this.problem.init ? [] : [...new Set([claim, ...all])];
    return { candidate: claim, action: action as Action, hypotheses: assumed(hypotheses), likely: assumed(likely) };
  }

  /** The initialisation, and the actions that write what it reads. */
  private readonly touching = memoize(({ pattern }: Candidate): Action[] => {
    const { init, actions } = this.problem;
    const read = allFacts(pattern).flatMap(({ atom }) => [
      ...symbolsOf(this.world.tables.vocabulary.atoms[atom].formula),
    ]);
    return [init, ...actions.filter(({ updates }) => read.some((symbol) => updates.has(symbol)))];
  });
}
