/** Random runs, which favour the actions and the states that have been seen least, and go on from unusual states. */
import type { Machine, Path } from "../machine.js";
import type { Snapshot } from "../memory.js";
import type { Bounds } from "../problem.js";
import { scramble } from "../random.js";
import type { Move, Step } from "../step.js";
import { Seen } from "./seen.js";
import { Symmetry } from "./symmetry.js";
import type { Tally } from "./tally.js";

const REMEMBERED_STATES = 1 << 21;
const MOST_LANDMARKS = 2_000;
const WAYS_LISTED = 32;
const TABLES_TRIED = 3;
const DEEPEST = 300;
const RUN_LENGTHS = [12, 12, 25, 25, 25, 50, 50, 100, DEEPEST];
const RUNS_PER_START = 6;
const [WORK_PER_START, WORK_PER_RUN] = [200_000, 1_000_000];
const MOST_STARTS = 100;
/** The work for finding initial states, as a share of that for runs. */
const START_SHARE = 0.5;
/** Runs that find nothing new earn this much more work for other initial states. */
export const STALE_WEIGHT = 20;

/** A run, from its last move backwards. */
interface Trail {
  readonly move: Move;
  readonly before?: Trail;
  readonly depth: number;
}

interface Landmark {
  readonly bounds: Bounds;
  readonly trail: Trail;
  readonly state: Snapshot;
}

function movesOf(last: Trail): Move[] {
  const moves = [];
  for (let trail: Trail | undefined = last; trail; trail = trail.before) moves.push(trail.move);
  return moves.reverse();
}

export class Walker {
  /** Called in each state that seems new, for whoever wants samples. */
  onState?: () => void;
  private readonly seen = new Seen(REMEMBERED_STATES);
  private readonly outlines = new Seen(REMEMBERED_STATES / 8);
  /** For each action, states that it has led to and whose outline was new. */
  private readonly landmarks: Landmark[][];
  private readonly starts: Landmark[] = [];
  private startWork = 0;
  private runWork = 0;
  private readonly successor: Symmetry;
  private readonly weights: Float64Array;
  private readonly untried: Float64Array;
  /** The actions that change nothing, and will not until something that they read or write has changed. */
  private readonly idle: Uint8Array;
  private readonly wakes: readonly (readonly number[])[];

  constructor(
    private readonly machine: Machine,
    private readonly tally: Tally,
    private readonly deepest = DEEPEST,
  ) {
    const { length } = machine.actions;
    this.landmarks = machine.actions.map(() => []);
    this.successor = new Symmetry(machine, { sizes: new Map() }, false);
    [this.weights, this.untried] = [new Float64Array(length), new Float64Array(length)];
    this.idle = new Uint8Array(length);
    this.wakes = machine.problem.actions.map(({ updates }) =>
      machine.actions.flatMap(({ reads, source, position }) =>
        [...updates.keys()].some((symbol) => reads.has(symbol) || source.updates?.has(symbol)) ? [position] : [],
      ),
    );
  }

  /** Some runs from one initial state, and some from landmarks. "no start" if no initial state was found. */
  explore(bounds: Bounds, given?: Move): Path | "no start" | undefined {
    const { machine } = this;
    const { runtime, memory } = machine;
    const { random } = runtime;
    runtime.shuffles = true;
    // Where axioms are hard to meet, the initial states that were found serve again.
    if (this.starts.length > 0 && this.startWork > START_SHARE * this.runWork && machine.actions.length > 0)
      return this.runsFrom(random.pick(this.starts));
    const before = runtime.work;
    const early = machine.hitInitially(bounds, false);
    if (early) return early;
    machine.reset(bounds);
    const move = given ? (machine.take(given) ? given : undefined) : machine.start(bounds);
    this.startWork += runtime.work - before;
    if (!move) return "no start";
    if (this.seen.add(memory.first, memory.second)) this.noteState();
    const hit = machine.hit(machine.init);
    if (hit) return { bounds, moves: [move], hit };
    const start = { bounds, trail: { move, depth: 0 }, state: memory.save() };
    this.starts[this.starts.length < MOST_STARTS ? this.starts.length : random.below(MOST_STARTS)] = start;
    return machine.actions.length > 0 ? this.runsFrom(start) : undefined;
  }

  private runsFrom(start: Landmark): Path | undefined {
    const { runtime } = this.machine;
    const before = runtime.work;
    const { states } = this.tally;
    let path: Path | undefined;
    for (let run = 0; !path && run < RUNS_PER_START && runtime.work < before + WORK_PER_START; run++) {
      const known = runtime.random.pick(this.landmarks);
      path = this.run(run % 2 === 1 && known.length > 0 ? runtime.random.pick(known) : start);
    }
    this.runWork += (runtime.work - before) * (this.tally.states > states ? 1 : STALE_WEIGHT);
    return path;
  }

  private noteState(): void {
    this.tally.states++;
    this.onState?.();
  }

  private run({ bounds, trail, state }: Landmark): Path | undefined {
    const { machine, weights, tally } = this;
    const { memory, runtime } = machine;
    const { random } = runtime;
    memory.load(state);
    this.idle.fill(0);
    runtime.work += state.length;
    // Each run has its own taste in actions, so that some repeat one for long and some do without it.
    const spread = random.pick([0, 2, 5]);
    const most = Math.max(...tally.taken);
    for (let action = 0; action < weights.length; action++)
      weights[action] = Math.exp(spread * random.fraction()) * ((most + 1) / (tally.taken[action] + 1)) ** 0.25;
    const end = Math.min(this.deepest, trail.depth + random.pick(RUN_LENGTHS));
    const until = runtime.work + WORK_PER_RUN;
    while (trail.depth < end && runtime.work < until) {
      const move = this.step();
      if (!move) break;
      trail = { move, before: trail, depth: trail.depth + 1 };
      runtime.work += 40;
      if (!this.seen.add(memory.first, memory.second)) continue;
      this.noteState();
      const hit = machine.hit(move.step);
      if (hit) return { bounds, moves: movesOf(trail), hit };
      if (trail.depth < this.deepest && this.hasNewOutline(move.step)) {
        const known = this.landmarks[move.step.position];
        const room = MOST_LANDMARKS / this.landmarks.length;
        known[known.length < room ? known.length : random.below(known.length)] = {
          bounds,
          trail,
          state: memory.save(),
        };
      }
    }
    return undefined;
  }

  /** The outline of a state is how many entries each table has, roughly, and how it was reached. */
  private hasNewOutline({ position }: Step): boolean {
    const { memory, layout } = this.machine;
    let outline = position;
    for (let id = 0; id < layout.lasting; id++) {
      const count = memory.counts[id];
      outline = scramble(outline + (count < 4 ? count : 33 - Math.clz32(count)) + 0x9e3779b9);
    }
    return this.outlines.add(outline, 1);
  }

  /** Takes a step that changes the state, if it finds one. */
  private step(): Move | undefined {
    const { machine, untried } = this;
    const { random } = machine.runtime;
    let total = 0;
    let left = 0;
    for (let action = 0; action < untried.length; action++) {
      total += untried[action] = this.idle[action] ? 0 : this.weights[action];
      left += 1 - this.idle[action];
    }
    for (; left > 0; left--) {
      let action = -1;
      let rest = random.fraction() * total;
      for (let other = 0; other < untried.length && rest >= 0; other++)
        if (untried[other] > 0) rest -= untried[(action = other)];
      total -= untried[action];
      untried[action] = 0;
      const move = this.stepBy(machine.actions[action]);
      if (move) return move;
    }
    return undefined;
  }

  private stepBy(action: Step): Move | undefined {
    const { machine, successor, tally } = this;
    const { runtime } = machine;
    const count = action.find(WAYS_LISTED);
    const hasTables = action.unknowns.length > 0;
    const first = runtime.random.below(count);
    let familiar = -1;
    for (let way = 0; way < (hasTables && count > 0 ? TABLES_TRIED : count); way++) {
      const at = ((first + way) % count) * action.width;
      if (!action.pickTables(at) || !action.prepare(action.found, at)) continue;
      if (runtime.pendingLength === 0) {
        tally.taken[action.position] ||= 1;
        continue;
      }
      successor.fingerprint();
      if (hasTables || !this.seen.has(successor.first, successor.second)) return this.takePrepared(action, at);
      if (familiar < 0) familiar = at;
    }
    if (familiar < 0 && count < WAYS_LISTED && !hasTables) this.idle[action.position] = 1;
    return familiar >= 0 && action.prepare(action.found, familiar) ? this.takePrepared(action, familiar) : undefined;
  }

  private takePrepared(action: Step, at: number): Move {
    this.tally.taken[action.position]++;
    for (const other of this.wakes[action.position]) this.idle[other] = 0;
    this.machine.commit();
    return action.moveAt(at);
  }
}
