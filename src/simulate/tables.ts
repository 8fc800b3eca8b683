/** Values for symbols that are picked as whole tables: the fixed ones, and those of `havoc` and of array parameters. */
import type { Sort } from "../logic/sort.js";
import { product } from "../logic/structure.js";
import type { Runtime } from "./compile/runtime.js";
import { cellAt, isUnbounded, type Region } from "./layout.js";
import { SKIPS } from "./skip.js";

const MOST_ENTRIES = 20_000;
/** The integer keys at which a picked table may differ from its usual value. */
const PICKED_KEYS = [0, 1, 2, 3];

export class Tables {
  private readonly cellLists = new Map<number, number[]>();

  constructor(private readonly runtime: Runtime) {}

  /** The values to try for a sort. The runtime notes if they are not all. */
  valuesOf(sort: Sort): readonly number[] {
    const { runtime } = this;
    const { memory } = runtime;
    const { layout } = memory;
    switch (sort.kind) {
      case "bool":
        return runtime.range(0, 2);
      case "declared":
        return runtime.range(0, memory.sizeOf(sort));
      case "set":
        return runtime.subsets(memory.sizeOf(sort.element));
      case "enum":
        return sort.values.map((value) => layout.encode(value));
      case "label":
        runtime.sampled = true;
        return runtime.range(0, layout.pickableStrings);
      default: {
        const low = sort.kind === "nat" ? 0 : -Infinity;
        if (memory.cells[layout.bound.base] > 0) return runtime.within(low, Infinity);
        const sizes = [...layout.sizes.keys()].map((counted) => memory.sizeOf(counted));
        return runtime.near(low, Infinity, sizes.length > 0 ? [runtime.random.below(Math.max(...sizes) + 1)] : []);
      }
    }
  }

  /** The cells that are worth a value of their own, at the present sizes. */
  cellsOf(region: Region): readonly number[] {
    let name = 0;
    for (const { sort, width } of region.columns) name = name * (width + 1) + this.keysOf(sort).length;
    name = name * this.runtime.memory.layout.regions.length + region.id;
    if (!this.cellLists.has(name)) {
      const keys = region.columns.map(({ sort }) => this.keysOf(sort));
      if (keys.reduce((count, { length }) => count * length, 1) > MOST_ENTRIES) throw SKIPS.size;
      this.cellLists.set(
        name,
        product(keys).flatMap((tuple) => cellAt(region, tuple) ?? []),
      );
    }
    return this.cellLists.get(name) as number[];
  }

  private keysOf(sort: Sort): readonly number[] {
    return isUnbounded(sort) ? PICKED_KEYS : this.valuesOf(sort);
  }

  set(cell: number, value: number): void {
    const { memory } = this.runtime;
    memory.write(cell, value ^ memory.usualOf(memory.regionAt(cell)));
  }

  /** One value everywhere, the first if `isPlain`, but for a share of the entries. */
  fill(region: Region, share: number, isPlain: boolean): void {
    const { memory, random } = this.runtime;
    const values = this.valuesOf(region.result);
    if (values.length === 0) return;
    const isMostlyFalse = region.result.kind === "bool" && region.columns.length > 0 && random.chance(0.7);
    const common = isMostlyFalse || isPlain ? values[0] : random.pick(values);
    memory.load([], [region]);
    if (typeof region.usual !== "number") this.set(region.usual.base, common);
    for (const cell of this.cellsOf(region)) this.set(cell, random.chance(share) ? random.pick(values) : common);
  }

  /** As `source`, but for a few entries. */
  vary(region: Region, source: Region, changes: number): void {
    const { memory, random } = this.runtime;
    const [cells, values] = [this.cellsOf(region), this.valuesOf(region.result)];
    const usual = memory.usualOf(source);
    memory.load([], [region]);
    if (typeof region.usual !== "number") this.set(region.usual.base, usual);
    else if (region.usual !== usual) for (const cell of cells) this.set(cell, usual);
    const entries = memory.save([source]);
    for (let at = 0; at < entries.length; at += 2)
      this.set(entries[at] - source.base + region.base, entries[at + 1] ^ usual);
    for (let left = changes; left > 0; left--) this.set(random.pick(cells), random.pick(values));
  }

  /** Gives the regions all values in turn, until `visit` returns true. Nothing if there are more than `most`. */
  tryAll(regions: readonly Region[], most: number, visit: () => boolean): boolean | undefined {
    if (regions.some(({ usual }) => typeof usual !== "number")) return undefined;
    const count = regions.reduce(
      (ways, region) => ways * this.valuesOf(region.result).length ** this.cellsOf(region).length,
      1,
    );
    if (count > most) return undefined;
    const slots = regions.flatMap((region) => {
      const values = this.valuesOf(region.result);
      return this.cellsOf(region).map((cell) => ({ cell, values }));
    });
    this.runtime.memory.load([], regions);
    for (let way = 0; way < count; way++) {
      let digits = way;
      for (const { cell, values } of slots) {
        this.set(cell, values[digits % values.length]);
        digits = Math.floor(digits / values.length);
      }
      this.runtime.work += slots.length;
      if (visit()) return true;
    }
    return false;
  }
}
