/** Reachable states: from random runs, and from runs that head for a given state. */
import { INT, type Sort } from "../../logic/sort.js";
import { cellAt, type Region } from "../../simulate/layout.js";
import type { Machine, Path } from "../../simulate/machine.js";
import type { Bounds } from "../../simulate/problem.js";
import type { Random } from "../../simulate/random.js";
import { Seen } from "../../simulate/search/seen.js";
import type { Move, Step } from "../../simulate/step.js";
import { startFrom } from "../../simulate/trace.js";
import type { Sizes, Space, State } from "../finite/space.js";
import type { Instance } from "../induction/instance.js";
import { Taste } from "./taste.js";

const RUN_LENGTHS = [8, 15, 25, 40, 60];
const LONGEST_APPROACH = 40;
/** An approach ends after so many steps that came no nearer. */
const PATIENCE = 10;
const WAYS_LISTED = 24;
/** Making a wanted fact true is worth several facts that nobody asked for. */
const WEIGHT_OF_FACT = 4;
const WORK_PER_SIMULATED = 2;

/** What an approach heads for: the contents of each of the space's cells in the machine, and how much each matters. */
interface Aim {
  readonly raws: Int32Array;
  readonly weights: Float32Array;
  readonly noise: number;
}

export interface Destination extends State {
  /** The cells that matter most. */
  readonly focus?: readonly number[];
}

export class Sampler {
  /** A run that reached one of the problem's targets. */
  hit?: Path;
  private readonly regions: readonly Region[];
  /** The machine's cell for each of the space's, and back. */
  private readonly places: Int32Array;
  private readonly ids = new Map<number, number>();
  private readonly seen = new Seen(1 << 18);
  private bounds!: Bounds;
  private sizes!: Sizes;
  private moves?: Move[];
  private ownWork = 0;

  constructor(
    readonly machine: Machine,
    private readonly space: Space,
    private readonly starts: Instance,
    private readonly random: Random,
    private readonly ordered: ReadonlySet<Sort>,
  ) {
    Object.assign(machine.runtime, { random, shuffles: true });
    this.regions = space.cells.map(({ symbol }) => machine.layout.regionOf(symbol) as Region);
    this.places = Int32Array.from(space.cells, ({ id, keys, columns }) => {
      const numbers = keys.map((key, at) => columns[at].values[key]);
      return cellAt(this.regions[id], numbers) ?? -1;
    });
    this.places.forEach((place, id) => this.ids.set(place, id));
  }

  get work(): number {
    return this.ownWork + WORK_PER_SIMULATED * this.machine.runtime.work;
  }

  /** Up to `count` states that were not given before, from runs on these sizes. They start much `like` a state, or go on from it. */
  wander(sizes: Sizes, count: number, like?: State, goesOn = false): State[] {
    const { machine, random } = this;
    const found: State[] = [];
    let start = goesOn ? like : undefined;
    for (let runs = count; runs > 0 && found.length < count; runs--) {
      if (start && (goesOn || random.chance(0.7))) this.resume(start);
      else if (this.begin(sizes, like)) [start] = this.read();
      else break;
      const taste = new Taste(machine, random, this.ordered);
      const length = random.pick(RUN_LENGTHS);
      const before = found.length;
      for (let steps = 0; found.length < count; steps++) {
        const isLast = steps === length || !this.stepAtRandom(taste);
        const isWanted = isLast || random.chance(4 / length);
        if (isWanted && this.seen.add(machine.memory.first, machine.memory.second)) found.push(...this.read());
        if (isLast) break;
      }
      if (found.length === before) runs -= 3;
    }
    return found;
  }

  /** The states of runs towards any of the goals, which have the same sizes and fixed symbols. The nearest come first. */
  approach(goals: readonly Destination[], steps: number): State[] {
    const { memory } = this.machine;
    const [found, seen] = [[] as { state: State; distance: number }[], new Seen()];
    const [{ sizes, values }] = goals;
    const distanceOf = (state: State): number =>
      this.space.cellsWithin(sizes).reduce((sum, { id }) => sum + Number(state.values[id] !== values[id]), 0);
    for (let left = steps; left > 0 && this.begin(sizes, goals[0]); left -= 4) {
      const aim = this.aimAt(this.random.pick(goals));
      let [distance, least, idle] = [0, 0, 0];
      for (let taken = 0; taken < LONGEST_APPROACH && idle < PATIENCE; taken++, left--) {
        if (seen.add(memory.first, memory.second))
          for (const state of this.read()) found.push({ state, distance: distanceOf(state) });
        const change = this.stepTowards(aim);
        if (change === undefined) break;
        distance += change;
        [least, idle] = distance < least ? [distance, 0] : [least, idle + 1];
      }
    }
    return found.sort((a, b) => a.distance - b.distance).map(({ state }) => state);
  }

  private begin(wanted: Sizes, like?: State): boolean {
    const { machine, space } = this;
    const structure = this.starts.start(this.random, wanted, like);
    if (!structure) return false;
    this.sizes = space.sizes(({ id, sort }) =>
      sort.kind === "declared" ? (structure.sizes.get(sort) as number) : wanted[id],
    );
    this.bounds = this.boundsOf(this.sizes);
    const proposed = startFrom(machine, structure);
    machine.reset(this.bounds);
    const move = machine.take(proposed) ? proposed : machine.start(this.bounds);
    this.moves = [];
    this.ownWork += 10_000;
    if (move) this.note(move);
    return move !== undefined;
  }

  /** Goes on from an earlier sample. How that was reached is not known, so no violation is looked for. */
  private resume({ sizes, values }: State): void {
    const { machine, space, places, regions } = this;
    const { memory } = machine;
    machine.reset(this.boundsOf((this.sizes = sizes)));
    for (const { id, result } of space.cellsWithin(sizes))
      if (places[id] >= 0) memory.write(places[id], result.values[values[id]] ^ memory.usualOf(regions[id]));
    this.moves = undefined;
    this.ownWork += 10 * space.cellsWithin(sizes).length;
  }

  private boundsOf(sizes: Sizes): Bounds {
    const integers = this.space.domains.find(({ sort }) => sort === INT);
    return { sizes: this.space.sortSizes(sizes), largest: integers?.values[sizes[integers.id] - 1] };
  }

  private note(move: Move): void {
    if (!this.moves) return;
    this.moves.push(move);
    const hit = this.hit ? undefined : this.machine.hit(move.step);
    if (hit) this.hit = { bounds: this.bounds, moves: [...this.moves], hit };
  }

  /** The machine's state, unless a value of it lies outside the space. */
  private read(): State[] {
    const { memory } = this.machine;
    const { sizes, space, places, regions } = this;
    const values = new Uint8Array(space.cells.length);
    const cells = space.cellsWithin(sizes);
    this.ownWork += 200 + 5 * cells.length;
    for (const { id, result } of cells) {
      const position = result.values.indexOf((memory.cells[places[id]] ?? 0) ^ memory.usualOf(regions[id]));
      if (position >= sizes[result.id] || (position < 0 && result.sort.kind !== "declared")) return [];
      values[id] = Math.max(0, position);
    }
    return [{ sizes, values }];
  }

  private stepAtRandom(taste: Taste): boolean {
    const { machine } = this;
    const ways: { action: Step; at: number; delay: number }[] = [];
    for (const action of machine.actions) {
      const count = action.find(action.unknowns.length > 0 ? 2 : WAYS_LISTED);
      for (let way = 0, at = 0; way < count; way++, at += action.width)
        ways.push({ action, at, delay: taste.delayOf(action, at, count) });
    }
    this.ownWork += 100 + 25 * ways.length;
    for (const { action, at } of ways.sort((a, b) => a.delay - b.delay)) {
      if (!action.pickTables(at) || !action.prepare(action.found, at) || machine.runtime.pendingLength === 0) continue;
      machine.commit();
      this.note(action.moveAt(at));
      return true;
    }
    return false;
  }

  private aimAt({ sizes, values, focus = [] }: Destination): Aim {
    const { space, random, machine } = this;
    const [raws, weights] = [new Int32Array(space.cells.length), new Float32Array(space.cells.length)];
    // Each run cares for other parts of the goal, since no run may reach all of it.
    const [cares, minds] = [random.pick([1, 1, 0.7, 0.5]), random.pick([1, 1, 0.3])];
    for (const { id, result } of space.cellsWithin(sizes)) {
      raws[id] = result.values[values[id]] ^ machine.memory.usualOf(this.regions[id]);
      const weight = raws[id] === 0 ? minds : random.chance(cares) ? WEIGHT_OF_FACT : 0;
      weights[id] = weight * (0.25 + 1.5 * random.fraction());
    }
    for (const id of focus) weights[id] += WEIGHT_OF_FACT * (0.5 + 2 * random.fraction());
    return { raws, weights, noise: random.pick([0.5, 1.5, 4]) };
  }

  /** Takes a step, and gives the change in distance. */
  private stepTowards(aim: Aim): number | undefined {
    const { machine, random } = this;
    let best: { move: Move; change: number; score: number } | undefined;
    for (const action of machine.actions) {
      const count = action.find(action.unknowns.length > 0 ? 3 : WAYS_LISTED);
      const luck = aim.noise * random.fraction();
      for (let way = 0, at = 0; way < count; way++, at += action.width) {
        const hasTables = (way === 0 && this.copyTables(action, at, aim)) || action.pickTables(at);
        if (!hasTables || !action.prepare(action.found, at) || machine.runtime.pendingLength === 0) continue;
        const change = this.changeOfPending(aim);
        const score = change + luck + (aim.noise * random.fraction()) / 2;
        if (!best || score < best.score) best = { move: action.moveAt(at), change, score };
      }
    }
    if (!best || !machine.take(best.move)) return undefined;
    this.note(best.move);
    return best.change;
  }

  private changeOfPending({ raws, weights }: Aim): number {
    const { pending, pendingLength, memory } = this.machine.runtime;
    let change = 0;
    for (let at = 0; at < pendingLength; at += 2) {
      const id = this.ids.get(pending[at]);
      if (id !== undefined)
        change += weights[id] * (Number(pending[at + 1] !== raws[id]) - Number(memory.cells[pending[at]] !== raws[id]));
    }
    this.ownWork += 30 + 5 * pendingLength;
    return change;
  }

  /** Where a step may write anything, it may write what is wanted. */
  private copyTables(action: Step, at: number, { raws }: Aim): boolean {
    const { memory, layout } = this.machine;
    const copies = action.source.choices.filter(({ symbol }) => action.unknowns.includes(symbol));
    if (copies.length === 0 || copies.some(({ target }) => !target) || this.random.chance(0.5)) return false;
    memory.load([], action.regions);
    const cells = this.space.cellsWithin(this.sizes);
    for (const { symbol, target } of copies) {
      const region = layout.regionOf(symbol) as Region;
      for (const { id, symbol: own } of cells)
        if (own === target && this.places[id] >= 0) {
          const value = raws[id] ^ memory.usualOf(this.regions[id]);
          memory.write(this.places[id] - this.regions[id].base + region.base, value ^ memory.usualOf(region));
        }
    }
    this.ownWork += 2 * copies.length * cells.length;
    return action.allows(action.found, at);
  }
}
