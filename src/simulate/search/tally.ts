import type { Bounds } from "../problem.js";

/** What a search has covered. */
export interface Tally {
  /** One that is met again by another part of the search, or after it was forgotten, counts again. */
  states: number;
  /** For each action, how often it has happened. */
  readonly taken: number[];
  /** The bounds within which every reachable state was seen, and how many those are. */
  readonly exhausted: { readonly bounds: Bounds; readonly states: number }[];
  /** For each action or target that could not always be computed, why. */
  readonly skipped: Map<string, string>;
}

export function emptyTally(actions: number): Tally {
  return { states: 0, taken: new Array<number>(actions).fill(0), exhausted: [], skipped: new Map() };
}

export function sumOfTallies(tallies: readonly Tally[]): Tally {
  return tallies.reduce((sum, { states, taken, exhausted, skipped }) => ({
    states: sum.states + states,
    taken: sum.taken.map((count, action) => count + taken[action]),
    exhausted: [...sum.exhausted, ...exhausted],
    skipped: new Map([...sum.skipped, ...skipped]),
  }));
}
