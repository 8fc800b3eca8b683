/** Finds where a pattern matches in a batch: variable by variable, leaving a branch once no state is left in it. */
import { type Absence, type Fact, type Pattern, SOME, variablesOf, WITNESS } from "../candidates/pattern.js";
import type { Batch, Tables } from "./batch.js";

interface Lack {
  readonly domain: number;
  readonly threshold: number;
  readonly probes: readonly number[];
}

interface Level {
  readonly variable: number;
  readonly domain: number;
  /** For each fact that is known from here on: its first word, how many variables move that, and each with its stride. */
  readonly probes: readonly number[];
  readonly lacks: readonly Lack[];
}

const reached = new Int32Array(64);

function probe(probes: readonly number[], values: Int32Array, words: Int32Array, from: number): number {
  let lanes = from;
  for (let at = 0; at < probes.length && lanes !== 0;) {
    let word = probes[at++];
    for (let left = probes[at++]; left > 0; left--, at += 2) word += values[probes[at]] * probes[at + 1];
    lanes &= words[word];
  }
  return lanes;
}

export class Join {
  /** The position of each variable's value at the last match. One more is for the witness. */
  readonly values: Int32Array;
  private readonly levels: Level[] = [];
  private batch!: Batch;
  private wanted = 0;
  private onMatch!: (lanes: number) => number;

  constructor(
    private readonly tables: Tables,
    { variables, facts, absences }: Pattern,
  ) {
    const spare = variables.length;
    this.values = new Int32Array(spare + 1);
    const probesOf = (some: readonly Fact[]): number[] => {
      const probes: number[] = [];
      for (const { atom, args } of some) {
        probes.push(tables.offsets[atom], args.length);
        args.forEach((arg, at) => probes.push(arg === WITNESS ? spare : arg, tables.strides[atom][at]));
      }
      return probes;
    };
    const maskOf = (part: Fact | Absence): number => variablesOf(part).reduce((mask, one) => mask | (1 << one), 0);
    const [factMasks, absenceMasks] = [facts.map(maskOf), absences.map(maskOf)];
    const weights = facts.map(({ atom }) => {
      const { anchors, isFixed } = tables.vocabulary.atoms[atom];
      return anchors && !isFixed ? 8 : 1;
    });
    for (let [known, variable] = [0, spare]; variable >= 0; variable = nextVariable(spare, known, factMasks, weights)) {
      if (variable < spare) known |= 1 << variable;
      const isDue = (mask: number): boolean =>
        (mask & ~known) === 0 && (variable === spare || ((mask >> variable) & 1) === 1);
      this.levels.push({
        variable,
        domain: variables[variable] ?? -1,
        probes: probesOf(facts.filter((_, at) => isDue(factMasks[at]))),
        lacks: absences
          .filter((_, at) => isDue(absenceMasks[at]))
          .map(({ domain, threshold, facts: own }) => ({ domain, threshold, probes: probesOf(own) })),
      });
    }
  }

  /** The states in which the first match holds. `values` says where. */
  first(batch: Batch, among: number = batch.lanes): number {
    let found = 0;
    this.each(batch, among, (lanes) => ((found = lanes), -1));
    return found;
  }

  /** All states that match. */
  all(batch: Batch, among: number = batch.lanes): number {
    this.each(batch, among, (lanes) => lanes);
    return among & ~this.wanted;
  }

  /** `onMatch` returns the states that need no further look. */
  each(batch: Batch, among: number, onMatch: (lanes: number) => number): void {
    this.batch = batch;
    this.wanted = among;
    this.onMatch = onMatch;
    this.tables.work += 10;
    const lanes = this.passing(this.levels[0], among);
    if (lanes !== 0) this.descend(1, lanes);
  }

  private descend(depth: number, lanes: number): void {
    if (depth === this.levels.length) {
      this.wanted &= ~this.onMatch(lanes);
      return;
    }
    const level = this.levels[depth];
    const { words, sizes } = this.batch;
    const [size, present] = [sizes[level.domain], this.tables.presence[level.domain]];
    this.tables.work += 3 * size;
    for (let position = 0; position < size && (lanes & this.wanted) !== 0; position++) {
      this.values[level.variable] = position;
      const left = this.passing(level, lanes & this.wanted & words[present + position]);
      if (left !== 0) this.descend(depth + 1, left);
    }
  }

  private passing({ probes, lacks }: Level, from: number): number {
    let lanes = probe(probes, this.values, this.batch.words, from);
    for (let at = 0; at < lacks.length && lanes !== 0; at++) lanes &= ~this.witnessed(lacks[at], lanes);
    return lanes;
  }

  private witnessed({ domain, threshold, probes }: Lack, lanes: number): number {
    const { values, tables } = this;
    const { words, sizes } = this.batch;
    const size = sizes[domain];
    tables.work += 4 * size;
    let found = 0;
    if (threshold !== SOME) reached.fill(0, 1, size + 1)[0] = -1;
    for (let position = 0; position < size; position++) {
      values[values.length - 1] = position;
      const here = probe(probes, values, words, lanes & ~found & words[tables.presence[domain] + position]);
      if (threshold === SOME) found |= here;
      else for (let count = position + 1; count > 0; count--) reached[count] |= reached[count - 1] & here;
    }
    if (threshold !== SOME)
      for (let count = 0; count <= size; count++) found |= reached[count] & words[tables.thresholds[threshold] + count];
    return found;
  }
}

/** The one that brings the rarest facts nearest to being known, or -1. */
function nextVariable(count: number, known: number, masks: readonly number[], weights: readonly number[]): number {
  let [best, bestScore] = [-1, -1];
  for (let variable = 0; variable < count; variable++) {
    if ((known >> variable) & 1) continue;
    let score = 0;
    masks.forEach((mask, at) => {
      if ((mask >> variable) & 1) score += weights[at] / bitCount(mask & ~known) ** 2;
    });
    if (score > bestScore) [best, bestScore] = [variable, score];
  }
  return best;
}

export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
