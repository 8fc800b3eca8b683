import {
  after,
  always,
  byFairness,
  chain,
  exists,
  forall,
  forEvery,
  have,
  implies,
  induction,
  invariant,
  lemma,
  type Nat,
  pick,
  proof,
  refinement,
  safety,
  stepProperty,
  strongInduction,
  use,
  witness,
} from "quorate";
import * as Consensus from "../models/consensus.js";
import {
  type Acceptor,
  type Ballot,
  ballotSteps,
  chosen,
  chosenIn,
  consensusIsFair,
  didNotVoteIn,
  eventuallyChosen,
  everyone,
  increaseMaxBal,
  maxBal,
  member,
  type Quorum,
  safeAt,
  type Seat,
  seated,
  silentBetween,
  type Value,
  votedFor,
  votedOnlyFor,
  voteFor,
} from "../models/voting.js";

export const typeOk = invariant((a: Acceptor) => maxBal(a) >= -1);
export const vInv1 = invariant((a: Acceptor, b: Ballot, v: Value, w: Value) =>
  implies(votedFor(a, b, v) && votedFor(a, b, w), v === w),
);
export const vInv2 = invariant((a: Acceptor, b: Ballot, v: Value) => implies(votedFor(a, b, v), safeAt(b, v)));
export const vInv3 = invariant((a1: Acceptor, a2: Acceptor, b: Ballot, v1: Value, v2: Value) =>
  implies(votedFor(a1, b, v1) && votedFor(a2, b, v2), v1 === v2),
);
export const vInv4 = invariant((a: Acceptor, b: Ballot) => implies(maxBal(a) < b, didNotVoteIn(a, b)));

export const vInv3ImpliesVInv1 = lemma(() => implies(forall(vInv3), forall(vInv1)));

/** The quorum that makes a value safe has moved past the earlier ballots, so no later step can spoil it. */
export const safeAtIsStable = stepProperty(
  (b: Ballot, v: Value) =>
    implies(
      safeAt(b, v),
      after(() => safeAt(b, v)),
    ),
  (b) => strongInduction(b),
);

proof(vInv2, increaseMaxBal, (_self, _ballot, _a, b, v) => use(safeAtIsStable, b, v));
proof(vInv2, voteFor, (_self, _ballot, _value, _a, b, v) => use(safeAtIsStable, b, v));

/** In each earlier ballot, some quorum has got that far and has voted for nothing else. */
export const safeLemma = lemma(
  (b: Ballot, v: Value, c: Ballot) =>
    implies(
      safeAt(b, v) && c < b,
      exists((q: Quorum) => everyone(q, (a) => maxBal(a) >= c && (didNotVoteIn(a, c) || votedFor(a, c, v)))),
    ),
  (b) => strongInduction(b),
);

export const vt0 = lemma(
  (b: Ballot, v: Value, c: Ballot, w: Value) =>
    implies(forall(vInv1) && b > c && safeAt(b, v) && chosenIn(c, w), v === w),
  (b, v, c) => use(safeLemma, b, v, c),
);

export const vt1 = lemma(
  (v: Value, w: Value) => implies(forall(vInv1) && forall(vInv2) && chosen(v) && chosen(w), v === w),
  (v, w) => {
    const b = pick((ballot: Ballot) => chosenIn(ballot, v));
    const c = pick((ballot: Ballot) => chosenIn(ballot, w));
    use(vt0, b, v, c, w);
    use(vt0, c, w, b, v);
  },
);

export const agreement = safety((v: Value, w: Value) => implies(chosen(v) && chosen(w), v === w));
proof(agreement, (v, w) => use(vt1, v, w));

/** What is chosen stays chosen, and at most one value is. So a step chooses the first value, or changes nothing. */
export const vt3 = refinement(Consensus, { chosen }, () => {
  const chosenAfter = (v: Value) => after(() => chosen(v));
  have((v: Value) => implies(chosen(v), chosenAfter(v)));
  if (!exists(chosenAfter)) return;
  const v = exists(chosen) ? pick(chosen) : pick(chosenAfter);
  have(chosenAfter(v));
  have(
    (w: Value) => implies(chosenAfter(w), w === v),
    (w) => use(agreement, v, w),
  );
});

/** Some value is safe: that of the quorum's last vote before `b`, or any if there is none. */
export const vt4 = lemma(
  (q: Quorum, b: Ballot) =>
    implies(
      forall(vInv2) && forall(vInv3) && everyone(q, (a) => maxBal(a) >= b),
      exists((v: Value) => safeAt(b, v)),
    ),
  (q, b) => {
    const votedIn = (c: Ballot, v: Value) => exists((a: Acceptor) => member(a, q) && votedFor(a, c, v));
    const isLastBefore = (k: Ballot, c: Ballot) =>
      c < k && exists((v: Value) => votedIn(c, v)) && silentBetween(q, c, k);
    const hasLastVote = have(
      (k: Nat) => silentBetween(q, -1, k) || exists((c: Ballot) => isLastBefore(k, c)),
      (k) => induction(k),
    );
    use(hasLastVote, b);
    if (silentBetween(q, -1, b)) return witness(pick((_: Value) => true));
    const last = pick((c: Ballot) => isLastBefore(b, c));
    witness(pick((v: Value) => votedIn(last, v)));
  },
);

/** The value that has a vote in `b` already, or else any that is safe. */
export const someVoteIsPossible = lemma(
  (q: Quorum, b: Ballot) =>
    implies(
      forall(vInv2) && forall(vInv3) && everyone(q, (a) => maxBal(a) >= b),
      exists((v: Value) => safeAt(b, v) && forall((a: Acceptor) => votedOnlyFor(a, b, v))),
    ),
  (q, b) => {
    const hasVote = (v: Value) => exists((a: Acceptor) => votedFor(a, b, v));
    use(vt4, q, b);
    witness(exists(hasVote) ? pick(hasVote) : pick((v: Value) => safeAt(b, v)));
  },
);

/** Every member joins the ballot. Then a value is safe, so every member votes, and by vInv3 all for the same value. */
function everyMemberVotes(q: Quorum, b: Ballot) {
  use(someVoteIsPossible, q, b);
  always(() => everyone(q, (a) => maxBal(a) <= b));
  const joined = (s: Seat) => implies(member(seated(s), q), maxBal(seated(s)) >= b);
  const voted = (s: Seat) => implies(member(seated(s), q), !didNotVoteIn(seated(s), b));
  return chain(
    forEvery((s: Seat) =>
      byFairness(
        () => true,
        () => joined(s),
        ballotSteps(seated(s), b),
      ),
    ),
    forEvery((s: Seat) =>
      byFairness(
        () => everyone(q, (a) => maxBal(a) >= b),
        () => voted(s),
        ballotSteps(seated(s), b),
      ),
    ),
  );
}

proof(eventuallyChosen, everyMemberVotes);
proof(consensusIsFair, everyMemberVotes);
