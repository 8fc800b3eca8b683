/**
 * Finds cheap patterns that match one state and no sample. Each sample that matches a pattern gives a row: the parts of the
 * state's diagram that are false in it. A pattern must take a part from every row, so this is a hitting set with lazy rows.
 */
import type { Batch, Tables } from "../matching/batch.js";
import { Join } from "../matching/join.js";
import { allFacts, isAbsence, type Pattern, patternOf, WITNESS } from "../candidates/pattern.js";
import type { Samples } from "../sample/samples.js";
import { Diagram } from "./diagram.js";
import { NearMisses } from "./near-misses.js";

const MOST_ROWS = 4_096;
const ROWS_COMPARED = 2;
const MOST_PARTS = 12;

export interface Request {
  /** The state, alone in its batch. */
  readonly state: Batch;
  /** Samples of its own sizes, the nearest first. */
  readonly near: readonly Batch[];
  readonly mostCost: number;
  readonly mostPatterns: number;
  readonly work: number;
  /** Whether the pattern is a candidate already, which no sample has refuted. */
  readonly isKnown: (pattern: Pattern) => boolean;
}

export class Separator {
  readonly found: Pattern[] = [];
  private readonly diagram: Diagram;
  private readonly misses: NearMisses;
  private readonly costs: Uint8Array;
  private readonly rows: number[][] = [];
  private readonly weights: number[] = [];
  /** For each part, a bit for each row that has it. */
  private columns: Int32Array;
  private width = 4;
  /** For each depth, the rows that the parts chosen above it do not hit. */
  private readonly open = Array.from({ length: MOST_PARTS + 2 }, () => new Int32Array(MOST_ROWS / 32));
  private readonly chosen: number[] = [];
  private readonly banned: Uint8Array;
  private readonly solutions: number[][] = [];
  private readonly keys = new Set<string>();
  private readonly until: number;

  constructor(
    private readonly tables: Tables,
    private readonly samples: Samples,
    private readonly request: Request,
  ) {
    this.until = tables.work + request.work;
    this.diagram = new Diagram(tables, request.state, request.mostCost);
    this.misses = new NearMisses(tables, this.diagram);
    const { parts, positions } = this.diagram;
    this.costs = Uint8Array.from(parts, ({ cost }) => cost);
    this.columns = new Int32Array(parts.length * this.width);
    this.banned = new Uint8Array(parts.length);
    for (const batch of request.near)
      this.addRow(this.misses.differences(batch, this.holding(batch), Int32Array.from(positions), -1));
  }

  /** Whether it has tried all that the cost allows. */
  run(): boolean {
    this.descend(this.request.mostCost);
    return !this.isStopped;
  }

  private get isStopped(): boolean {
    return (
      this.tables.work > this.until ||
      this.found.length >= this.request.mostPatterns ||
      this.rows.length >= MOST_ROWS - MOST_PARTS
    );
  }

  /** The states of a batch that have all of the diagram's elements. */
  private holding({ words, lanes }: Batch): number {
    const { domains, positions } = this.diagram;
    return domains.reduce(
      (all, domain, element) => all & words[this.tables.presence[domain] + positions[element]],
      lanes,
    );
  }

  private descend(budget: number): void {
    const { chosen, banned, costs } = this;
    const depth = chosen.length;
    const [open, next] = [this.open[depth], this.open[depth + 1]];
    let row;
    while ((row = this.shortestRow(open, budget)) < 0) if (this.isStopped || !this.examine()) return;
    if (depth === MOST_PARTS) return;
    const tried: number[] = [];
    for (const part of this.rows[row]) {
      const left = budget - costs[part];
      if (left < 0) break;
      if (banned[part]) continue;
      const { columns, width } = this;
      const words = (this.rows.length + 31) >> 5;
      let [word, isOpen] = [0, 0];
      for (; word < words && (left > 0 || isOpen === 0); word++)
        isOpen |= next[word] = open[word] & ~columns[part * width + word];
      this.tables.work += 2 + word;
      if (left > 0 || isOpen === 0) {
        if (this.isStopped) break;
        next.fill(0, words);
        chosen.push(part);
        this.descend(left);
        chosen.pop();
      }
      banned[part] = 1;
      tried.push(part);
    }
    for (const part of tried) banned[part] = 0;
  }

  /** With little left to spend, any row will do. */
  private shortestRow(open: Int32Array, budget: number): number {
    const { weights } = this;
    let [best, looks] = [-1, budget <= 2 ? 4 : Infinity];
    for (let word = 0; word << 5 < weights.length && looks > 0; word++)
      for (let bits = open[word]; bits !== 0 && looks-- > 0; bits &= bits - 1) {
        const row = (word << 5) + 31 - Math.clz32(bits & -bits);
        if (best < 0 || weights[row] < weights[best]) best = row;
        this.tables.work++;
      }
    this.tables.work += 15;
    return best;
  }

  private hitsAll(parts: readonly number[]): boolean {
    const { columns, width, rows } = this;
    for (let word = 0; word << 5 < rows.length; word++) {
      const hit = parts.reduce((all, part) => all | columns[part * width + word], 0);
      if (hit !== (rows.length - (word << 5) >= 32 ? -1 : (1 << (rows.length & 31)) - 1)) return false;
    }
    return true;
  }

  /** The chosen parts hit every row. Adds a row, or else notes a solution among them and returns false. */
  private examine(): boolean {
    let parts = this.chosen;
    this.tables.work += 20 + 5 * this.solutions.length;
    if (this.solutions.some((solution) => solution.every((part) => parts.includes(part)))) return false;
    for (const dropped of this.chosen.slice(0, -1)) {
      const fewer = parts.filter((part) => part !== dropped);
      if (this.hitsAll(fewer)) parts = fewer;
    }
    const pattern = patternOf(
      parts.map((part) => this.diagram.parts[part].part),
      this.diagram.domains,
    );
    const key = this.tables.vocabulary.keyOf(pattern);
    this.tables.work += 4_000;
    if (!this.keys.has(key) && !this.request.isKnown(pattern)) {
      if (this.refute(pattern, parts)) return true;
      this.keys.add(key);
      this.found.push(pattern);
    }
    this.solutions.push([...parts]);
    return false;
  }

  private refute(pattern: Pattern, parts: readonly number[]): boolean {
    const { diagram, misses } = this;
    const join = new Join(this.tables, pattern);
    const batches = this.request.near.filter((batch) => join.first(batch) !== 0).slice(0, ROWS_COMPARED);
    const far = batches.length === 0 ? this.samples.refuting(join) : undefined;
    const written = parts.map((part) => diagram.parts[part].part);
    const inOrder = allFacts({
      ...pattern,
      facts: written.flatMap((one) => (isAbsence(one) ? [] : [one])),
      absences: written.filter(isAbsence),
    });
    const elements = [...new Set(inOrder.flatMap(({ args }) => args))].filter((element) => element !== WITNESS);
    const rows = (far ? [far] : batches).map((batch) => {
      const lanes = join.first(batch);
      const positions = new Int32Array(diagram.domains.length);
      elements.forEach((element, variable) => (positions[element] = join.values[variable]));
      return misses.differences(
        batch,
        lanes,
        positions,
        elements.reduce((known, element) => known | (1 << element), 0),
      );
    });
    if (rows.length > 0) this.addRow(rows.sort((a, b) => this.weightOf(a) - this.weightOf(b))[0]);
    return rows.length > 0;
  }

  /** A cheap part leaves more to choose after it. */
  private weightOf(row: readonly number[]): number {
    let weight = 0;
    for (const part of row) weight += 1 / (1 << this.costs[part]);
    return weight;
  }

  private addRow(row: number[]): void {
    const [word, bit] = [this.rows.length >> 5, 1 << (this.rows.length & 31)];
    if (word === this.width) {
      const wider = new Int32Array(2 * this.columns.length);
      for (let at = 0; at < this.columns.length; at += word) wider.set(this.columns.subarray(at, at + word), 2 * at);
      [this.columns, this.width] = [wider, 2 * word];
    }
    for (const part of row) this.columns[part * this.width + word] |= bit;
    this.rows.push(row);
    this.weights.push(this.weightOf(row));
    this.tables.work += 4 * row.length;
    for (let depth = 0, isOpen = true; depth <= this.chosen.length; depth++) {
      this.open[depth][word] = isOpen ? this.open[depth][word] | bit : this.open[depth][word] & ~bit;
      isOpen &&= !(this.columns[this.chosen[depth] * this.width + word] & bit);
    }
  }
}
