/** All that is true of one state, with its elements as variables. A pattern of some of these parts matches that state. */
import { type Batch, firstLane, type Tables } from "../matching/batch.js";
import { bitCount } from "../matching/join.js";
import { type Absence, type Fact, SOME, WITNESS } from "../candidates/pattern.js";

/** Sets of elements are words. */
const MOST_ELEMENTS = 30;
const MOST_ABSENCES = 4_000;
const MOST_FACTS_OF_WITNESS = 3;

export interface Part {
  readonly part: Fact | Absence;
  readonly cost: number;
  readonly elements: number;
  /** Of an absence: its facts, as positions in `traits`. */
  readonly traits?: readonly number[];
}

/** A fact about a witness. */
export interface Trait {
  readonly fact: Fact;
  readonly domain: number;
  /** The elements that have it, by position. */
  readonly holders: number;
}

export class Diagram {
  /** The domain of each element, and its position there. */
  readonly domains: number[] = [];
  readonly positions: number[] = [];
  /** Cheapest first. */
  readonly parts: Part[];
  readonly traits: Trait[] = [];
  private readonly byDomain: number[][];

  /** The state is the only one of its batch. Parts that cost more than `most` are left out. */
  constructor(
    private readonly tables: Tables,
    private readonly state: Batch,
    private readonly most: number,
  ) {
    const { atoms } = tables.vocabulary;
    const usable = atoms.filter(({ alone, inWitness }) => Math.min(alone, inWitness) <= most);
    const ranged = new Set(usable.flatMap(({ domains }) => domains));
    this.byDomain = state.sizes.map(() => []);
    for (let position = 0; position < Math.max(...state.sizes); position++)
      for (const domain of ranged)
        if (position < state.sizes[domain] && this.domains.length < MOST_ELEMENTS) {
          this.byDomain[domain].push(this.domains.push(domain) - 1);
          this.positions.push(position);
        }
    const facts = usable.flatMap(({ id, alone }) => (alone <= most ? this.factsOf(id, -1) : []));
    const plain = facts.flatMap((fact) =>
      this.wordOf(fact, this.positions, 0, state) & 1
        ? [{ part: fact, cost: atoms[fact.atom].alone, elements: elementsOf([fact]) }]
        : [],
    );
    const absences = [...ranged].flatMap((domain) => this.absencesOf(domain)).sort((a, b) => a.cost - b.cost);
    const rank = ({ part, cost }: Part): number => cost - ("atom" in part && atoms[part.atom].anchors ? 0.5 : 0);
    this.parts = [...plain, ...absences.slice(0, MOST_ABSENCES)].sort((a, b) => rank(a) - rank(b));
    tables.work += 100 * (facts.length + absences.length) + 200 * this.traits.length;
  }

  /** The states of a batch in which a fact holds, if its elements are at these positions there. */
  wordOf({ atom, args }: Fact, positions: ArrayLike<number>, witness: number, { words }: Batch): number {
    const strides = this.tables.strides[atom];
    let word = this.tables.offsets[atom];
    for (let at = 0; at < args.length; at++)
      word += strides[at] * (args[at] === WITNESS ? witness : positions[args[at]]);
    return words[word];
  }

  /** Which elements of one state have a fact. */
  holdersOf(fact: Fact, domain: number, positions: ArrayLike<number>, batch: Batch, lane: number): number {
    let holders = 0;
    for (let witness = 0; witness < batch.sizes[domain]; witness++)
      if (this.wordOf(fact, positions, witness, batch) & batch.words[this.tables.presence[domain] + witness] & lane)
        holders |= 1 << witness;
    return holders;
  }

  isEnough(holders: number, threshold: number, { words }: Batch, lane: number): boolean {
    return threshold === SOME
      ? holders !== 0
      : (words[this.tables.thresholds[threshold] + bitCount(holders)] & lane) !== 0;
  }

  /** The atom at all tuples of elements, with the witness in one column if that is not -1. */
  private factsOf(atom: number, column: number): Fact[] {
    const { domains, isSymmetric } = this.tables.vocabulary.atoms[atom];
    const tuples = domains.reduce<number[][]>(
      (all, domain, at) =>
        all.flatMap((tuple) => (at === column ? [WITNESS] : this.byDomain[domain]).map((one) => [...tuple, one])),
      [[]],
    );
    return tuples.filter(([a, b]) => !isSymmetric || a < b).map((args) => ({ atom, args }));
  }

  private absencesOf(domain: number): Part[] {
    const { tables, state, traits, most } = this;
    const { vocabulary, space } = tables;
    const { sort } = space.domains[domain];
    if (most < 3 || sort.kind === "bool" || sort.kind === "enum") return [];
    const first = traits.length;
    for (const { id, domains, inWitness } of vocabulary.atoms)
      for (const [column, own] of domains.entries())
        for (const fact of own === domain && inWitness < most ? this.factsOf(id, column) : [])
          traits.push({
            fact,
            domain,
            holders: this.holdersOf(fact, domain, this.positions, state, firstLane(state.lanes)),
          });
    const thresholds = vocabulary.thresholds.flatMap((threshold, id) => (threshold.sort === sort ? [id] : []));
    return [...thresholds, SOME].flatMap((threshold) => this.covers(domain, threshold, first));
  }

  /** The least sets of traits that too few elements have in common. */
  private covers(domain: number, threshold: number, first: number): Part[] {
    const { traits, state, most, tables } = this;
    const { atoms } = tables.vocabulary;
    const everyone = (1 << state.sizes[domain]) - 1;
    const found: Part[] = [];
    const atomOf = (trait: number): (typeof atoms)[number] => atoms[traits[trait].fact.atom];
    const isEnough = (holders: number): boolean => this.isEnough(holders, threshold, state, 1);
    const own = traits.slice(first).map((_, at) => first + at);
    const telling = own.filter((trait) => traits[trait].holders !== everyone);
    const anchors = own.filter(
      (trait) => atomOf(trait).anchors && atomOf(trait).isFixed && traits[trait].holders !== 0,
    );
    const keep = (chosen: readonly number[]): void => {
      const facts = chosen.map((trait) => traits[trait].fact);
      const part = { domain, threshold, facts };
      const cost = tables.vocabulary.costOfAbsence(part, this.domains);
      if (cost <= most) found.push({ part, cost, elements: elementsOf(facts), traits: chosen });
    };
    const conclude = (chosen: readonly number[]): void => {
      if (chosen.every((trait) => atomOf(trait).isFixed) && chosen.length > 1) return;
      if (threshold !== SOME || chosen.some((trait) => atomOf(trait).anchors)) {
        if (chosen.length > 1 || threshold !== SOME || !atomOf(chosen[0]).isProjected) keep(chosen);
      } else if (chosen.length < MOST_FACTS_OF_WITNESS) for (const anchor of anchors) keep([anchor, ...chosen]);
    };
    const extend = (chosen: readonly number[], holders: number, cost: number, among: readonly number[]): void => {
      tables.work += 4 * among.length;
      const useful = among.filter(
        (trait) => (holders & traits[trait].holders) !== holders && cost + atomOf(trait).inWitness <= most,
      );
      const partial = useful.filter((trait) => isEnough(holders & traits[trait].holders));
      for (const trait of useful)
        if (!isEnough(holders & traits[trait].holders) && this.isLeast([...chosen, trait], isEnough))
          conclude([...chosen, trait]);
      if (chosen.length + 1 < MOST_FACTS_OF_WITNESS)
        partial.forEach((trait, at) => {
          if (found.length < 4 * MOST_ABSENCES)
            extend(
              [...chosen, trait],
              holders & traits[trait].holders,
              cost + atomOf(trait).inWitness,
              partial.slice(at + 1),
            );
        });
    };
    if (isEnough(everyone)) extend([], everyone, 1, telling);
    return found;
  }

  private isLeast(chosen: readonly number[], isEnough: (holders: number) => boolean): boolean {
    return chosen.length < 3 || isEnough(this.traits[chosen[1]].holders & this.traits[chosen[2]].holders);
  }
}

function elementsOf(facts: readonly Fact[]): number {
  let elements = 0;
  for (const { args } of facts) for (const arg of args) if (arg !== WITNESS) elements |= 1 << arg;
  return elements;
}
