/** How a sample that matches part of a diagram differs from the rest of it, under the closest correspondence found. */
import { type Batch, firstLane, type Tables } from "../matching/batch.js";
import type { Absence, Fact } from "../candidates/pattern.js";
import type { Diagram } from "./diagram.js";

export class NearMisses {
  /** For each element: the plain facts that mention it. */
  private readonly mentions: number[][];
  private readonly plain: number[] = [];
  private readonly holders: Int32Array;

  constructor(
    private readonly tables: Tables,
    private readonly diagram: Diagram,
  ) {
    diagram.parts.forEach(({ traits }, index) => traits || this.plain.push(index));
    this.mentions = diagram.domains.map((_, element) =>
      this.plain.filter((index) => (diagram.parts[index].elements >> element) & 1),
    );
    this.holders = new Int32Array(diagram.traits.length);
  }

  /**
   * The parts that are false in one of these states. `positions` has the values of the elements in `known`, and is given the
   * others.
   */
  differences(batch: Batch, among: number, positions: Int32Array, known: number): number[] {
    const { diagram, holders } = this;
    const lane = firstLane(this.complete(batch, among, positions, known));
    const missed: number[] = [];
    holders.fill(-1);
    const holdersOf = (trait: number): number => {
      const { fact, domain } = diagram.traits[trait];
      if (holders[trait] < 0) holders[trait] = diagram.holdersOf(fact, domain, positions, batch, lane);
      return holders[trait];
    };
    const { parts } = diagram;
    for (let index = 0; index < parts.length; index++) {
      const { part, traits } = parts[index];
      let common = -1;
      if (traits) for (const trait of traits) common &= holdersOf(trait);
      const isFalse = traits
        ? diagram.isEnough(common, (part as Absence).threshold, batch, lane)
        : (diagram.wordOf(part as Fact, positions, 0, batch) & lane) === 0;
      if (isFalse) missed.push(index);
    }
    this.tables.work += 6 * parts.length + 15 * diagram.traits.length;
    return missed;
  }

  /** Gives each element in turn the value that makes the most facts true, and narrows the states to those where they are. */
  private complete(batch: Batch, among: number, positions: Int32Array, given: number): number {
    const { diagram, tables } = this;
    const { parts, domains } = diagram;
    let [lanes, known, misses] = [among, given, 0];
    const narrowed = (indices: readonly number[], from: number, most: number): number => {
      let left = from;
      misses = 0;
      for (let at = 0; at < indices.length && misses < most; at++) {
        const both = left & diagram.wordOf(parts[indices[at]].part as Fact, positions, 0, batch);
        if (both === 0) misses++;
        else left = both;
      }
      tables.work += 5 * indices.length;
      return left;
    };
    const due = (indices: readonly number[]): number[] =>
      indices.filter((index) => (parts[index].elements & ~known) === 0);
    lanes = narrowed(due(this.plain), lanes, Infinity);
    for (let element = 0; element < domains.length; element++) {
      if ((known >> element) & 1) continue;
      known |= 1 << element;
      const [domain, indices] = [domains[element], due(this.mentions[element])];
      let best = { position: 0, lanes, misses: Infinity };
      for (let offset = 0; offset < batch.sizes[domain] && best.misses > 0; offset++) {
        const position = (positions[element] = (diagram.positions[element] + offset) % batch.sizes[domain]);
        const present = lanes & batch.words[tables.presence[domain] + position];
        if (present === 0) continue;
        const left = narrowed(indices, present, best.misses);
        if (misses < best.misses) best = { position, lanes: left, misses };
      }
      [positions[element], lanes] = [best.position, best.lanes];
    }
    return lanes;
  }
}
