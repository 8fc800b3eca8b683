import {
  after,
  byAssumption,
  exists,
  have,
  implies,
  induction,
  invariant,
  lemma,
  proof,
  safety,
  stepProperty,
  use,
} from "quorate";
import {
  agreement,
  allStartWith,
  announced,
  type Bit,
  coin,
  corrupted,
  decided,
  hasPreVoted,
  justifiedHard,
  justifiedMain,
  justifiedPre,
  justifiedSoft,
  justifiedSupposing,
  M,
  mainTotal,
  type MainVote,
  mainVoted,
  mainVotes,
  onlyCommonBitIsDecided,
  other,
  type Party,
  preTotal,
  preVoted,
  preVotes,
  preVotesSupposing,
  type Round,
  round,
  startTotal,
  startVotes,
  validity,
  wasSoft,
} from "../models/abba.js";

// Only honest parties are counted, and each votes once.
export const honestAnnounce = invariant((p: Party) => implies(announced(p), !corrupted(p)));
export const onePreVote = invariant((p: Party, r: Round, b: Bit) =>
  implies(preVoted(p, r, b), !corrupted(p) && !preVoted(p, r, other(b))),
);
export const oneMainVote = invariant((p: Party, r: Round, a: MainVote, b: MainVote) =>
  implies(mainVoted(p, r, a) && mainVoted(p, r, b), !corrupted(p) && a === b),
);
export const softIsPreVote = invariant((p: Party, r: Round) => implies(wasSoft(p, r), hasPreVoted(p, r)));

// Every honest vote and decision is justified.
export const preVotesAreJustified = invariant(
  (p: Party, r: Round, b: Bit) =>
    implies(preVoted(p, r, b), wasSoft(p, r) ? justifiedSoft(r) && coin(r - 1, b) : justifiedHard(r, b)),
  { layer: 1 },
);
export const mainVotesAreJustified = invariant(
  (p: Party, r: Round, vote: MainVote) => implies(mainVoted(p, r, vote), justifiedMain(r, vote)),
  { layer: 1 },
);
export const decisionsAreJustified = invariant(
  (p: Party, r: Round, b: Bit) => implies(decided(p, r, b), mainVotes(r, b) >= M),
  { layer: 1 },
);

// The ten lemmas that Kwiatkowska and Norman assume in their proof of validity, and prove elsewhere.
export const lemma3 = safety(() => implies(startTotal() > 0, startVotes("0") > 0 || startVotes("1") > 0));
export const lemma5 = stepProperty((r: Round) => after(() => preTotal(r)) >= preTotal(r));
export const lemma16 = safety((r: Round, c: Bit) =>
  implies(preVotesSupposing(r, c, "1") === 0, preVotesSupposing(r, c, "0") === preTotal(r)),
);
export const lemma17 = safety((r: Round, c: Bit) =>
  implies(preVotesSupposing(r, c, "0") === 0, preVotesSupposing(r, c, "1") === preTotal(r)),
);
export const lemma19 = stepProperty((r: Round) => after(() => mainTotal(r)) >= mainTotal(r));
export const lemma31 = safety((r: Round) =>
  implies(mainVotes(r, "1") === 0 && mainVotes(r, "abstain") === 0, mainVotes(r, "0") === mainTotal(r)),
);
export const lemma32 = safety((r: Round) =>
  implies(mainVotes(r, "0") === 0 && mainVotes(r, "abstain") === 0, mainVotes(r, "1") === mainTotal(r)),
);
export const corrupted5 = safety((r: Round, vote: MainVote) => implies(mainVotes(r, vote) > 0, justifiedMain(r, vote)));
export const corrupted6 = safety((r: Round, c: Bit, b: Bit) =>
  implies(preVotesSupposing(r, c, b) > 0, justifiedSupposing(r, c, b)),
);
export const coin2 = stepProperty((r: Round, c: Bit) =>
  implies(
    coin(r, c),
    after(() => coin(r, c) && !coin(r, other(c))),
  ),
);
export const oneCoin = invariant((r: Round) => !(coin(r, "0") && coin(r, "1")));

/** With one starting bit nothing else is ever justified in the first round, so the only way out of it is to decide. */
export const leavingMeansDeciding = invariant(
  (v: Bit, p: Party) => implies(allStartWith(v) && round(p) > 0, decided(p, 0, v)),
  { layer: 2 },
);

proof(validity, () => byAssumption("enters the second round"));

export const quorumsNeedVotes = lemma((d: Round, b: Bit) =>
  implies(
    preVotes(d, b) >= M || mainVotes(d, "abstain") >= M,
    exists((p: Party) => preVoted(p, d, b) || mainVoted(p, d, "abstain")),
  ),
);

function unjustifiedStaysSo() {
  const staysLocked = have(
    (d: Round, v: Bit) => implies(!justifiedPre(d, other(v)), !justifiedPre(d + 1, other(v))),
    (d, v) => {
      have((p: Party) => !preVoted(p, d, other(v)) && !mainVoted(p, d, "abstain"));
      use(quorumsNeedVotes, d, other(v));
    },
  );
  return staysLocked;
}

/** The other bit is not justified in the first round, and so in none. */
proof(onlyCommonBitIsDecided, (v, _p, r) => {
  const staysUnjustified = unjustifiedStaysSo();
  have(!justifiedPre(0, other(v)));
  const neverJustified = have(
    (d: Round) => !justifiedPre(d, other(v)),
    (d) => {
      induction(d);
      if (d > 0) use(staysUnjustified, d - 1, v);
    },
  );
  use(neverJustified, r);
});

/** After a round in which `b` could be decided, the other bit is never justified again. */
proof(agreement, (_p, r, b, _q, s, c) => {
  const sameRound = have((d: Round, v: Bit) => implies(mainVotes(d, v) >= M, preVotes(d, other(v)) < M));
  const locksNext = have(
    (d: Round, v: Bit) => implies(mainVotes(d, v) >= M, !justifiedPre(d + 1, other(v))),
    (d, v) => use(sameRound, d, v),
  );
  const staysLocked = unjustifiedStaysSo();
  const lockedIn = have(
    (d: Round, v: Bit, later: Round) => implies(mainVotes(d, v) >= M && d < later, !justifiedPre(later, other(v))),
    (d, v, later) => {
      induction(later);
      use(locksNext, d, v);
      use(staysLocked, later - 1, v);
    },
  );
  use(lockedIn, r, b, s);
  use(lockedIn, s, c, r);
  use(sameRound, r, b);
});
