// Practical Byzantine Fault Tolerance, by Miguel Castro and Barbara Liskov: agreement on one value, across view changes.
// It follows the first-order model in "ivy-method-in-isabelle" by nano (2024), which builds on Leslie Lamport's version.
import {
  action,
  assume,
  axiom,
  exists,
  forall,
  implies,
  type Ordered,
  relation,
  safety,
  scenario,
  type Sort,
} from "quorate";

export type Node = Sort<"Node">;
export type Value = Sort<"Value">;
export type Round = Ordered<"Round">;
/** Enough nodes to act on, though some of them may be Byzantine. */
export type ByzQuorum = Sort<"ByzQuorum">;
export type GoodQuorum = Sort<"GoodQuorum">;

export declare function isGood(n: Node): boolean;
export declare function inByz(n: Node, q: ByzQuorum): boolean;
export declare function inGood(n: Node, q: GoodQuorum): boolean;
/** "No round". It need not be the least. */
export declare const bot: Round;

export const goodQuorumsAreGood = axiom((n: Node, q: GoodQuorum) => implies(inGood(n, q), isGood(n)));
export const goodQuorumsIntersect = axiom((a: GoodQuorum, b: GoodQuorum) =>
  exists((n: Node) => inGood(n, a) && inGood(n, b)),
);
export const byzQuorumsHoldGoodOnes = axiom((q: ByzQuorum) =>
  exists((good: GoodQuorum) => forall((n: Node) => implies(inGood(n, good), inByz(n, q)))),
);

export const startRoundMsg = relation<[round: Round]>();
export const joinedRound = relation<[node: Node, round: Round]>();
export const leftRound = relation<[node: Node, round: Round]>();
export const proposal = relation<[node: Node, round: Round, value: Value]>();
export const voteMsg = relation<[node: Node, round: Round, value: Value]>();

const everyone = (q: ByzQuorum, did: (n: Node) => boolean) => forall((n: Node) => implies(inByz(n, q), did(n)));

/** Byzantine nodes do anything but impersonate good ones. It is also how a round starts. */
export const byzSend = action(() => {
  startRoundMsg.havoc();
  joinedRound.havoc((n) => !isGood(n));
  leftRound.havoc((n) => !isGood(n));
  proposal.havoc((n) => !isGood(n));
  voteMsg.havoc((n) => !isGood(n));
});

export const joinRound = action((n: Node, r: Round) => {
  assume(r !== bot && startRoundMsg(r) && !leftRound(n, r));
  leftRound.update((m, earlier) => leftRound(m, earlier) || (m === n && earlier < r));
  joinedRound.add(n, r);
});

const noVotesBefore = (q: ByzQuorum, r: Round) =>
  everyone(q, (n) => forall((earlier: Round, v: Value) => implies(earlier < r, !voteMsg(n, earlier, v))));

/** The quorum has no vote between `last` and `r`, none in `last` but for `v`, and a good node proposed `v` in `last`. */
const lastVotedFor = (q: ByzQuorum, r: Round, v: Value, last: Round) =>
  last !== bot &&
  last < r &&
  everyone(q, (n) => forall((w: Value) => implies(voteMsg(n, last, w), w === v))) &&
  everyone(q, (n) => forall((s: Round, w: Value) => implies(voteMsg(n, s, w) && s < r, s <= last))) &&
  exists((n: Node) => isGood(n) && proposal(n, last, v));

export const propose = action((n: Node, q: ByzQuorum, r: Round, v: Value) => {
  assume(forall((w: Value) => !proposal(n, r, w)));
  assume(r !== bot && everyone(q, (m) => joinedRound(m, r)));
  assume(noVotesBefore(q, r) || exists((last: Round) => lastVotedFor(q, r, v, last)));
  proposal.add(n, r, v);
});

export const vote = action((n: Node, q: ByzQuorum, r: Round, v: Value) => {
  assume(r !== bot);
  assume(!leftRound(n, r));
  assume(everyone(q, (m) => proposal(m, r, v)));
  voteMsg.add(n, r, v);
});

const decided = (q: ByzQuorum, r: Round, v: Value) => everyone(q, (n) => voteMsg(n, r, v));

export const agreement = safety((q1: ByzQuorum, r1: Round, v1: Value, q2: ByzQuorum, r2: Round, v2: Value) =>
  implies(decided(q1, r1, v1) && decided(q2, r2, v2), v1 === v2),
);

export const someValueIsDecided = scenario(decided, { steps: 4 });
