/**
 * Which counterexample to study next. One is put right either by a pattern that is not yet known, or by saving a fallen
 * candidate that rules it out. Each way has a hope, and attention flows from the goals in proportion to it.
 */
import { type Breach, type Candidate, type Goal, type Ledger, STANDING } from "./ledger.js";

/** The share of hope that is left after each further unit of cost has been searched. */
const HOPE_PER_COST = 0.75;
/** Dear patterns are more often false, or true and of no use. */
const TRUST = { free: 4, perCost: 0.8, most: 0.95 };
const FIRST_WORK = 1_000_000;

export const MOST_COST = 20;

/** A state that violates what the user wrote is best ruled out by saving that. */
const BESIDE_GIVEN = 0.1;

const ownHope = ({ searched, blockers }: Breach): number =>
  searched >= MOST_COST ? 0 : HOPE_PER_COST ** searched * (blockers[0]?.given === undefined ? 1 : BESIDE_GIVEN);

const trustIn = ({ cost, given }: Candidate): number =>
  TRUST.most * (given === undefined ? TRUST.perCost ** Math.max(0, cost - TRUST.free) : 1);

const causesOf = ({ breaches, fell }: Candidate | Goal): Breach[] => breaches.filter(({ fired }) => fired === fell);

export function nextBreach({ goals, candidates, breaches }: Ledger): Breach | undefined {
  const rounds: { claims: (Candidate | Goal)[]; fired: Breach[] }[] = [];
  const roundAt = (round: number): (typeof rounds)[number] => (rounds[round] ??= { claims: [], fired: [] });
  for (const breach of breaches) if (breach.fired !== STANDING) roundAt(breach.fired).fired.push(breach);
  for (const claim of [...goals, ...candidates]) {
    claim.hope = claim.flow = 0;
    if (claim.fell !== STANDING && claim.fell > 0) roundAt(claim.fell).claims.push(claim);
  }
  const shareOf = (blocker: Candidate): number => (blocker.hope > 0 ? trustIn(blocker) * blocker.hope : 0);
  const ordered = rounds.filter(Boolean);
  for (const { claims, fired } of ordered) {
    for (const breach of fired) {
      breach.flow = 0;
      breach.hope = breach.blockers.reduce((best, blocker) => Math.max(best, shareOf(blocker)), ownHope(breach));
    }
    for (const claim of claims) claim.hope = causesOf(claim).reduce((least, { hope }) => Math.min(least, hope), 1);
  }
  for (const goal of goals) goal.flow = 1;
  let best: { breach?: Breach; merit: number } = { merit: 0 };
  for (const { claims, fired } of ordered.toReversed()) {
    for (const claim of claims) {
      const causes = claim.flow > 0 ? causesOf(claim) : [];
      for (const cause of causes) cause.flow += claim.flow / causes.length;
    }
    for (const breach of fired.filter(({ flow, hope }) => flow > 0 && hope > 0)) {
      const total = breach.blockers.reduce((sum, blocker) => sum + shareOf(blocker), ownHope(breach));
      for (const blocker of breach.blockers) blocker.flow += (breach.flow * shareOf(blocker)) / total;
      const merit = (breach.flow * ownHope(breach)) / total / (FIRST_WORK + breach.work);
      if (merit > best.merit) best = { breach, merit };
    }
  }
  return best.breach;
}
