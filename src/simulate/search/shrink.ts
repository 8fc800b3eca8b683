/** Makes a run to a target shorter, and its sorts smaller. */
import type { DeclaredSort, Sort } from "../../logic/sort.js";
import { upTo } from "../../logic/structure.js";
import { cellAt, isUnbounded, keysAt } from "../layout.js";
import type { Machine, Path } from "../machine.js";
import type { Bounds } from "../problem.js";
import type { Move, Step } from "../step.js";

const SUBSTITUTES = 256;
/** In place of arguments and tables: any that are possible. */
const ANY: readonly number[] = [];
const anyMove = (step: Step): Move => ({ step, args: ANY, tables: ANY });

export const lengthOf = ({ moves, hit }: Path): number => moves.length - (hit.step.source.goal?.step ? 0 : 1);
const elementsOf = ({ bounds }: Path): number => [...bounds.sizes.values()].reduce((sum, size) => sum + size, 0);

export function isBetter(path: Path, other: Path): boolean {
  return (lengthOf(path) - lengthOf(other) || elementsOf(path) - elementsOf(other)) < 0;
}

export class Shrinker {
  private until = 0;

  constructor(
    private readonly machine: Machine,
    public best: Path,
    /** The sorts whose size must stay. */
    private readonly kept: Bounds["sizes"],
  ) {}

  /** Tries every simple cut, and then random edits for as long as the work lasts. */
  shrink(work: number, edits: number): Path {
    const { runtime } = this.machine;
    this.until = runtime.work + work;
    if (this.best.moves.length === 0) return this.best;
    this.cut();
    for (let left = edits; left > 0 && this.hasTime && this.best.moves.length > 2; left--) {
      const before = this.best;
      this.edit();
      if (isBetter(this.best, before)) this.cut();
    }
    return this.best;
  }

  /** Makes the integers small and the picked tables plain, which is easier to read. */
  tidy(work: number): Path {
    this.until = this.machine.runtime.work + work;
    for (let index = 0; index < this.best.moves.length; index++) {
      const { step, tables, args } = this.best.moves[index];
      const attempt = (change: (move: Move) => Partial<Move>): boolean => {
        const { bounds, moves } = this.best;
        return (
          index < moves.length &&
          moves[index].step === step &&
          this.attempt(bounds, moves.with(index, { ...moves[index], ...change(moves[index]) }), false)
        );
      };
      for (let at = tables.length - 2; at >= 0; at -= 2) {
        const { result, columns } = this.machine.memory.regionAt(tables[at]);
        const mayBeEmpty = result.kind === "bool" || result.kind === "set" || isUnbounded(result);
        if (mayBeEmpty || columns.some(({ sort }) => isUnbounded(sort)))
          attempt((move) => ({ tables: move.tables.toSpliced(at, 2) }));
      }
      step.scalars.forEach(({ result }, position) => {
        if (isUnbounded(result))
          upTo(Math.min(4, Math.abs(args[position]))).some((value) =>
            attempt((move) => ({ args: move.args.with(position, value) })),
          );
      });
    }
    return this.best;
  }

  private get hasTime(): boolean {
    return this.machine.runtime.work < this.until;
  }

  private cut(): void {
    for (let before: Path | undefined; (!before || isBetter(this.best, before)) && this.hasTime;) {
      before = this.best;
      for (let span = Math.max(1, this.best.moves.length >> 1); span > 0; span >>= 1) {
        for (let from = this.best.moves.length - span; from >= 1; from -= span) {
          const { bounds, moves } = this.best;
          const rest = moves.toSpliced(from, span);
          if (from < moves.length && !this.attempt(bounds, rest, false) && span === 1) this.attempt(bounds, rest, true);
        }
      }
      for (const [sort, size] of this.best.bounds.sizes)
        for (let element = size - 1; element >= 0 && !this.kept.has(sort); element--) this.drop(sort, element);
    }
  }

  /** Runs of the same length are accepted too, since one of them may be cut further. */
  private edit(): void {
    const { machine } = this;
    const { random } = machine.runtime;
    const moves = [...this.best.moves];
    const somewhere = (): number => 1 + random.below(moves.length - 1);
    for (let left = 1 + random.below(3); left > 0 && moves.length > 1; left--) {
      const [move] = moves.splice(somewhere(), 1);
      const kind = random.below(5);
      if (kind === 0) moves.splice(somewhere(), 0, move);
      else if (kind <= 2) moves.splice(somewhere(), 0, anyMove(kind === 1 ? move.step : random.pick(machine.actions)));
    }
    this.attempt(this.best.bounds, moves, true);
  }

  private drop(sort: DeclaredSort, element: number): void {
    const { memory } = this.machine;
    const { bounds, moves } = this.best;
    const size = bounds.sizes.get(sort) as number;
    if (size === 1 || element >= size) return;
    const without = (value: number, own: Sort): number => {
      if (own === sort) return value >= element ? Math.max(0, value - 1) : value;
      if (own.kind !== "set" || own.element !== sort) return value;
      return (value & ((1 << element) - 1)) | ((value >> (element + 1)) << element);
    };
    const mentions = (value: number, own: Sort): boolean =>
      own === sort ? value === element : own.kind === "set" && own.element === sort && ((value >> element) & 1) === 1;
    const translate = ({ step, args, tables }: Move): Move => {
      memory.load(tables, step.regions);
      const kept: number[] = [];
      for (let at = 0; at < tables.length; at += 2) {
        const region = memory.regionAt(tables[at]);
        const { columns, result, usual } = region;
        const keys = keysAt(region, tables[at]);
        if (keys.some((key, column) => mentions(key, columns[column].sort))) continue;
        const old = memory.usualOf(region);
        const cell = cellAt(
          region,
          keys.map((key, column) => without(key, columns[column].sort)),
        ) as number;
        kept.push(
          cell,
          without(tables[at + 1] ^ old, result) ^ (typeof usual === "number" ? old : without(old, result)),
        );
      }
      return { step, args: step.scalars.map(({ result }, index) => without(args[index], result)), tables: kept };
    };
    const smaller = { ...bounds, sizes: new Map([...bounds.sizes, [sort, size - 1]]) };
    const others = moves.filter(
      ({ step, args }) => !step.scalars.some(({ result }, index) => result === sort && args[index] === element),
    );
    if (!this.attempt(smaller, others.map(translate), true)) this.attempt(smaller, moves.map(translate), true);
  }

  /** Takes those of the moves that are possible, and keeps the run if it reaches the target and is no worse. */
  private attempt(bounds: Bounds, wanted: readonly Move[], substitutes: boolean): boolean {
    const { machine, best } = this;
    const { memory, runtime } = machine;
    if (!this.hasTime) return false;
    machine.reset(bounds);
    runtime.work += 200;
    const target = best.hit.step;
    const moves: Move[] = [];
    for (const move of wanted) {
      const { first, second } = memory;
      const isWhole = move.args !== ANY;
      const taken = isWhole && machine.take(move) ? move : substitutes && moves.length > 0 && this.substitute(move);
      if (!taken && moves.length === 0) return false;
      if (!taken || (moves.length > 0 && first === memory.first && second === memory.second)) continue;
      if (moves.push(taken) > best.moves.length) return false;
      const hit = this.hitAgain() ?? machine.reach(target);
      if (!hit) continue;
      this.best = { bounds, moves, hit };
      return true;
    }
    return false;
  }

  /** Tables that reached the target once are hard to draw again. */
  private hitAgain(): Move | undefined {
    const { hit, bounds } = this.best;
    const { memory } = this.machine;
    if (hit.step.unknowns.length === 0 || [...bounds.sizes].some(([sort, size]) => memory.sizeOf(sort) !== size))
      return undefined;
    memory.load(hit.tables, hit.step.regions);
    const args = [...hit.args];
    return hit.step.allows(args, 0) && hit.step.isReached(args, 0) ? { ...hit, args } : undefined;
  }

  /** Takes the same action with the most similar arguments that are possible. */
  private substitute({ step, args, tables }: Move): Move | undefined {
    const { machine } = this;
    const { random } = machine.runtime;
    const distance = (at: number): number =>
      args.reduce((sum, value, index) => sum + Number(step.found[at + index] !== value), 1.2 * random.fraction());
    const ways = upTo(step.find(SUBSTITUTES)).map((way) => [distance(way * step.width), way * step.width]);
    for (const [, at] of ways.sort(([a], [b]) => a - b)) {
      machine.memory.load(tables, step.regions);
      const isPossible =
        step.unknowns.length === 0 || (args !== ANY ? step.allows(step.found, at) : step.pickTables(at));
      if (!isPossible || !step.prepare(step.found, at) || machine.runtime.pendingLength === 0) continue;
      machine.commit();
      return step.moveAt(at);
    }
    return undefined;
  }
}
