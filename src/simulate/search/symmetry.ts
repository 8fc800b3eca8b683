/** Fingerprints that are the same for states which differ only in the names of their elements. */
import type { DeclaredSort, Sort } from "../../logic/sort.js";
import { upTo } from "../../logic/structure.js";
import { cellAt, keysAt } from "../layout.js";
import type { Machine } from "../machine.js";
import { firstHash, secondHash } from "../memory.js";
import type { Bounds } from "../problem.js";

const MOST_RENAMINGS = 48;
const MOST_REMEMBERED = 50_000;

type Renaming = ReadonlyMap<DeclaredSort, readonly number[]>;

function permutations(items: readonly number[]): number[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

/** A group of renamings. Where all would be too many, only the first few elements of a sort are exchanged. */
function renamingsOf({ sizes }: Bounds): Renaming[] {
  let renamings: Renaming[] = [new Map()];
  for (const [sort, size] of [...sizes].filter(([{ ordered }]) => !ordered).sort(([, a], [, b]) => b - a)) {
    const orders = upTo(Math.min(size, 4))
      .map((count) => permutations(upTo(count + 1)))
      .findLast(({ length }) => length * renamings.length <= MOST_RENAMINGS) as number[][];
    renamings = renamings.flatMap((known) => orders.map((order) => new Map([...known, [sort, order]])));
  }
  return renamings;
}

function renamed(value: number, sort: Sort, renaming: Renaming): number {
  if (sort.kind === "declared") return renaming.get(sort)?.[value] ?? value;
  const order = sort.kind === "set" && renaming.get(sort.element);
  if (!order) return value;
  const untouched = (value >> order.length) << order.length;
  return order.reduce((set, to, from) => set | (((value >> from) & 1) << to), untouched);
}

export class Symmetry {
  first = 0;
  second = 0;
  private readonly renamings: readonly Renaming[];
  /** The two hashes of the present state under each renaming. */
  private readonly hashes: Int32Array;
  private readonly next: Int32Array;
  private readonly ofEntries = new Map<number, Int32Array>();

  constructor(
    private readonly machine: Machine,
    bounds: Bounds,
    isWanted: boolean,
  ) {
    this.renamings = isWanted ? renamingsOf(bounds) : [new Map()];
    this.hashes = new Int32Array(2 * this.renamings.length);
    this.next = new Int32Array(this.hashes.length);
  }

  get isTrivial(): boolean {
    return this.renamings.length === 1;
  }

  /** Takes in the state that the machine is in. */
  observe(): void {
    if (this.isTrivial) return;
    const pairs = this.machine.memory.save();
    this.hashes.fill(0);
    for (let at = 0; at < pairs.length; at += 2) this.add(this.hashes, pairs[at], pairs[at + 1], 1);
  }

  /** Takes in a change of one entry. */
  note(cell: number, before: number, after: number): void {
    if (this.isTrivial) return;
    this.add(this.hashes, cell, before, -1);
    this.add(this.hashes, cell, after, 1);
  }

  /** Sets `first` and `second` to the fingerprint of the state that the pending writes lead to. */
  fingerprint(): void {
    const { memory, runtime } = this.machine;
    const { pending, pendingLength } = runtime;
    if (this.isTrivial) {
      let { first, second } = memory;
      for (let at = 0; at < pendingLength; at += 2) {
        const cell = pending[at];
        first = (first + firstHash(cell, pending[at + 1]) - firstHash(cell, memory.cells[cell])) | 0;
        second = (second + secondHash(cell, pending[at + 1]) - secondHash(cell, memory.cells[cell])) | 0;
      }
      this.first = first;
      this.second = second;
      return;
    }
    const { next } = this;
    next.set(this.hashes);
    for (let at = 0; at < pendingLength; at += 2) {
      this.add(next, pending[at], memory.cells[pending[at]], -1);
      this.add(next, pending[at], pending[at + 1], 1);
    }
    let least = 0;
    for (let at = 2; at < next.length; at += 2) if (next[at + 1] < next[least + 1]) least = at;
    this.first = next[least];
    this.second = next[least + 1];
  }

  private add(sums: Int32Array, cell: number, raw: number, sign: number): void {
    if (raw === 0) return;
    const { memory, layout, runtime } = this.machine;
    const region = memory.regionAt(cell);
    const value = raw ^ memory.usualOf(region);
    const key = value * layout.cells + cell;
    let hashes = this.ofEntries.get(key);
    if (!hashes) {
      const keys = keysAt(region, cell);
      const all = this.renamings.flatMap((renaming) => {
        const own = keys.map((one, column) => renamed(one, region.columns[column].sort, renaming));
        // 0 would hash as no entry at all.
        const [there, held] = [cellAt(region, own) as number, renamed(value, region.result, renaming) + 0x7654321];
        return [firstHash(there, held), secondHash(there, held)];
      });
      if (this.ofEntries.size >= MOST_REMEMBERED) this.ofEntries.clear();
      this.ofEntries.set(key, (hashes = Int32Array.from(all)));
    }
    for (let at = 0; at < sums.length; at++) sums[at] += sign * hashes[at];
    runtime.work += 2 + (sums.length >> 2);
  }
}
