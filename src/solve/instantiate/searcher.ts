import { memoize } from "../../logic/term.js";
import type { Clause } from "../lower/clauses.js";
import { Candidate } from "./candidate.js";
import { Matcher } from "./matcher.js";

/** What a thread's searches for instances share, so that each clause is compiled once. */
export class Searcher {
  readonly candidate = new Candidate();
  readonly matcher: (clause: Clause) => Matcher = memoize((clause: Clause) => new Matcher(this.candidate, clause));
}
