/**
 * Decides ground formulas without integers, as most queries have them, sooner than Z3 can start. The SAT solver's assignments
 * are held against the laws of equality, and those that they break are added. "unsat" is said only once it has been checked.
 */
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { type Premises, refutedPremises } from "../../sat/refutation.js";
import { type Lit, Sat } from "../../sat/sat.js";
import type { GroundModel, GroundSolver } from "../instantiate/ground-solver.js";
import { Closure } from "./closure.js";
import { Encoding, type Node } from "./encoding.js";
import { Relevance } from "./relevance.js";

const MOST_CONFLICTS = 2_000;
const VALUES = { true: 1, integer: (): undefined => undefined };

const premise = (label: number): Premises => 1n << BigInt(label);

export class EqualitySolver implements GroundSolver {
  private readonly learnt: Lit[][] = [];
  private readonly sat = new Sat(this.learnt);
  private readonly encoding = new Encoding(this.sat);
  private readonly labels = new Set<number>();
  private closure?: Closure;
  private refuted: Premises = 0n;

  /** `work` is for all checks together. */
  constructor(private work: number) {}

  assert(formula: Term, label?: number): void {
    if (label !== undefined) this.labels.add(label);
    this.encoding.assert(formula, label === undefined ? 0n : premise(label));
  }

  check(): "sat" | "unsat" | "unknown" {
    const { sat, encoding } = this;
    while (sat.work < this.work) {
      const answer = sat.solve({ assumptions: [], conflicts: MOST_CONFLICTS });
      if (answer !== "sat") return answer === "unsat" && this.isRefuted() ? "unsat" : "unknown";
      this.work -= encoding.nodes.length;
      this.closure = new Closure(encoding, new Relevance(encoding, sat));
      if (this.closure.clashes.length === 0) return "sat";
      this.closure.addBrokenLaws();
    }
    return "unknown";
  }

  usedLabels(): number[] {
    return [...this.labels].filter((label) => (this.refuted & premise(label)) !== 0n);
  }

  withModel<T>(read: (model: GroundModel) => T): T {
    const closure = this.closure as Closure;
    const tables = new Map<LogicSymbol, Node[]>();
    for (const node of closure.entries)
      if (!tables.get(node.term.symbol)?.push(node)) tables.set(node.term.symbol, [node]);
    const valueOf = (node: Node): number => closure.valueOf(node);
    return read({
      context: VALUES,
      entries: (symbol, onlyTrue, visit) =>
        tables.get(symbol)?.forEach((node) => {
          const value = valueOf(node);
          if (!onlyTrue || value === VALUES.true) visit(node.args.map(valueOf), value);
        }),
    });
  }

  private isRefuted(): boolean {
    const refuted = refutedPremises(this.encoding.variables, this.encoding.clauses, this.learnt);
    this.refuted = refuted ?? 0n;
    return refuted !== undefined;
  }
}
