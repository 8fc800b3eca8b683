import type { DeclaredSort } from "../logic/sort.js";
import { keyAt, type Layout, PAGE, type Region } from "./layout.js";
import { scramble } from "./random.js";

/** Cells and what they hold, in pairs. */
export type Snapshot = readonly number[];

/** Two independent hashes of an entry. A state's are their sums, so that a step updates them by what it changes. */
export const firstHash = (cell: number, raw: number): number =>
  raw === 0 ? 0 : scramble(scramble(cell + 0x3c6ef372) + raw);
export const secondHash = (cell: number, raw: number): number =>
  raw === 0 ? 0 : scramble(Math.imul(cell + 1, 0x2545f491) ^ scramble(raw + 0x6a09e667));

/** One state. Reading is an array access; the cells in use are also listed, so the rest cost nothing. */
export class Memory {
  readonly cells: Int32Array;
  /** From each region's base: its cells that do not hold 0. */
  readonly used: Int32Array;
  /** For each region, how many those are. */
  readonly counts: Int32Array;
  /** Changes with every write. */
  version = 0;
  first = 0;
  second = 0;
  private readonly places: Int32Array;
  private readonly owners: Int32Array;
  private readonly bases: Int32Array;
  private readonly lasting: number;
  private readonly isStale: Uint8Array;
  private readonly extremes: Int32Array[];

  constructor(readonly layout: Layout) {
    const { cells, regions } = layout;
    [this.cells, this.used, this.places] = [new Int32Array(cells), new Int32Array(cells), new Int32Array(cells)];
    this.counts = new Int32Array(regions.length);
    this.bases = Int32Array.from(regions, ({ base }) => base);
    this.lasting = layout.lasting;
    this.owners = new Int32Array(cells >> PAGE);
    for (const { id, base } of regions) this.owners.fill(id, base >> PAGE, (regions[id + 1]?.base ?? cells) >> PAGE);
    this.isStale = new Uint8Array(regions.length).fill(1);
    this.extremes = regions.map(({ columns }) => new Int32Array(2 * columns.length + 2));
  }

  regionAt(cell: number): Region {
    return this.layout.regions[this.owners[cell >> PAGE]];
  }

  sizeOf(sort: DeclaredSort): number {
    const region = this.layout.sizes.get(sort);
    return region ? this.cells[region.base] : 1;
  }

  usualOf({ usual }: Region): number {
    return typeof usual === "number" ? usual : this.cells[usual.base] ^ (usual.usual as number);
  }

  write(cell: number, raw: number): void {
    const old = this.cells[cell];
    if (old === raw) return;
    const id = this.owners[cell >> PAGE];
    this.cells[cell] = raw;
    this.isStale[id] = 1;
    this.version = (this.version + 1) & 0x3fffffff;
    if (old === 0) this.used[(this.places[cell] = this.bases[id] + this.counts[id]++)] = cell;
    else if (raw === 0) {
      const last = this.used[this.bases[id] + --this.counts[id]];
      this.used[(this.places[last] = this.places[cell])] = last;
    }
    if (id >= this.lasting) return;
    this.first = (this.first + firstHash(cell, raw) - firstHash(cell, old)) | 0;
    this.second = (this.second + secondHash(cell, raw) - secondHash(cell, old)) | 0;
  }

  /** The entries of these regions, or else the whole state. */
  save(regions: readonly Region[] = this.layout.regions.slice(0, this.lasting)): number[] {
    const pairs: number[] = [];
    for (const { id, base } of regions)
      for (let at = base; at < base + this.counts[id]; at++) pairs.push(this.used[at], this.cells[this.used[at]]);
    return pairs;
  }

  load(pairs: Snapshot, regions: readonly Region[] = this.layout.regions): void {
    for (const { id, base } of regions)
      while (this.counts[id] > 0) this.write(this.used[base + this.counts[id] - 1], 0);
    for (let at = 0; at < pairs.length; at += 2) this.write(pairs[at], pairs[at + 1]);
  }

  /** The least (`side` 0) or greatest (1) key in use in a column, or value after the last column. 0 counts as in use. */
  extreme(id: number, column: number, side: number): number {
    const extremes = this.extremes[id];
    const region = this.layout.regions[id];
    const { base, columns, usual } = region;
    const dependsOnUsual = column === columns.length && typeof usual !== "number";
    if (this.isStale[id] || dependsOnUsual) {
      this.isStale[id] = 0;
      const usualValue = this.usualOf(region);
      for (let position = 0; position <= columns.length; position++) {
        const isValue = position === columns.length;
        let low = isValue ? usualValue : 0;
        let high = low;
        for (let at = base; at < base + this.counts[id]; at++) {
          const cell = this.used[at];
          const number = isValue ? this.cells[cell] ^ usualValue : keyAt(columns[position], cell - base);
          if (number < low) low = number;
          if (number > high) high = number;
        }
        extremes[2 * position] = low;
        extremes[2 * position + 1] = high;
      }
    }
    return extremes[2 * column + side];
  }
}
