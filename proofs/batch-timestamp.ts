import {
  count,
  exists,
  have,
  implies,
  induction,
  invariant,
  type Nat,
  pick,
  proof,
  type SetOf,
  setOf,
  use,
  witness,
} from "quorate";
import { greatest } from "quorate/std";
import {
  areHighest,
  backers,
  byzantine,
  committee,
  F,
  inBatch,
  isRaisedBatchTime,
  isValid,
  type Node,
  raised,
  stamp,
  type Stamps,
  type Time,
  withoutByzantineNodes,
  withRaisedBatch,
  withRaisedProposals,
} from "../models/batch-timestamp.js";

export const committeeIsLarge = invariant(() => committee.size > 2 * F);
export const honestAreValid = invariant((n: Node) => implies(committee.has(n) && !byzantine(n), isValid(n, stamp)));
export const raisedAreValid = invariant((n: Node) => isValid(n, raised));

/** The F highest exist: take the highest of the rest, F times. */
function highest(stamps: Stamps): SetOf<Node> {
  const kHighestExist = have(
    (k: Nat) =>
      implies(
        k <= committee.size,
        exists((top: SetOf<Node>) => top.size === k && areHighest(top, stamps)),
      ),
    (k) => {
      induction(k);
      if (k === 0) return witness(setOf((_: Node) => false));
      const fewer = pick((top: SetOf<Node>) => top.size === k - 1 && areHighest(top, stamps));
      const next = greatest(committee.difference(fewer), (a, b) => stamps(a) <= stamps(b));
      witness(fewer.with(next));
    },
  );
  use(kHighestExist, F);
  const dropped = pick((top: SetOf<Node>) => top.size === F && areHighest(top, stamps));
  return dropped;
}

/** F + 1 nodes back the request, so one of them is not dropped. The batch is no earlier than its valid proposal. */
function someBackerRemains(request: Time, stamps: Stamps): void {
  const dropped = highest(stamps);
  have(exists((n: Node) => backers(request).has(n) && !dropped.has(n)));
}

proof(withoutByzantineNodes, (request) => someBackerRemains(request, stamp));
proof(withRaisedProposals, (request) => someBackerRemains(request, raised));

proof(withRaisedBatch, (time) => {
  // Times are finite, so there is a latest among the batch's own and its requests'.
  const candidates = setOf((t: Time) => t === time || inBatch(t));
  const latest = greatest(candidates, (a, b) => a <= b);
  have(isRaisedBatchTime(latest, time));
  if (count(byzantine) > F) return;
  // Of any F + 1 nodes one is honest: of those that remain, of the highest, and of the backers of a request.
  const someHonest = (nodes: SetOf<Node>) => exists((n: Node) => nodes.has(n) && !byzantine(n));
  const dropped = highest(stamp);
  const next = pick((n: Node) => committee.has(n) && !dropped.has(n) && stamp(n) === time);
  const hasHonest = have((nodes: SetOf<Node>) => implies(nodes.size > F, someHonest(nodes)));
  use(hasHonest, committee.difference(dropped));
  use(hasHonest, dropped.with(next));
  use(hasHonest, backers(latest));
});
