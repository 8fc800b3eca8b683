import { count, implies, invariant } from "quorate";
import {
  type Acceptor,
  type Ballot,
  lastVote,
  N,
  promised,
  sent,
  type Value,
  type Vote,
  voted,
} from "../models/paxos.js";

const proposed = (vote: Vote): boolean => sent({ kind: "accept", ...vote });

export const oneProposal = invariant((ballot: Ballot, v: Value, w: Value) =>
  implies(proposed({ ballot, value: v }) && proposed({ ballot, value: w }), v === w),
);

export const votesWereProposed = invariant((a: Acceptor, vote: Vote) => {
  const last = lastVote(a);
  return implies(voted(a, vote), proposed(vote) && last && vote.ballot <= last.ballot);
});

export const lastVoteIsReal = invariant((a: Acceptor) => {
  const last = lastVote(a);
  return !last || (last.ballot <= promised(a) && voted(a, last));
});

export const promiseIsHonest = invariant((from: Acceptor, ballot: Ballot, last: Vote | undefined) =>
  implies(
    sent({ kind: "promise", from, ballot, last }),
    ballot <= promised(from) && (!last || (last.ballot < ballot && voted(from, last))),
  ),
);

export const promiseIsLatest = invariant((from: Acceptor, ballot: Ballot, last: Vote | undefined, vote: Vote) =>
  implies(
    sent({ kind: "promise", from, ballot, last }) && voted(from, vote) && vote.ballot < ballot,
    last && vote.ballot <= last.ballot,
  ),
);

/** Once a value is proposed, a majority has left each earlier ballot without voting for another. */
export const notChoosable = invariant((vote: Vote, other: Vote) =>
  implies(
    proposed(vote) && other.ballot < vote.ballot && other.value !== vote.value,
    count((a: Acceptor) => promised(a) > other.ballot && !voted(a, other)) > N / 2,
  ),
);
