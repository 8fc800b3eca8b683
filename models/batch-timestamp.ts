// How a committee picks the timestamp of a batch of requests, after the TLA+ module IscBatchTimestamp of IOTA's Wasp.
// Each node proposes requests and a timestamp. No request in the batch may be later than the batch.
import {
  assume,
  axiom,
  choose,
  count,
  exists,
  type Finite,
  forall,
  implies,
  init,
  mapping,
  type Nat,
  type Ordered,
  relation,
  safety,
  scenario,
  type SetOf,
  setOf,
} from "quorate";

export type Node = Finite<"Node">;
/** A request is known by its own timestamp. */
export type Time = Finite<"Time"> & Ordered<"Time">;

export declare function byzantine(n: Node): boolean;
export declare const F: Nat;
const N = count((_: Node) => true);
export const greatestF = axiom(() => 3 * F + 1 <= N && N < 3 * (F + 1) + 1);

/** The nodes whose proposals were agreed on. */
export let committee = choose<SetOf<Node>>((nodes) => nodes.size >= N - F);
export const proposes = relation<[node: Node, request: Time]>();
export const stamp = mapping<[node: Node], Time>();

export type Stamps = (n: Node) => Time;
export const isValid = (n: Node, stamps: Stamps) =>
  forall((request: Time) => implies(proposes(n, request), request <= stamps(n)));

init(() => {
  proposes.havoc((n) => committee.has(n));
  assume(
    forall((n: Node) =>
      implies(
        committee.has(n),
        exists((request: Time) => proposes(n, request)),
      ),
    ),
  );
  assume(forall((n: Node) => implies(committee.has(n) && !byzantine(n), isValid(n, stamp))));
});

export const backers = (request: Time) => setOf((n: Node) => committee.has(n) && proposes(n, request));
export const inBatch = (request: Time) => backers(request).size >= F + 1;

/** No node of the committee outside `top` has a later timestamp than one inside. */
export const areHighest = (top: SetOf<Node>, stamps: Stamps) =>
  top.isSubsetOf(committee) &&
  forall((x: Node, y: Node) => implies(top.has(x) && committee.has(y) && !top.has(y), stamps(x) >= stamps(y)));

/** The highest timestamp that remains after dropping the F highest. */
export const isBatchTime = (time: Time, stamps: Stamps) =>
  forall((top: SetOf<Node>) =>
    implies(
      top.size === F && areHighest(top, stamps),
      exists((n: Node) => committee.has(n) && !top.has(n) && stamps(n) === time) &&
        forall((n: Node) => implies(committee.has(n), top.has(n) ? time <= stamps(n) : time >= stamps(n))),
    ),
  );

export const withoutByzantineNodes = safety((request: Time, time: Time) =>
  implies(!exists(byzantine) && inBatch(request) && isBatchTime(time, stamp), request <= time),
);

/** The first repair: each proposal's timestamp is raised to that of its latest request. */
export const raised = mapping<[node: Node], Time>();
const isRaised = (n: Node) =>
  raised(n) >= stamp(n) && isValid(n, raised) && (raised(n) === stamp(n) || proposes(n, raised(n)));
init(() => assume(forall(isRaised)));

export const withRaisedProposals = safety((request: Time, time: Time) =>
  implies(inBatch(request) && isBatchTime(time, raised), request <= time),
);

/** The second repair: the batch's timestamp is raised to that of its latest request. */
export const isRaisedBatchTime = (final: Time, time: Time) =>
  (final === time || (final > time && inBatch(final))) && !exists((later: Time) => inBatch(later) && later > final);

const isHonestMember = (n: Node) => committee.has(n) && !byzantine(n);
const isAmongHonestStamps = (time: Time) =>
  exists((n: Node) => isHonestMember(n) && stamp(n) <= time) &&
  exists((n: Node) => isHonestMember(n) && time <= stamp(n));

/** No request is later, and F Byzantine nodes cannot move it out of the range that the honest ones proposed. */
const isSoundBatchTime = (final: Time) =>
  forall((request: Time) => implies(inBatch(request), request <= final)) &&
  implies(count(byzantine) <= F, isAmongHonestStamps(final));

/** The repair gives a timestamp, and any that it may give is sound. */
export const withRaisedBatch = safety((time: Time) =>
  implies(
    isBatchTime(time, stamp),
    exists((final: Time) => isRaisedBatchTime(final, time)) &&
      forall((final: Time) => implies(isRaisedBatchTime(final, time), isSoundBatchTime(final))),
  ),
);

export const someRequestIsBatched = scenario(
  (request: Time, time: Time) => inBatch(request) && isBatchTime(time, stamp),
  { steps: 0 },
);
