import { after, equals, exists, history, implies, invariant, mapping, relation, whenever } from "quorate";
import {
  type Append,
  becomeLeader,
  clientRequest,
  commit,
  committed,
  type Entry,
  fits,
  has,
  hasVoted,
  type Index,
  lastTerm,
  log,
  majority,
  matched,
  onAppend,
  type RequestVote,
  role,
  sent,
  type Server,
  term,
  type Term,
} from "../models/raft.js";

const elected = history(relation<[Term, Server]>());
/** The log of each term's leader, as long as it led. */
const ledLog = history(mapping<[Term], Entry[]>(() => []));
/** The server had the entry of this term at this index while it was in that term. */
const held = history(relation<[Term, Server, Index]>());
/** The leader of the term counted a majority at this index. */
const counted = history(relation<[Term, Index]>());

const led = (u: Term, i: Index, t: Term): boolean => ledLog(u)[i]?.term === t;

whenever(becomeLeader, (s) => {
  elected.add(term(s), s);
  ledLog.set(term(s), [...log(s)]);
});
whenever(clientRequest, (s) => {
  ledLog.set(
    term(s),
    after(() => [...log(s)]),
  );
  held.add(term(s), s, log(s).length);
});
whenever(onAppend, (s, m) => {
  if (fits(s, m)) held.update((t, v, i) => held(t, v, i) || (t === m.term && v === s && i <= m.index && led(t, i, t)));
});
whenever(commit, (s, index) => counted.add(term(s), index));

// Elections.
const voted = (t: Term, from: Server, to: Server): boolean => sent({ kind: "vote", term: t, from, to });

export const votesArePast = invariant((t: Term, v: Server, c: Server) =>
  implies(voted(t, v, c), t <= term(c) && (t < term(v) || (t === term(v) && hasVoted(v)))),
);
export const requestsArePast = invariant((m: RequestVote) => implies(sent(m), m.term <= term(m.from)));
export const oneVote = invariant((t: Term, v: Server, a: Server, b: Server) =>
  implies(voted(t, v, a) && voted(t, v, b), a === b),
);
export const electedByMajority = invariant((t: Term, s: Server) =>
  implies(
    elected(t, s),
    majority((v) => voted(t, v, s)),
  ),
);
export const electedIsPast = invariant((t: Term, s: Server) =>
  implies(elected(t, s), t < term(s) || (t === term(s) && role(s) === "leader")),
);
export const leaderIsElected = invariant((s: Server) => implies(role(s) === "leader", elected(term(s), s)));
export const oneElected = invariant((t: Term, a: Server, b: Server) =>
  implies(elected(t, a) && elected(t, b), a === b),
);

// Logs: each is a prefix of that of the leader who wrote its last entry.
const follows = (entries: readonly Entry[], i: Index, j: Index): boolean =>
  implies(
    j <= i && i < entries.length,
    i < ledLog(entries[i].term).length && equals(entries[j], ledLog(entries[i].term)[j]),
  );

export const ledLogHasLeader = invariant((t: Term) =>
  implies(
    ledLog(t).length > 0,
    exists((s: Server) => elected(t, s)),
  ),
);
export const leaderHasLedLog = invariant((s: Server) => implies(role(s) === "leader", equals(log(s), ledLog(term(s)))));
export const logsFollow = invariant((s: Server, i: Index, j: Index) => follows(log(s), i, j));
export const ledLogsFollow = invariant((t: Term, i: Index, j: Index) => follows(ledLog(t), i, j));
export const entriesArePast = invariant((s: Server) => log(s).every((entry) => entry.term <= term(s)));
export const ledEntriesArePast = invariant((t: Term) => ledLog(t).every((entry) => entry.term <= t));
export const appendsWereLed = invariant((m: Append) =>
  implies(
    sent(m),
    equals(ledLog(m.term)[m.index], m.entry) && implies(m.index > 0, led(m.term, m.index - 1, m.previousTerm)),
  ),
);

// Who held what.

export const heldWasLed = invariant((t: Term, v: Server, i: Index) =>
  implies(held(t, v, i), t <= term(v) && led(t, i, t)),
);
export const acksAreHeld = invariant((t: Term, from: Server, index: Index, i: Index) =>
  implies(
    sent({ kind: "ack", term: t, from, index }),
    index < ledLog(t).length && implies(i <= index && led(t, i, t), held(t, from, i)),
  ),
);
export const leaderHolds = invariant((s: Server, i: Index) =>
  implies(role(s) === "leader" && has(s, i, term(s)), held(term(s), s, i)),
);
export const matchesAreHeld = invariant((s: Server, v: Server, i: Index) =>
  implies(
    role(s) === "leader" && i < matched(s, v),
    i < log(s).length && implies(has(s, i, term(s)), held(term(s), v, i)),
  ),
);
export const countedIsHeld = invariant((t: Term, i: Index) =>
  implies(
    counted(t, i),
    majority((v) => held(t, v, i)),
  ),
);
export const requestsAreCurrent = invariant((m: RequestVote) =>
  implies(
    sent(m) && role(m.from) === "candidate" && m.term === term(m.from),
    m.length === log(m.from).length && m.lastTerm === lastTerm(m.from),
  ),
);

// An entry is lost only once it can never be committed: a majority has left its term without it.
const isDead = (t: Term, i: Index): boolean => majority((v) => term(v) > t && !held(t, v, i));

export const heldIsKept = invariant((t: Term, v: Server, i: Index) =>
  implies(held(t, v, i), has(v, i, t) || isDead(t, i)),
);
export const candidateHasHeld = invariant((c: Server, v: Server, t: Term, i: Index) =>
  implies(
    role(c) === "candidate" && voted(term(c), v, c) && t < term(c) && held(t, v, i),
    has(c, i, t) || isDead(t, i),
  ),
);
export const laterLeadersHave = invariant((u: Term, s: Server, t: Term, i: Index) =>
  implies(elected(u, s) && t < u, led(u, i, t) || isDead(t, i)),
);
export const countedStays = invariant((t: Term, k: Index, u: Term, i: Index) =>
  implies(
    counted(t, k) && t <= u && i <= k && exists((s: Server) => elected(u, s)),
    k < ledLog(u).length && equals(ledLog(u)[i], ledLog(t)[i]),
  ),
);

// What is said to be committed was counted.

export const committedWasCounted = invariant((s: Server, i: Index) =>
  implies(
    i < committed(s),
    i < log(s).length &&
      exists((t: Term, k: Index) => counted(t, k) && i <= k && t <= term(s) && equals(log(s)[i], ledLog(t)[i])),
  ),
);
export const sentCommitWasCounted = invariant((m: Append, i: Index) =>
  implies(
    sent(m) && i < m.committed,
    exists((t: Term, k: Index) => counted(t, k) && i <= k && t <= m.term),
  ),
);
