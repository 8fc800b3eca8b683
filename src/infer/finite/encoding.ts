import { ALWAYS, type Circuit, NEVER, type Wire } from "./circuit.js";
import { type Lit, Sat } from "../../sat/sat.js";

/** A SAT solver that is given those gates of a circuit which its clauses mention. */
export class Encoding {
  readonly sat = new Sat();
  private readonly lits = new Map<number, Lit>();

  constructor(private readonly circuit: Circuit) {
    this.lits.set(NEVER, this.sat.fresh());
    this.sat.add([this.lit(ALWAYS)]);
  }

  lit(wire: Wire): Lit {
    return (this.lits.get(wire >> 1) ?? this.define(wire >> 1)) ^ (wire & 1);
  }

  /** In the last model. An input that no clause mentions is false. */
  readonly isTrue = (wire: Wire): boolean => {
    const lit = this.lits.get(wire >> 1);
    if (lit !== undefined) return this.sat.isTrue(lit ^ (wire & 1));
    const [left, right] = this.operandsOf(wire >> 1);
    return (left !== 0 && this.isTrue(left) && this.isTrue(right)) !== ((wire & 1) === 1);
  };

  /** One of the wires or of the literals is true. */
  clause(wires: readonly Wire[], lits: readonly Lit[] = []): void {
    if (!wires.includes(ALWAYS)) this.sat.add([...lits, ...wires.map((wire) => this.lit(wire))]);
  }

  require(wire: Wire): void {
    for (const part of wire & 1 ? [wire] : this.conjuncts(wire >> 1))
      this.clause(part & 1 ? this.conjuncts(part >> 1).map((one) => one ^ 1) : [part]);
  }

  private operandsOf(node: number): [Wire, Wire] {
    return [this.circuit.operands[2 * node], this.circuit.operands[2 * node + 1]];
  }

  /** A tree of gates that nothing else has mentioned is one wide gate. */
  private conjuncts(root: number): Wire[] {
    const [found, met] = [[] as Wire[], new Set([2 * root])];
    for (const wire of met) {
      const isLeaf = wire & 1 || this.circuit.operands[wire] === 0 || this.lits.has(wire >> 1);
      if (isLeaf) found.push(wire);
      else for (const operand of this.operandsOf(wire >> 1)) met.add(operand);
    }
    return found;
  }

  private define(node: number): Lit {
    const isInput = this.circuit.operands[2 * node] === 0;
    const parts = isInput ? [] : this.conjuncts(node).map((wire) => this.lit(wire));
    const lit = this.sat.fresh();
    this.lits.set(node, lit);
    for (const part of parts) this.sat.add([lit ^ 1, part]);
    if (!isInput) this.sat.add([lit, ...parts.map((part) => part ^ 1)]);
    return lit;
  }
}
