import type { Sat } from "../../sat/sat.js";
import type { Encoding, Node } from "./encoding.js";

/** The part of an assignment that makes the asserted formulas true. The rest is arbitrary, and would only breed instances. */
export class Relevance {
  readonly applications: Node[] = [];
  readonly equal: [Node, Node][] = [];
  readonly different: [Node, Node][] = [];
  /** For each node: 0 if it is not relevant, 2 if it is a true formula, and else 1. */
  private readonly marks: Uint8Array;

  constructor(
    { roots, nodes }: Encoding,
    private readonly sat: Sat,
  ) {
    this.marks = new Uint8Array(nodes.length);
    for (let at = 0; at < roots.length; at++) this.visitOne(roots[at], true);
  }

  /** It outlasts the assignment. */
  isTrue(node: Node): boolean {
    return this.marks[node.index] === 2;
  }

  /** One of the formulas that have this truth value, and one that is relevant already if there is any. */
  private visitOne(formulas: readonly Node[], truth: boolean): void {
    let first: Node | undefined;
    for (let at = 0; at < formulas.length; at++) {
      const node = formulas[at];
      if (this.sat.isTrue(node.lit) !== truth) continue;
      if (this.marks[(node.op === "not" ? node.args[0] : node).index] !== 0) return;
      first ??= node;
    }
    this.visit(first as Node);
  }

  private visit(node: Node): void {
    if (this.marks[node.index] !== 0) return;
    const { op, args, isFormula } = node;
    const truth = isFormula && this.sat.isTrue(node.lit);
    this.marks[node.index] = truth ? 2 : 1;
    if (op === (truth ? "or" : "and")) return this.visitOne(args, truth);
    if (op === "implies" && truth) return this.visit(args[this.sat.isTrue(args[0].lit) ? 1 : 0]);
    if (op === "ite") {
      const taken = args[this.sat.isTrue(args[0].lit) ? 1 : 2];
      this.visit(args[0]);
      this.visit(taken);
      if (!isFormula) this.equal.push([node, taken]);
      return;
    }
    for (let at = 0; at < args.length; at++) this.visit(args[at]);
    if (op === "apply") this.applications.push(node);
    else if (op === "eq" && !args[0].isFormula) (truth ? this.equal : this.different).push([args[0], args[1]]);
  }
}
