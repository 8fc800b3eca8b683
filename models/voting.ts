// Leslie Lamport's voting algorithm, the core of Paxos, after his TLA+ module VoteProof.
import {
  action,
  assume,
  axiom,
  eventually,
  exists,
  fair,
  type Finite,
  forall,
  implies,
  leadsTo,
  liveness,
  mapping,
  type Nat,
  never,
  relation,
  scenario,
  type Sort,
  steps,
} from "quorate";

export type Acceptor = Sort<"Acceptor">;
export type Quorum = Sort<"Quorum">;
export type Value = Sort<"Value">;
export type Ballot = Nat;

export declare function member(a: Acceptor, q: Quorum): boolean;
export const quorumsIntersect = axiom((q1: Quorum, q2: Quorum) =>
  exists((a: Acceptor) => member(a, q1) && member(a, q2)),
);

export const votedFor = relation<[acceptor: Acceptor, ballot: Ballot, value: Value]>();
export const maxBal = mapping<[acceptor: Acceptor], number>(() => -1);

export const everyone = (q: Quorum, does: (a: Acceptor) => boolean) =>
  forall((a: Acceptor) => implies(member(a, q), does(a)));
export const didNotVoteIn = (a: Acceptor, b: Ballot) => forall((v: Value) => !votedFor(a, b, v));
export const votedOnlyFor = (a: Acceptor, b: Ballot, v: Value) =>
  forall((w: Value) => implies(votedFor(a, b, w), w === v));
export const silentBetween = (q: Quorum, low: number, high: Ballot) =>
  forall((d: Ballot) =>
    implies(
      low < d && d < high,
      everyone(q, (a) => didNotVoteIn(a, d)),
    ),
  );

/** No value but `v` has been or can be chosen in a ballot below `b`. */
export function safeAt(b: Ballot, v: Value): boolean {
  const lastVoteIn = (q: Quorum, c: number) =>
    -1 <= c &&
    c < b &&
    implies(c !== -1, safeAt(c, v) && everyone(q, (a) => votedOnlyFor(a, c, v))) &&
    silentBetween(q, c, b);
  return (
    b === 0 || exists((q: Quorum) => everyone(q, (a) => maxBal(a) >= b) && exists((c: number) => lastVoteIn(q, c)))
  );
}

export const increaseMaxBal = action((self: Acceptor, b: Ballot) => {
  assume(b > maxBal(self));
  maxBal.set(self, b);
});

export const voteFor = action((self: Acceptor, b: Ballot, v: Value) => {
  assume(maxBal(self) <= b);
  assume(didNotVoteIn(self, b));
  assume(forall((other: Acceptor) => other === self || votedOnlyFor(other, b, v)));
  assume(safeAt(b, v));
  votedFor.add(self, b, v);
  maxBal.set(self, b);
});

export const chosenIn = (b: Ballot, v: Value) => exists((q: Quorum) => everyone(q, (a) => votedFor(a, b, v)));
export const chosen = (v: Value) => exists((b: Ballot) => chosenIn(b, v));

export const ballotSteps = (a: Acceptor, b: Ballot) => steps(increaseMaxBal, a, b).or(steps(voteFor, a, b));

/** Only liveness needs a quorum to be finite, which is to say that finitely many seats hold all of its members. */
export type Seat = Finite<"Seat">;
export declare function seated(s: Seat): Acceptor;
export const hasFinitelyManyMembers = (q: Quorum) => everyone(q, (a) => exists((s: Seat) => seated(s) === a));

function liveAssumption(q: Quorum, b: Ballot): void {
  fair((a: Acceptor) => ballotSteps(a, b).where(member(a, q)));
  never((a: Acceptor, c: Ballot) => ballotSteps(a, c).where(member(a, q) && c > b));
  assume(hasFinitelyManyMembers(q));
}

export const eventuallyChosen = liveness((q: Quorum, b: Ballot) => {
  liveAssumption(q, b);
  return eventually(() => exists(chosen));
});

/** Weak fairness of the step of consensus: it is possible just while nothing is chosen, and that never lasts. */
export const consensusIsFair = liveness((q: Quorum, b: Ballot) => {
  liveAssumption(q, b);
  return leadsTo(
    () => !exists(chosen),
    () => exists(chosen),
  );
});

export const chosenInLaterBallot = scenario((v: Value) => chosenIn(1, v), { steps: 2 });
