/** One SAT solver, which holds the axioms and one step, and is given candidates as it comes to need them. */
import { product, upTo } from "../../logic/structure.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { symbolsOf, type Term } from "../../logic/term.js";
import type { Tables } from "../matching/batch.js";
import { ALWAYS, type Wire } from "../finite/circuit.js";
import { Encoding } from "../finite/encoding.js";
import type { Frame, Slot } from "../finite/frame.js";
import type { Lit } from "../../sat/sat.js";
import { partsOf, variablesOf } from "../candidates/pattern.js";
import type { Answer, Assumable, Question } from "./question.js";
import type { View } from "./view.js";

const FEW_INSTANCES = 32;
const MOST_CANDIDATES_PER_MODEL = 3;
const CONFLICTS_WHILE_STEERING = 150;
const WORK_PER_SAT_STEP = 3;

/** A condition on some of a pattern's variables. It reads their present values. */
interface Factor {
  readonly variables: readonly number[];
  readonly lit: () => Lit;
}

export class Stage {
  readonly encoding: Encoding;
  private readonly frame: Frame;
  private readonly loaded = new Map<Assumable, Lit>();
  private readonly matches = new Map<Assumable, Lit>();
  private readonly constrained = new Set<LogicSymbol>();
  /** For each domain whose elements are alike: how many of its first ones the step's arguments may have taken. */
  private readonly taken = new Map<number, number>();
  /** Few elements, and then few facts. */
  private readonly simplicity: readonly Lit[];
  private scratch?: Int32Array;
  private charged = 0;

  constructor(
    private readonly tables: Tables,
    private readonly now: View,
    axioms: readonly Term[],
    alike: readonly number[],
  ) {
    const frame = (this.frame = now.grounder.frame);
    const encoding = (this.encoding = new Encoding(frame.circuit));
    for (const domain of alike) this.taken.set(domain, 0);
    for (const clause of frame.clausesOfSizes()) encoding.clause(clause);
    for (const symbol of frame.space.symbols) this.constrain(symbol);
    for (const axiom of axioms) encoding.require(this.wireOf(axiom));
    const sizes = upTo(Math.max(...frame.limits)).flatMap((at) => frame.presence.flatMap((wires) => wires[at] ?? []));
    const facts = frame.slots.filter(({ cell }) => cell.symbol.role === "state" && cell.symbol.result.kind === "bool");
    this.simplicity = [...sizes, ...facts.map(({ options }) => options.get(1) as Wire)].map(
      (wire) => encoding.lit(wire) ^ 1,
    );
  }

  /** In the state before the step. */
  wireOf(formula: Term): Wire {
    for (const symbol of symbolsOf(formula))
      if (symbol.role !== "padding" && symbol.role !== "self") this.constrain(symbol);
    return this.now.grounder.truth(formula);
  }

  constrain(symbol: LogicSymbol): void {
    if (this.constrained.has(symbol)) return;
    this.constrained.add(symbol);
    for (const clause of this.frame.clausesOf(symbol)) this.encoding.clause(clause);
  }

  /** Elements that are alike can be renamed so that the arguments are the first. */
  breakSymmetry(args: readonly LogicSymbol[]): void {
    for (const symbol of args) {
      const { id } = this.frame.space.domainOf(symbol.result);
      const before = this.taken.get(id);
      if (before === undefined || symbol.parameters.length > 0) continue;
      this.taken.set(id, before + 1);
      for (const { options } of this.frame.slotsOf(symbol).values())
        for (const wire of [...options.values()].slice(before + 1)) this.encoding.clause([wire ^ 1]);
    }
  }

  /** A literal by which the pattern matches in `view`. */
  matching(candidate: Assumable, view: View): Lit {
    const { encoding, frame } = this;
    const known = this.matches.get(candidate);
    if (known !== undefined) return known;
    const lit = encoding.sat.fresh();
    const { variables } = candidate.pattern;
    const choices = variables.map((domain, variable) => {
      const earlier = variables.slice(0, variable).filter((other) => other === domain).length;
      const room = frame.presence[domain].slice(0, (this.taken.get(domain) ?? Infinity) + earlier + 1);
      const lits = room.map(() => encoding.sat.fresh());
      encoding.sat.add([lit ^ 1, ...lits]);
      room.forEach((isPresent, at) => encoding.clause([isPresent], [lits[at] ^ 1]));
      return lits;
    });
    const positions = variables.map(() => 0);
    for (const part of partsOf(candidate.pattern)) {
      const own = variablesOf(part);
      for (const tuple of product(own.map((variable) => upTo(choices[variable].length)))) {
        own.forEach((variable, at) => (positions[variable] = tuple[at]));
        encoding.clause(
          [view.wire(part, positions)],
          [lit ^ 1, ...own.map((variable, at) => choices[variable][tuple[at]] ^ 1)],
        );
      }
    }
    this.matches.set(candidate, lit);
    return lit;
  }

  /** Looks for a simple state in which `wanted` is true. `outcome` is the state after the step. */
  find<H extends Assumable>(
    wanted: Lit,
    { hypotheses, likely }: Question<H>,
    conflicts: number,
    outcome?: readonly Slot[],
  ): Answer<H> {
    const { encoding, loaded, tables } = this;
    const active = new Set((likely ?? hypotheses).filter((one) => loaded.has(one)));
    const inOrder = likely ? [...new Set([...likely, ...hypotheses])] : hypotheses;
    // Steering finds small states that a free search misses, but is slow to find that there is none.
    for (let [steers, maySteer] = [likely !== undefined, true]; ;) {
      const lits = [...active].map((one) => loaded.get(one) as Lit);
      const answer = steers
        ? this.solve([wanted, ...lits], CONFLICTS_WHILE_STEERING, this.simplicity)
        : this.solve([wanted, ...lits], conflicts);
      if (answer === "unknown" && steers) {
        steers = maySteer = false;
        continue;
      }
      if (answer !== "sat") {
        const used = [...active].filter((_, at) => encoding.sat.core.includes(lits[at]));
        return { kind: answer === "unsat" ? "no" : answer, used };
      }
      const state = this.frame.stateIn(encoding.isTrue);
      const batch = tables.batchOf([state], this.scratch);
      this.scratch = batch.words;
      let left = likely ? 1 : MOST_CANDIDATES_PER_MODEL;
      const room = left;
      for (const hypothesis of inOrder) {
        if (active.has(hypothesis) || hypothesis.join.first(batch) === 0) continue;
        if (!loaded.has(hypothesis)) loaded.set(hypothesis, this.load(hypothesis));
        active.add(hypothesis);
        if (--left === 0) break;
      }
      if (left < room) continue;
      if (steers || !maySteer)
        return {
          kind: "yes",
          counterexample: { before: state, after: outcome && this.frame.stateIn(encoding.isTrue, outcome) },
        };
      steers = true;
    }
  }

  solve(assumptions: readonly Lit[], conflicts: number, preferred?: readonly Lit[]): "sat" | "unsat" | "unknown" {
    const { sat } = this.encoding;
    const answer = sat.solve({ assumptions, preferred, conflicts });
    this.tables.work += WORK_PER_SAT_STEP * (sat.work - this.charged);
    this.charged = sat.work;
    return answer;
  }

  /** A literal by which the pattern matches nowhere. Variables that few parts share are summed out first, which keeps it small. */
  private load({ pattern }: Assumable): Lit {
    const { encoding, frame, now } = this;
    const { sat } = encoding;
    const lit = sat.fresh();
    const positions = pattern.variables.map(() => 0);
    const limitOf = (variable: number): number => frame.limits[pattern.variables[variable]];
    const countOf = (variables: readonly number[]): number => variables.reduce((all, one) => all * limitOf(one), 1);
    const scopeOf = (some: readonly Factor[]): number[] => [...new Set(some.flatMap(({ variables }) => variables))];
    const forbid = (some: readonly Factor[], unless?: () => Lit): void => {
      const scope = scopeOf(some);
      const visit = (depth: number, clause: readonly Lit[]): void => {
        if (depth === scope.length) return sat.add(unless ? [...clause, unless()] : clause);
        for (let at = 0; at < limitOf(scope[depth]); at++) {
          positions[scope[depth]] = at;
          const lits = due[depth + 1].map((factor) => factor.lit() ^ 1);
          if (!lits.includes(always)) visit(depth + 1, [...clause, ...lits]);
        }
      };
      const always = encoding.lit(ALWAYS);
      const lastOf = ({ variables }: Factor): number => Math.max(-1, ...variables.map((one) => scope.indexOf(one)));
      const due = upTo(scope.length + 1).map((depth) => some.filter((factor) => lastOf(factor) === depth - 1));
      visit(0, [lit ^ 1, ...due[0].map((factor) => factor.lit() ^ 1)]);
      this.tables.work += 150 * countOf(scope);
    };
    let factors: Factor[] = [
      ...partsOf(pattern).map((part) => ({
        variables: variablesOf(part),
        lit: () => encoding.lit(now.wire(part, positions)),
      })),
      ...pattern.variables.map((domain, one) => ({
        variables: [one],
        lit: () => encoding.lit(frame.presence[domain][positions[one]]),
      })),
    ];
    for (;;) {
      const all = scopeOf(factors);
      const [group] = all
        .map((variable) => scopeOf(factors.filter(({ variables }) => variables.includes(variable))))
        .sort((a, b) => countOf(a) - countOf(b));
      if (!group || group.length === all.length || countOf(all) <= FEW_INSTANCES) break;
      const inner = factors.filter(({ variables }) => variables.every((one) => group.includes(one)));
      factors = factors.filter((factor) => !inner.includes(factor));
      const shared = scopeOf(factors).filter((one) => group.includes(one));
      const lits = upTo(countOf(shared)).map(() => sat.fresh());
      const summed = {
        variables: shared,
        lit: () => lits[shared.reduce((index, one) => index * limitOf(one) + positions[one], 0)],
      };
      forbid(inner, summed.lit);
      factors.push(summed);
    }
    forbid(factors);
    return lit;
  }
}
