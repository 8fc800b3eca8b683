/** The messages between the pool and a worker. Their payloads go through `logic/codec.ts`. */
import { messageOf } from "../../logic/diagnostic.js";
import type { Sequent, Verdict } from "../../logic/query.js";
import type { Term } from "../../logic/term.js";
import type { Effort } from "../decide.js";

/** The key of the environment data by which the command says that no other program shares its process. */
export const DEDICATED_PROCESS = "quorate: dedicated process";

/** V8's word for the instruction that stands for a function outside the core. */
export const isTrap = (error: unknown): boolean => messageOf(error) === "unreachable";

/** A query in flat lists, since the thread is idle while they are written and read. */
export interface Request {
  readonly formulas: readonly Term[];
  /** The positions of the hypotheses that are spare. */
  readonly spare: readonly number[];
  readonly goal: Term;
  readonly effort: Effort;
}

export function requestOf({ hypotheses, goal }: Sequent, effort: Effort): Request {
  const spare = [...hypotheses.keys()].filter((position) => hypotheses[position].isSpare);
  return { formulas: hypotheses.map(({ formula }) => formula), spare, goal, effort };
}

export function queryOf({ formulas, spare, goal }: Request): Sequent {
  const spares = new Set(spare);
  return { hypotheses: formulas.map((formula, position) => ({ formula, isSpare: spares.has(position) })), goal };
}

export type Reply =
  | { readonly kind: "started" }
  /** Z3 reached a trap, and the worker is broken. */
  | { readonly kind: "trapped" }
  | { readonly kind: "provisional"; readonly verdict: Verdict }
  /** `retire`: the worker should be replaced, because it is broken or has grown large. */
  | { readonly kind: "final"; readonly verdict: Verdict; readonly milliseconds: number; readonly retire: boolean };
