/** Breadth-first search. A state is kept as its difference from its parent, and reached by undoing and redoing those. */
import type { Machine, Path } from "../machine.js";
import type { Bounds } from "../problem.js";
import type { Move, Step } from "../step.js";
import { Seen } from "./seen.js";
import { Symmetry } from "./symmetry.js";
import type { Tally } from "./tally.js";

/** A node is these, then its differences as pairs of a cell and the bits that change, then its move's numbers. */
const [PARENT, DEPTH, ACTION, DIFFERENCES_END, END, HEADER] = [0, 1, 2, 3, 4, 5];
const NONE = -1;
const SAMPLED_STARTS = 6;
const SAMPLED_TABLES = 2;

export interface BreadthLimits {
  readonly states: number;
  readonly bytes: number;
  readonly depth?: number;
  readonly symmetry: boolean;
}

export class Breadth {
  states = 0;
  isOver = false;
  /** Nothing has been left out so far: no argument, no table, no state. */
  isComplete = true;
  private nodes = new Int32Array(1 << 12);
  private length = 0;
  /** The node to expand next, and the one whose state is in memory. */
  private next = 0;
  private current = NONE;
  private hasStarted = false;
  private readonly seen = new Seen();
  private readonly symmetry: Symmetry;

  constructor(
    private readonly machine: Machine,
    readonly bounds: Bounds,
    private readonly limits: BreadthLimits,
    private readonly tally: Tally,
  ) {
    this.symmetry = new Symmetry(machine, bounds, limits.symmetry);
  }

  /** Goes on for so much work. The machine may be used for something else between calls. */
  advance(work: number): Path | undefined {
    const { runtime, memory } = this.machine;
    const until = runtime.work + work;
    [runtime.shuffles, runtime.sampled] = [false, false];
    let path = this.hasStarted ? undefined : this.start();
    memory.load([]);
    this.current = NONE;
    while (!path && !this.isOver && runtime.work < until) {
      if (this.next < this.length) path = this.expand(this.next);
      else this.isOver = true;
      this.next = this.nodes[this.next + END];
      if (this.states > this.limits.states || 4 * this.length + 24 * this.states > this.limits.bytes) this.giveUp();
    }
    if (runtime.sampled) this.isComplete = false;
    if (path) this.giveUp();
    return path;
  }

  private giveUp(): void {
    [this.isOver, this.isComplete] = [true, false];
  }

  private start(): Path | undefined {
    const { machine, bounds, symmetry } = this;
    const { init, memory, runtime } = machine;
    this.hasStarted = true;
    const early = machine.hitInitially(bounds, true);
    if (early) return early;
    const moves: Move[] = [];
    machine.reset(bounds);
    init.eachTables(0, SAMPLED_STARTS, () => moves.push(init.moveAt(0)) < 0);
    for (const move of moves) {
      machine.reset(bounds);
      if (!machine.take(move)) continue;
      runtime.pendingLength = 0;
      symmetry.observe();
      symmetry.fingerprint();
      if (!this.seen.add(symmetry.first, symmetry.second)) continue;
      const differences = memory.save();
      const node = this.append(NONE, move, differences.length);
      this.nodes.set(differences, node + HEADER);
      const hit = machine.hit(init, true);
      if (hit) return this.pathTo(node, hit);
    }
    return undefined;
  }

  private expand(node: number): Path | undefined {
    const { machine } = this;
    if (this.nodes[node + DEPTH] >= (this.limits.depth ?? Infinity)) return void this.giveUp();
    this.goTo(node);
    for (const action of machine.actions) {
      const count = action.find();
      for (let way = 0; way < count; way++) {
        const at = way * action.width;
        const path = action.unknowns.length === 0 ? this.follow(node, action, at) : this.followAll(node, action, at);
        if (path) return path;
      }
    }
    return undefined;
  }

  private followAll(node: number, action: Step, at: number): Path | undefined {
    let path: Path | undefined;
    action.eachTables(at, SAMPLED_TABLES, () => (path = this.follow(node, action, at)) !== undefined);
    return path;
  }

  private follow(parent: number, action: Step, at: number): Path | undefined {
    const { machine, symmetry, tally } = this;
    const { runtime, memory } = machine;
    if (!action.prepare(action.found, at)) return undefined;
    tally.taken[action.position]++;
    if (runtime.pendingLength === 0) return undefined;
    symmetry.fingerprint();
    if (!this.seen.add(symmetry.first, symmetry.second)) return undefined;
    const { pending, pendingLength } = runtime;
    const move = action.moveAt(at);
    const node = this.append(parent, move, pendingLength);
    for (let offset = 0; offset < pendingLength; offset += 2) {
      this.nodes[node + HEADER + offset] = pending[offset];
      this.nodes[node + HEADER + offset + 1] = pending[offset + 1] ^ memory.cells[pending[offset]];
    }
    this.toggle(node);
    const hit = machine.hit(action, true);
    this.toggle(node);
    // A target in the same step picks into the same tables.
    if (action.regions.length > 0) memory.load(move.tables, action.regions);
    return hit && this.pathTo(node, hit);
  }

  private append(parent: number, { step, args, tables }: Move, differences: number): number {
    const node = this.length;
    const rest = node + HEADER + differences;
    this.length = rest + args.length + tables.length;
    if (this.length + HEADER > this.nodes.length) {
      const larger = new Int32Array(Math.ceil(1.5 * this.length) + HEADER);
      larger.set(this.nodes);
      this.nodes = larger;
    }
    const { nodes } = this;
    nodes[node + PARENT] = parent;
    nodes[node + DEPTH] = parent === NONE ? 0 : nodes[parent + DEPTH] + 1;
    nodes[node + ACTION] = step.position;
    nodes[node + DIFFERENCES_END] = rest;
    nodes[node + END] = this.length;
    for (let index = 0; index < args.length; index++) nodes[rest + index] = args[index];
    if (tables.length > 0) nodes.set(tables, rest + args.length);
    this.states++;
    this.tally.states++;
    this.machine.runtime.work += 30;
    return node;
  }

  private toggle(node: number, isNoted = false): void {
    const { nodes } = this;
    const { memory } = this.machine;
    for (let at = node + HEADER; at < nodes[node + DIFFERENCES_END]; at += 2) {
      const before = memory.cells[nodes[at]];
      if (isNoted) this.symmetry.note(nodes[at], before, before ^ nodes[at + 1]);
      memory.write(nodes[at], before ^ nodes[at + 1]);
    }
  }

  /** Differences commute, and a parent comes before its children. */
  private goTo(node: number): void {
    let a = this.current;
    let b = node;
    let hasNewStart = false;
    while (a !== b) {
      const later = Math.max(a, b);
      hasNewStart ||= this.nodes[later + PARENT] === NONE;
      this.toggle(later, !hasNewStart);
      if (later === a) a = this.nodes[a + PARENT];
      else b = this.nodes[b + PARENT];
    }
    if (hasNewStart) this.symmetry.observe();
    this.current = node;
  }

  private pathTo(last: number, hit: Move): Path {
    const { nodes, machine, bounds } = this;
    const moves: Move[] = [];
    for (let node = last; node !== NONE; node = nodes[node + PARENT]) {
      const step = machine.actions[nodes[node + ACTION]] ?? machine.init;
      const numbers = [...nodes.subarray(nodes[node + DIFFERENCES_END], nodes[node + END])];
      moves.unshift({ step, args: numbers.slice(0, step.width), tables: numbers.slice(step.width) });
    }
    return { bounds, moves, hit };
  }
}
