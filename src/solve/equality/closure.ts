import type { Encoding, Node } from "./encoding.js";
import type { Relevance } from "./relevance.js";

const NONE = -1;

/** The congruence closure of what an assignment says is equal. */
export class Closure {
  /** Pairs of nodes that must be equal, and that the assignment has as different. */
  readonly clashes: [Node, Node][] = [];
  /** One application for each entry of each symbol. */
  entries: Node[] = [];
  /** A tree for each class, with an edge for each reason. */
  private readonly parents: Int32Array;
  /** The edges whose reason is congruence. The assignment itself has the others. */
  private readonly congruences = new Set<number>();
  private readonly explained = new Set<number>();

  constructor(
    private readonly encoding: Encoding,
    private readonly relevance: Relevance,
  ) {
    this.parents = new Int32Array(encoding.nodes.length).fill(NONE);
    for (const pair of relevance.equal) this.merge(pair[0], pair[1]);
    while (this.mergeCongruent());
    for (const pair of relevance.different)
      if (this.valueOf(pair[0]) === this.valueOf(pair[1])) this.clashes.push(pair);
  }

  /** 0 or 1 for a formula, and a larger number for each class. */
  valueOf(node: Node): number {
    if (node.isFormula) return this.relevance.isTrue(node) ? 1 : 0;
    let { index } = node;
    while (this.parents[index] !== NONE) index = this.parents[index];
    return index + 2;
  }

  /** Adds the laws of equality that the assignment breaks. */
  addBrokenLaws(): void {
    for (const [left, right] of this.clashes) {
      if (left.isFormula) this.explainCongruence(left, right);
      else this.explain(left, right);
    }
  }

  private pairOf(left: number, right: number): number {
    return Math.min(left, right) * this.parents.length + Math.max(left, right);
  }

  private merge(left: Node, right: Node): boolean {
    if (this.valueOf(left) === this.valueOf(right)) return false;
    const { parents } = this;
    // The later node goes under the earlier, once the edges on its way to the root are turned round.
    for (let at = Math.max(left.index, right.index), below = Math.min(left.index, right.index); at !== NONE;) {
      const above = parents[at];
      parents[at] = below;
      below = at;
      at = above;
    }
    return true;
  }

  /** Returns whether any two classes became one. */
  private mergeCongruent(): boolean {
    const { applications } = this.relevance;
    const first = new Map<number, Node[]>();
    let hasMerged = false;
    this.entries = [];
    this.clashes.length = 0;
    for (let at = 0; at < applications.length; at++) {
      const node = applications[at];
      const { args, term } = node;
      let hash = term.symbol.id;
      for (let column = 0; column < args.length; column++)
        hash = (Math.imul(hash, 1_021) + this.valueOf(args[column])) & 0x3fffffff;
      const alike = first.get(hash);
      const twin = alike?.find((other) => this.areCongruent(node, other));
      if (!twin) {
        if (alike) alike.push(node);
        else first.set(hash, [node]);
        this.entries.push(node);
      } else if (node.isFormula) {
        if (this.valueOf(node) !== this.valueOf(twin)) this.clashes.push([node, twin]);
      } else if (this.merge(node, twin)) {
        this.congruences.add(this.pairOf(node.index, twin.index));
        hasMerged = true;
      }
    }
    return hasMerged;
  }

  private areCongruent(left: Node, right: Node): boolean {
    return (
      left.term.symbol === right.term.symbol &&
      left.args.every((arg, column) => this.valueOf(arg) === this.valueOf(right.args[column]))
    );
  }

  private explainCongruence(left: Node, right: Node): void {
    this.encoding.addCongruence(left, right);
    left.args.forEach((arg, column) => this.explain(arg, right.args[column]));
  }

  private explain(left: Node, right: Node): void {
    const pair = this.pairOf(left.index, right.index);
    if (left === right || left.isFormula || this.explained.has(pair)) return;
    this.explained.add(pair);
    if (this.congruences.has(pair)) return this.explainCongruence(left, right);
    const chain = this.chainBetween(left, right);
    if (chain.length === 2) return;
    this.encoding.addTransitivity(chain);
    chain.slice(1).forEach((next, at) => this.explain(chain[at], next));
  }

  private chainBetween(left: Node, right: Node): Node[] {
    const [up, down] = [left, right].map(({ index }) => {
      const path: Node[] = [];
      for (let at = index; at !== NONE; at = this.parents[at]) path.push(this.encoding.nodes[at]);
      return path;
    });
    const meeting = up.findIndex((node) => down.includes(node));
    return [...up.slice(0, meeting + 1), ...down.slice(0, down.indexOf(up[meeting])).reverse()];
  }
}
