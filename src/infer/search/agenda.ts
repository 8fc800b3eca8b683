/**
 * Which counterexample to study next. One is put right either by a pattern that is not yet known, or by saving a fallen
 * candidate that rules it out. Each way has a hope, and attention flows from the goals in proportion to it.
 */
import { type Breach, type Candidate, type Goal, type Ledger, STANDING } from "./ledger.js";

/** The share of hope that is left after each further unit of cost has been searched. */
const HOPE_PER_COST = 0.75;
const MOST_COST = 20;
/** A state that violates what the user wrote is best ruled out by saving that. */
const BESIDE_GIVEN = 0.1;
/** Dear patterns are more often false, or true and of no use. */
const TRUST = { free: 4, perCost: 0.8, most: 0.95 };
/** A claim must be saved from its later breaches too, and the way out of all is often found in one of those. */
const LATER = { share: 0.4, sweeps: 3 };
const FIRST_WORK = 1_000_000;

type Claim = Candidate | Goal;

interface Round {
  readonly claims: Claim[];
  readonly fired: Breach[];
}

const ownHope = ({ searched, blockers }: Breach): number =>
  searched >= MOST_COST ? 0 : HOPE_PER_COST ** searched * (blockers[0]?.given ? BESIDE_GIVEN : 1);

const shareOf = ({ cost, given, hope }: Candidate): number =>
  hope * TRUST.most * (given ? 1 : TRUST.perCost ** Math.max(0, cost - TRUST.free));

const totalOf = (breach: Breach): number =>
  breach.blockers.reduce((sum, blocker) => sum + shareOf(blocker), ownHope(breach));

/** What fell and fired in each round, the earliest first. */
function roundsOf({ goals, candidates, breaches }: Ledger): Round[] {
  const rounds: Round[] = [];
  const roundAt = (round: number): Round => (rounds[round] ??= { claims: [], fired: [] });
  for (const breach of breaches) if (breach.fired !== STANDING) roundAt(breach.fired).fired.push(breach);
  for (const claim of [...goals, ...candidates])
    if (claim.fell !== STANDING && claim.fell > 0) roundAt(claim.fell).claims.push(claim);
  return rounds.filter(Boolean);
}

function weighHopes(rounds: readonly Round[]): void {
  for (const { claims, fired } of rounds) {
    for (const breach of fired)
      breach.hope = breach.blockers.reduce((best, blocker) => Math.max(best, shareOf(blocker)), ownHope(breach));
    for (const claim of claims)
      claim.hope = claim.breaches.reduce(
        (least, { fired: round, hope }) => (round === claim.fell ? Math.min(least, hope) : least),
        1,
      );
  }
}

/** From the last round to the first. What goes to a later round is left in `pending` for the next sweep. */
function sweep(rounds: readonly Round[], pending: Map<Claim | Breach, number>): void {
  const give = (to: Claim | Breach, flow: number): void =>
    void (flow > 0 && pending.set(to, (pending.get(to) ?? 0) + flow));
  const take = (from: Claim | Breach): number => {
    const flow = pending.get(from) ?? 0;
    pending.delete(from);
    from.flow += flow;
    return flow;
  };
  for (const { claims, fired } of rounds.toReversed()) {
    for (const claim of claims.filter((one) => pending.has(one))) {
      const flow = take(claim);
      const first = claim.breaches.filter(({ fired: round }) => round === claim.fell);
      const later = claim.breaches.filter(({ fired: round }) => round > claim.fell && round !== STANDING);
      const held = later.length > 0 ? LATER.share : 0;
      for (const breach of first) give(breach, ((1 - held) * flow) / first.length);
      for (const breach of later) give(breach, (held * flow) / later.length);
    }
    for (const breach of fired.filter((one) => pending.has(one) && one.hope > 0)) {
      const each = take(breach) / totalOf(breach);
      for (const blocker of breach.blockers) give(blocker, each * shareOf(blocker));
    }
  }
}

export function nextBreach(ledger: Ledger): Breach | undefined {
  const { goals, candidates, breaches } = ledger;
  for (const one of [...goals, ...candidates, ...breaches]) one.hope = one.flow = 0;
  const rounds = roundsOf(ledger);
  weighHopes(rounds);
  const pending = new Map<Claim | Breach, number>(goals.map((goal) => [goal, 1]));
  for (let left = LATER.sweeps; left > 0; left--) sweep(rounds, pending);
  let best: { breach?: Breach; merit: number } = { merit: 0 };
  for (const breach of breaches.filter(({ flow }) => flow > 0)) {
    const merit = (breach.flow * ownHope(breach)) / totalOf(breach) / (FIRST_WORK + breach.work);
    if (merit > best.merit) best = { breach, merit };
  }
  return best.breach;
}
