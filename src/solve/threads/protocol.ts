/** The messages between the pool and a worker. Their payloads go through `logic/codec.ts`. */
import type { Sequent, Verdict } from "../../logic/query.js";
import type { Effort } from "../decide.js";

/** The key of the environment data by which the command says that no other program shares its process. */
export const DEDICATED_PROCESS = "quorate: dedicated process";

export interface Request extends Sequent {
  readonly effort: Effort;
}

export type Reply =
  | { readonly kind: "started" }
  | { readonly kind: "provisional"; readonly verdict: Verdict }
  /** `retire`: the worker should be replaced, because it is broken or has grown large. */
  | { readonly kind: "final"; readonly verdict: Verdict; readonly milliseconds: number; readonly retire: boolean };
