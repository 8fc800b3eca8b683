/**
 * Ground formulas without integers as propositional clauses. A proof rests on each clause made here: it is an asserted formula,
 * defines a new literal, or is a law of equality, whichever nodes the search has picked for it.
 */
import { BOOL } from "../../logic/sort.js";
import type { Op, Term } from "../../logic/term.js";
import type { Given, Premises } from "../../sat/refutation.js";
import type { Lit, Sat } from "../../sat/sat.js";

/** A term as one encoding has it. */
export interface Node {
  /** Counted from 0. */
  readonly index: number;
  readonly op: Op;
  readonly term: Term;
  readonly args: readonly Node[];
  readonly isFormula: boolean;
  /** Only a formula has one. */
  readonly lit: Lit;
}

const NO_LIT = -1;

export class Encoding {
  readonly clauses: Given[] = [];
  /** The asserted formulas, as disjunctions. */
  readonly roots: (readonly Node[])[] = [];
  readonly nodes: Node[] = [];
  variables = 0;
  private readonly known = new Map<Term, Node>();
  private readonly equalities = new Map<number, Lit>();
  private readonly true: Lit;

  constructor(private readonly sat: Sat) {
    this.add([(this.true = this.fresh())]);
  }

  assert(formula: Term, premises: Premises): void {
    if (formula.op === "and") return formula.args.forEach((part) => this.assert(part, premises));
    const disjuncts = (formula.op === "or" ? formula.args : [formula]).map((part) => this.node(part));
    this.roots.push(disjuncts);
    this.add(
      disjuncts.map(({ lit }) => lit),
      premises,
    );
  }

  /** If each of these equals the next, the first equals the last. */
  addTransitivity(chain: readonly Node[]): void {
    const breaks = chain.slice(1).map((next, at) => this.equality(chain[at], next) ^ 1);
    this.add([...breaks, this.equality(chain[0], chain[chain.length - 1])]);
  }

  /** Two applications of one symbol to equal arguments are equal. */
  addCongruence(left: Node, right: Node): void {
    if (left.op !== "apply" || right.op !== "apply" || left.term.symbol !== right.term.symbol)
      throw new Error("congruence of different symbols");
    const differences = left.args.map((arg, column) => this.equality(arg, right.args[column]) ^ 1);
    if (!left.isFormula) return this.add([...differences, this.equality(left, right)]);
    this.add([...differences, left.lit ^ 1, right.lit]);
    this.add([...differences, left.lit, right.lit ^ 1]);
  }

  private fresh(): Lit {
    this.variables++;
    return this.sat.fresh();
  }

  private add(lits: readonly Lit[], premises: Premises = 0n): void {
    this.clauses.push({ lits, premises });
    this.sat.add(lits);
  }

  private equality(left: Node, right: Node): Lit {
    if (left.isFormula !== right.isFormula) throw new Error("a formula is compared with an element");
    if (left === right) return this.true;
    const high = Math.max(left.index, right.index);
    const pair = (high * (high + 1)) / 2 + Math.min(left.index, right.index);
    let lit = this.equalities.get(pair);
    if (lit === undefined) {
      lit = left.isFormula ? this.choice(left.lit, right.lit, right.lit ^ 1) : this.fresh();
      this.equalities.set(pair, lit);
    }
    return lit;
  }

  private choice(condition: Lit, whenTrue: Lit, whenFalse: Lit): Lit {
    const lit = this.fresh();
    this.add([condition ^ 1, whenTrue ^ 1, lit]);
    this.add([condition ^ 1, whenTrue, lit ^ 1]);
    this.add([condition, whenFalse ^ 1, lit]);
    this.add([condition, whenFalse, lit ^ 1]);
    return lit;
  }

  private conjunction(parts: readonly Lit[]): Lit {
    const lit = this.fresh();
    for (const part of parts) this.add([lit ^ 1, part]);
    this.add([lit, ...parts.map((part) => part ^ 1)]);
    return lit;
  }

  private node(term: Term): Node {
    const known = this.known.get(term);
    if (known) return known;
    const args = term.args.map((arg) => this.node(arg));
    const isFormula = term.sort === BOOL;
    if (!isFormula && term.op !== "apply" && term.op !== "ite") throw new Error(`a ${term.op} was not lowered`);
    const lit = isFormula ? this.litOf(term, args) : NO_LIT;
    const node: Node = { index: this.nodes.length, op: term.op, term, args, isFormula, lit };
    this.nodes.push(node);
    this.known.set(term, node);
    if (!isFormula && term.op === "ite") {
      this.add([args[0].lit ^ 1, this.equality(node, args[1])]);
      this.add([args[0].lit, this.equality(node, args[2])]);
    }
    return node;
  }

  private litOf({ op, value }: Term, args: readonly Node[]): Lit {
    switch (op) {
      case "literal":
        return value ? this.true : this.true ^ 1;
      case "apply":
        return this.fresh();
      case "not":
        return args[0].lit ^ 1;
      case "and":
        return this.conjunction(args.map(({ lit }) => lit));
      case "or":
        return this.conjunction(args.map(({ lit }) => lit ^ 1)) ^ 1;
      case "implies":
        return this.conjunction([args[0].lit, args[1].lit ^ 1]) ^ 1;
      case "eq":
        return this.equality(args[0], args[1]);
      case "ite":
        return this.choice(args[0].lit, args[1].lit, args[2].lit);
      default:
        throw new Error(`a ${op} was not lowered`);
    }
  }
}
