/** States side by side, one to each bit of a word, with the truth of every atom in all of them. */
import { product, upTo } from "../../logic/structure.js";
import { COUNT } from "../candidates/conditions.js";
import type { Vocabulary } from "../candidates/vocabulary.js";
import { ALWAYS, TooLarge, type Wire } from "../finite/circuit.js";
import { Frame } from "../finite/frame.js";
import { Grounder } from "../finite/ground.js";
import type { Sizes, Space, State } from "../finite/space.js";

export const LANES = 32;
const MOST_WORDS = 1_500_000;

export interface Batch {
  readonly states: readonly State[];
  readonly words: Int32Array;
  /** Those in use. */
  readonly lanes: number;
  /** The greatest of any lane. */
  readonly sizes: Sizes;
}

export const firstLane = (lanes: number): number => lanes & -lanes;

/** Where the words of a batch lie, and how they are computed. */
export class Tables {
  /** For each atom: its first word, and how far each parameter moves from there. */
  readonly offsets: number[] = [];
  readonly strides: number[][] = [];
  /** For each domain: the word that says that its first value is present. */
  readonly presence: number[];
  /** For each threshold: the word that says that no elements meet it, before those for one, two… */
  readonly thresholds: number[];
  work = 0;
  private readonly frame: Frame;
  private readonly wires: Int32Array;
  /** For each cell and position of a value: the input that says so, or 0. */
  private readonly inputs: Int32Array[];
  private readonly nodes: Int32Array;

  constructor(
    readonly space: Space,
    readonly vocabulary: Vocabulary,
  ) {
    const frame = (this.frame = new Frame(space, space.capacity));
    const grounder = new Grounder(frame);
    const wires: Wire[] = [];
    const append = (more: readonly Wire[]): number => {
      if (wires.length + more.length > MOST_WORDS) throw new TooLarge();
      for (const wire of more) wires.push(wire);
      return wires.length - more.length;
    };
    this.presence = frame.presence.map(append);
    for (const { formula, parameters, domains } of vocabulary.atoms) {
      const lists = domains.map((id) => space.domains[id].values);
      this.strides.push(lists.map((_, at) => lists.slice(at + 1).reduce((all, { length }) => all * length, 1)));
      this.offsets.push(append(product(lists).map((values) => grounder.truthAt(formula, parameters, values))));
    }
    this.thresholds = vocabulary.thresholds.map(({ sort, formula }) =>
      append(upTo(space.domainOf(sort).values.length + 1).map((count) => grounder.truthAt(formula, [COUNT], [count]))),
    );
    this.wires = Int32Array.from(wires);
    this.inputs = frame.slots.map(({ cell, options }) =>
      Int32Array.from(cell.result.values, (value) => {
        const wire = options.get(value) ?? ALWAYS;
        return wire & 1 ? 0 : wire >> 1;
      }),
    );
    this.nodes = new Int32Array(frame.circuit.size);
    this.work = 40 * grounder.work;
  }

  get wordsPerBatch(): number {
    return this.wires.length;
  }

  /** `words` may be those of a batch that is no longer needed. */
  batchOf(states: readonly State[], words: Int32Array = new Int32Array(this.wires.length)): Batch {
    const { nodes, inputs, wires, frame, space } = this;
    nodes.fill(0);
    states.forEach(({ sizes, values }, lane) => {
      const bit = 1 << lane;
      const cells = space.cellsWithin(sizes);
      for (const { id } of cells) nodes[inputs[id][values[id]]] |= bit;
      for (const { id, least, sort } of space.domains)
        for (let at = least; at < sizes[id] && sort.kind !== "set"; at++) nodes[frame.presence[id][at] >> 1] |= bit;
      this.work += cells.length;
    });
    nodes[0] = 0;
    frame.circuit.run(nodes);
    for (let at = 0; at < wires.length; at++) words[at] = nodes[wires[at] >> 1] ^ -(wires[at] & 1);
    this.work += (nodes.length + wires.length) >> 1;
    return {
      states,
      words,
      lanes: states.length === LANES ? -1 : (1 << states.length) - 1,
      sizes: space.domains.map(({ id }) => Math.max(0, ...states.map(({ sizes }) => sizes[id]))),
    };
  }
}
