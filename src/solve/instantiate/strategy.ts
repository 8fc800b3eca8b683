/** The order in which a search looks for what a candidate falsifies. No order suits every query, so turns alternate. */

/**
 * `plain` instances make no new term. `anchored` ones do, with each variable under an application that is known, and
 * `free` ones with any values. The rest are facts about sizes: of two sets, of three, and of one set's known members.
 */
export type Source = "plain" | "anchored" | "free" | "pairs" | "triples" | "members";

export interface Strategy {
  /** Tried at each level in turn, each on terms up to the level's depth plus its lead. */
  readonly order: readonly (readonly [Source, lead: number])[];
  /** How much deeper a count is than its arguments. */
  readonly depthOfCount: number;
  /** How many levels a hypothesis waits that is only on offer. */
  readonly lagOfSpare: number;
  /** How many elements a new witness tries to be, before it may be one of its own. */
  readonly meetingPoints: number;
}

export const STRATEGIES: readonly Strategy[] = [
  // prettier-ignore
  { order: [["plain", 2], ["pairs", 0], ["anchored", 0], ["triples", -1], ["free", -1], ["members", -1]], depthOfCount: 0, lagOfSpare: 2, meetingPoints: 3 },
  // prettier-ignore
  { order: [["plain", 1], ["triples", 0], ["anchored", 0], ["free", -1], ["members", -1]], depthOfCount: 1, lagOfSpare: 0, meetingPoints: 0 },
];

export const strategyOf = (turn: number): Strategy => STRATEGIES[turn % STRATEGIES.length];
