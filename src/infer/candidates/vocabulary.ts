/** The atoms of one model, numbered. The numbers depend on the task alone, so patterns can go from thread to thread. */
import * as build from "../../logic/build.js";
import { instantiate, mapChildren, rebuild, substitute } from "../../logic/rewrite.js";
import { INT, NAT, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { symbolsOf, type Term } from "../../logic/term.js";
import { conjunctsOf, disjunctsOf } from "../../simulate/compile/junctions.js";
import { isInteger, type Space } from "../finite/space.js";
import type { Given, Task } from "../task.js";
import { Alternations } from "./alternation.js";
import { COSTS, type Proposal, Proposer } from "./atoms.js";
import { type Threshold, thresholdIn, thresholdsOf } from "./conditions.js";
import { type Absence, type Fact, keyOf, type Pattern, patternOf, SOME, WITNESS } from "./pattern.js";

/** For an atom that is not a symbol at its keys. */
const MOST_PARAMETERS = 4;
const MOST_PARAMETERS_OF_GIVEN = 6;

export interface Atom {
  readonly id: number;
  readonly parameters: readonly Term[];
  readonly domains: readonly number[];
  readonly formula: Term;
  alone: number;
  inWitness: number;
  anchors: boolean;
  isProjected: boolean;
  /** An absence that follows from it, over its parameters. Unlike the atom, that can be strengthened. */
  implies?: Absence;
  readonly isSymmetric: boolean;
  readonly isFixed: boolean;
}

/** Bound variables are named by their depth, so that formulas which differ only in those names are one. */
export function withCanonicalBinders(term: Term, depth = 0): Term {
  if (!term.hasBinder) return term;
  if (term.bound.length === 0 || term.op === "recursion")
    return term.op === "recursion" ? term : mapChildren(term, (child) => withCanonicalBinders(child, depth));
  const bound = term.bound.map(({ sort }, at) => build.generatedVariable(`bound ${depth + at}`, sort));
  return rebuild(term, [withCanonicalBinders(instantiate(term, bound), depth + bound.length)], bound);
}

export class Vocabulary {
  readonly atoms: Atom[] = [];
  readonly thresholds: readonly Threshold[];
  /** For each of the task's given formulas, the patterns that together say the same. None if it is too wide. */
  readonly given: readonly (readonly Pattern[])[];
  private readonly byFormula = new Map<Term, Atom>();
  private readonly alternations: Alternations;
  /** Whether a witness of one domain, for each element of another, closes a cycle. */
  private readonly cycles: readonly (readonly boolean[])[];
  private readonly integers: Sort;

  constructor(
    task: Task,
    private readonly space: Space,
    orders: ReadonlySet<LogicSymbol>,
  ) {
    const { axioms, actions } = task.problem;
    this.integers = space.extent.integers[0] < 0 ? INT : NAT;
    this.alternations = new Alternations(space.symbols, [...axioms, ...actions.flatMap(({ guards }) => guards)]);
    const widest = Math.max(MOST_PARAMETERS, ...space.symbols.map(({ parameters }) => parameters.length));
    const keys = new Set(space.symbols.flatMap(({ parameters }) => parameters));
    const added = new Map<Atom, Term>();
    for (const proposal of new Proposer(task, space, orders, this.alternations).all()) {
      const { free, hasBinder, op } = proposal.formula;
      const hasRanges = free.every(({ sort }) => sort.kind !== "set" || keys.has(sort));
      if (op !== "literal" && hasRanges && free.length <= (hasBinder ? widest : widest + 1))
        added.set(this.add(proposal), proposal.formula);
    }
    this.cycles = space.domains.map((to) =>
      space.domains.map((from) => this.alternations.closesCycle([from.sort], to.sort)),
    );
    this.thresholds = thresholdsOf(task);
    for (const [atom, written] of added) atom.implies = atom.alone < Infinity ? this.absenceFrom(written) : undefined;
    this.given = task.given.map((given) => this.patternsOf(given));
  }

  sortOf(domain: number): Sort {
    const { sort } = this.space.domains[domain];
    return sort === INT ? this.integers : sort;
  }

  costOf({ facts, absences, variables }: Pattern): number {
    const known = (cost: number): number => Math.min(cost, COSTS.quantified + COSTS.cycle);
    return (
      facts.reduce((sum, { atom }) => sum + known(this.atoms[atom].alone), 0) +
      absences.reduce((sum, absence) => sum + this.costOfAbsence(absence, variables), 0)
    );
  }

  costOfAbsence({ domain, threshold, facts }: Absence, variables: readonly number[]): number {
    let [cost, closesCycle] = [1, false];
    for (const { atom, args } of facts) {
      cost += this.atoms[atom].inWitness;
      for (const arg of args) closesCycle ||= arg !== WITNESS && this.cycles[domain][variables[arg]];
    }
    return closesCycle && threshold === SOME ? cost + 1 + COSTS.cycle : cost;
  }

  keyOf(pattern: Pattern): string {
    return keyOf(pattern, (atom) => this.atoms[atom].isSymmetric);
  }

  private canonical(written: Term): Pick<Atom, "parameters" | "formula"> {
    const { free } = written;
    const parameters = free.map(({ sort }, at) =>
      build.generatedVariable(`parameter ${at}`, isInteger(sort) ? this.integers : sort),
    );
    const ranges = parameters.map((one, at) =>
      one.sort === free[at].sort ? build.TRUE : build.sortCondition(one, free[at].sort),
    );
    return { parameters, formula: withCanonicalBinders(build.and([...ranges, substitute(written, free, parameters)])) };
  }

  private add({
    formula: written,
    alone = Infinity,
    inWitness = Infinity,
    anchors = false,
    isProjected = false,
  }: Proposal): Atom {
    const { parameters, formula } = this.canonical(written);
    let atom = this.byFormula.get(formula);
    if (!atom) {
      const [first, second] = parameters;
      atom = {
        ...{ id: this.atoms.length, parameters, formula, alone, inWitness, anchors, isProjected },
        domains: parameters.map(({ sort }) => this.space.domainOf(sort).id),
        isSymmetric: parameters.length === 2 && formula === build.not(build.eq(first, second)),
        isFixed: [...symbolsOf(formula)].every(({ role }) => role !== "state"),
      };
      this.byFormula.set(formula, atom);
      this.atoms.push(atom);
    }
    atom.alone = Math.min(atom.alone, alone);
    atom.inWitness = Math.min(atom.inWitness, inWitness);
    atom.anchors ||= anchors;
    atom.isProjected ||= isProjected;
    return atom;
  }

  /** That all members have a fact means that none lacks it. That enough have it mostly means that too few lack it. */
  private absenceFrom(written: Term): Absence | undefined {
    const enough = thresholdIn(written);
    const inner = enough?.counted ?? (written.op === "not" ? written.body : written);
    if (inner.bound.length !== 1 || (!enough && inner.op !== (inner === written ? "forall" : "exists")))
      return undefined;
    const [witness] = inner.bound;
    const facts = conjunctsOf(inner.body, inner.op === "exists").map((formula) => ({
      atom: this.byFormula.get(this.canonical(formula).formula)?.id ?? -1,
      args: formula.free.map((one) => (one === witness ? WITNESS : written.free.indexOf(one))),
    }));
    const isPlain = facts.every(({ atom, args }) => this.atoms[atom]?.inWitness < Infinity && args.includes(WITNESS));
    const threshold = enough
      ? this.thresholds.findIndex(({ formula, sort }) => formula === enough.threshold.formula && sort === witness.sort)
      : SOME;
    return isPlain ? { domain: this.space.domainOf(witness.sort).id, threshold, facts } : undefined;
  }

  private patternsOf({ variables, body }: Given): Pattern[] {
    const cases = casesOf(build.not(body), variables);
    const isNarrow = (formula: Term): boolean => formula.free.length <= MOST_PARAMETERS_OF_GIVEN;
    if (!cases.flat().every(isNarrow)) return [];
    return cases.map((formulas) => {
      const all = [...new Set(formulas.flatMap(({ free }) => free))];
      const facts = formulas.map((formula): Fact => ({
        atom: this.add({ formula }).id,
        args: formula.free.map((one) => all.indexOf(one)),
      }));
      return patternOf(
        facts,
        all.map(({ sort }) => this.space.domainOf(sort).id),
      );
    });
  }
}

const MOST_CASES = 8;

/** The formula as a disjunction of conjunctions, with its outer witnesses made free. */
function casesOf(formula: Term, taken: readonly Term[]): Term[][] {
  const [isNegated, inner] = formula.op === "not" ? [true, formula.body] : [false, formula];
  if (inner.op === (isNegated ? "forall" : "exists")) {
    const fresh = inner.bound.map(({ sort }, at) =>
      build.generatedVariable(`witness ${inner.id} ${taken.length + at}`, sort),
    );
    const body = instantiate(inner, fresh);
    return casesOf(isNegated ? build.not(body) : body, [...taken, ...fresh]);
  }
  const [parts, sides] = [conjunctsOf(formula), disjunctsOf(formula)];
  const cases =
    parts.length > 1
      ? parts.reduce<Term[][]>(
          (all, part) => {
            const own = casesOf(part, taken);
            const chosen = all.length * own.length > MOST_CASES ? [[part]] : own;
            return all.flatMap((some) => chosen.map((more) => [...some, ...more]));
          },
          [[]],
        )
      : sides.length > 1
        ? sides.flatMap((side) => casesOf(side, taken))
        : [[formula]];
  return cases;
}
