import { exists, forall, implies, invariant } from "quorate";
import {
  type GoodQuorum,
  inGood,
  isGood,
  joinedRound,
  leftRound,
  type Node,
  proposal,
  type Round,
  type Value,
  voteMsg,
} from "../models/pbft.js";

export const joinedMeansLeftEarlier = invariant((n: Node, r: Round, earlier: Round) =>
  implies(isGood(n) && joinedRound(n, r) && earlier < r, leftRound(n, earlier)),
);

export const votesWereProposed = invariant((n: Node, r: Round, v: Value) =>
  implies(
    isGood(n) && voteMsg(n, r, v),
    exists((q: GoodQuorum) => forall((m: Node) => implies(inGood(m, q), proposal(m, r, v)))),
  ),
);

export const oneProposalPerRound = invariant((n: Node, r: Round, v: Value, w: Value) =>
  implies(isGood(n) && proposal(n, r, v) && proposal(n, r, w), v === w),
);

/** Once a good node proposes a value, no other can be chosen in an earlier round. */
export const choosable = invariant((n: Node, r1: Round, v1: Value, r2: Round, v2: Value, q: GoodQuorum) =>
  implies(
    r1 < r2 && isGood(n) && proposal(n, r2, v2) && v1 !== v2,
    exists((m: Node) => inGood(m, q) && leftRound(m, r1) && !voteMsg(m, r1, v1)),
  ),
);
