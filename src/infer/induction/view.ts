import { type Absence, type Fact, isAbsence, SOME, WITNESS } from "../candidates/pattern.js";
import { COUNT } from "../candidates/conditions.js";
import type { Tables } from "../matching/batch.js";
import type { Wire } from "../finite/circuit.js";
import type { Grounder } from "../finite/ground.js";

/** The parts of patterns as wires, in the state before a step or in that after it. */
export class View {
  private readonly facts = new Map<number, Wire>();

  constructor(
    private readonly tables: Tables,
    readonly grounder: Grounder,
  ) {}

  /** `positions` are those of the variables' values. */
  wire(part: Fact | Absence, positions: ArrayLike<number>): Wire {
    if (!isAbsence(part)) return this.fact(part, positions, 0);
    const { grounder, tables } = this;
    const { circuit, presence } = grounder.frame;
    const witnesses = presence[part.domain].map((isPresent, witness) =>
      circuit.and(isPresent, circuit.all(part.facts.map((fact) => this.fact(fact, positions, witness)))),
    );
    if (part.threshold === SOME) return circuit.any(witnesses) ^ 1;
    const { formula } = tables.vocabulary.thresholds[part.threshold];
    const enough = circuit
      .atLeast(witnesses)
      .map((reached, count) => circuit.and(reached, grounder.truthAt(formula, [COUNT], [count])));
    return circuit.any(enough) ^ 1;
  }

  private fact({ atom, args }: Fact, positions: ArrayLike<number>, witness: number): Wire {
    const { offsets, strides, vocabulary, space } = this.tables;
    let word = offsets[atom];
    for (let at = 0; at < args.length; at++)
      word += strides[atom][at] * (args[at] === WITNESS ? witness : positions[args[at]]);
    let wire = this.facts.get(word);
    if (wire === undefined) {
      const { formula, parameters, domains } = vocabulary.atoms[atom];
      const values = args.map(
        (arg, at) => space.domains[domains[at]].values[arg === WITNESS ? witness : positions[arg]],
      );
      this.facts.set(word, (wire = this.grounder.truthAt(formula, parameters, values)));
    }
    return wire;
  }
}
