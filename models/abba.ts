// Asynchronous binary Byzantine agreement, by Christian Cachin, Klaus Kursawe and Victor Shoup, after the Cadence SMV
// model by Marta Kwiatkowska and Gethin Norman. The actions are a reconstruction. Only honest votes are state: a
// corrupted party sends whatever it can justify.
import {
  action,
  assume,
  assumeEventually,
  axiom,
  count,
  eventually,
  exists,
  type Finite,
  forall,
  implies,
  liveness,
  mapping,
  type Nat,
  relation,
  safety,
  scenario,
} from "quorate";

export type Party = Finite<"Party">;
export type Round = Nat;
export type Bit = "0" | "1";
export type MainVote = Bit | "abstain";

export declare function corrupted(p: Party): boolean;
export declare function start(p: Party): Bit;
export declare const t: Nat;
const n = count((_: Party) => true);
const f = count(corrupted);
export const resilience = axiom(() => n > 3 * t && f <= t);

/** How many honest votes it takes to reach `2t + 1` and `n - t` with the help of every corrupted party. */
const K = 2 * t + 1 - f;
export const M = n - t - f;

export const round = mapping<[party: Party], Round>(() => 0);
export const announced = relation<[party: Party]>();
export const preVoted = relation<[party: Party, round: Round, bit: Bit]>();
/** The pre-vote was for the coin. */
export const wasSoft = relation<[party: Party, round: Round]>();
export const mainVoted = relation<[party: Party, round: Round, vote: MainVote]>();
export const decided = relation<[party: Party, round: Round, bit: Bit]>();
/** Empty at a round until its coin is tossed. */
export const coin = relation<[round: Round, bit: Bit]>();

export const other = (b: Bit): Bit => (b === "0" ? "1" : "0");
export const hasPreVoted = (p: Party, r: Round) => preVoted(p, r, "0") || preVoted(p, r, "1");
export const hasMainVoted = (p: Party, r: Round) =>
  mainVoted(p, r, "0") || mainVoted(p, r, "1") || mainVoted(p, r, "abstain");

export const startVotes = (b: Bit) => count((p: Party) => announced(p) && start(p) === b);
export const preVotes = (r: Round, b: Bit) => count((p: Party) => preVoted(p, r, b));
export const mainVotes = (r: Round, vote: MainVote) => count((p: Party) => mainVoted(p, r, vote));
export const startTotal = () => count(announced);
export const preTotal = (r: Round) => count((p: Party) => hasPreVoted(p, r));
export const mainTotal = (r: Round) => count((p: Party) => hasMainVoted(p, r));

export const justifiedHard = (r: Round, b: Bit) => (r === 0 ? startVotes(b) + f >= t + 1 : preVotes(r - 1, b) >= M);
export const justifiedSoft = (r: Round) => r > 0 && mainVotes(r - 1, "abstain") >= M;
export const justifiedPre = (r: Round, b: Bit) => justifiedHard(r, b) || (justifiedSoft(r) && coin(r - 1, b));
export const justifiedMain = (r: Round, vote: MainVote) =>
  vote === "abstain" ? justifiedPre(r, "0") && justifiedPre(r, "1") : preVotes(r, vote) >= M;

/** The pre-votes for `b`, and whether one is justified, supposing that the coin of the round before is `c`. */
export const preVotesSupposing = (r: Round, c: Bit, b: Bit) =>
  count((p: Party) => (wasSoft(p, r) ? hasPreVoted(p, r) && c === b : preVoted(p, r, b)));
export const justifiedSupposing = (r: Round, c: Bit, b: Bit) => justifiedHard(r, b) || (justifiedSoft(r) && c === b);

/** The most justified votes of one kind that a party can collect. */
const availablePre = (r: Round, b: Bit) => preVotes(r, b) + (justifiedPre(r, b) ? f : 0);
const availableMain = (r: Round, vote: MainVote) => mainVotes(r, vote) + (justifiedMain(r, vote) ? f : 0);

/** A party that has decided takes part for one more round. */
const isIn = (p: Party, r: Round) =>
  !corrupted(p) && round(p) === r && !exists((d: Round, b: Bit) => decided(p, d, b) && d + 1 < r);

export const announce = action((p: Party) => {
  assume(!corrupted(p));
  announced.add(p);
});

export const preVoteFirst = action((p: Party, b: Bit) => {
  assume(isIn(p, 0) && announced(p) && !hasPreVoted(p, 0));
  assume(startTotal() >= K && startVotes(b) + f >= t + 1);
  preVoted.add(p, 0, b);
});

/** `last` is the round before, whose main-votes are collected. */
export const preVoteHard = action((p: Party, last: Round, b: Bit) => {
  assume(isIn(p, last + 1) && !hasPreVoted(p, last + 1));
  assume(mainTotal(last) >= M && availableMain(last, b) > 0);
  preVoted.add(p, last + 1, b);
});

export const preVoteSoft = action((p: Party, last: Round, b: Bit) => {
  assume(isIn(p, last + 1) && !hasPreVoted(p, last + 1));
  assume(availableMain(last, "abstain") >= n - t && coin(last, b));
  preVoted.add(p, last + 1, b);
  wasSoft.add(p, last + 1);
});

export const mainVote = action((p: Party, r: Round, vote: MainVote) => {
  assume(isIn(p, r) && hasPreVoted(p, r) && !hasMainVoted(p, r));
  if (vote === "abstain") assume(preTotal(r) >= M && availablePre(r, "0") > 0 && availablePre(r, "1") > 0);
  else assume(availablePre(r, vote) >= n - t);
  mainVoted.add(p, r, vote);
});

export const decide = action((p: Party, r: Round, b: Bit) => {
  assume(isIn(p, r) && hasMainVoted(p, r) && availableMain(r, b) >= n - t);
  decided.add(p, r, b);
  round.set(p, r + 1);
});

/** The main-votes collected are not all for one bit. */
export const stayUndecided = action((p: Party, r: Round) => {
  assume(isIn(p, r) && hasMainVoted(p, r) && mainTotal(r) >= M);
  assume(availableMain(r, "abstain") > 0 || (availableMain(r, "0") > 0 && availableMain(r, "1") > 0));
  round.set(p, r + 1);
});

/** The coin is a free choice, and may be tossed at any time. */
export const toss = action((r: Round, b: Bit) => {
  assume(!coin(r, "0") && !coin(r, "1"));
  coin.add(r, b);
});

export const allStartWith = (v: Bit) => forall((p: Party) => corrupted(p) || start(p) === v);

export const inv1 = safety((v: Bit) => implies(allStartWith(v), startVotes(other(v)) === 0));

export const inv2 = safety((v: Bit, c: Bit) =>
  implies(allStartWith(v), preVotesSupposing(0, c, other(v)) === 0 && !justifiedSupposing(0, c, other(v))),
);

export const inv3 = safety((v: Bit, vote: MainVote) =>
  implies(allStartWith(v) && vote !== v, mainVotes(0, vote) === 0 && !justifiedMain(0, vote)),
);

export const validity = liveness((v: Bit, p: Party) => {
  assume(allStartWith(v) && !corrupted(p));
  assumeEventually("enters the second round", () => round(p) > 0);
  return eventually(() => decided(p, 0, v));
});

/** Validity as it is usually stated: in any round, and whether or not anyone makes progress. */
export const onlyCommonBitIsDecided = safety((v: Bit, p: Party, r: Round, b: Bit) =>
  implies(allStartWith(v) && decided(p, r, b), b === v),
);

export const agreement = safety((p: Party, r: Round, b: Bit, q: Party, s: Round, c: Bit) =>
  implies(decided(p, r, b) && decided(q, s, c), b === c),
);

export const someoneDecides = scenario((p: Party, b: Bit) => decided(p, 0, b), { steps: 4 });

const oneOfFourIsCorrupted = n === 4 && f === 1;
const twoPreVotes = [announce, announce, preVoteFirst, preVoteFirst];

export const decidesDespiteCorruption = scenario((p: Party, b: Bit) => oneOfFourIsCorrupted && decided(p, 0, b), {
  steps: [...twoPreVotes, mainVote, mainVote, decide],
});

export const someoneAbstains = scenario((p: Party) => oneOfFourIsCorrupted && mainVoted(p, 0, "abstain"), {
  steps: [...twoPreVotes, mainVote],
});

const undecidedRound = [...twoPreVotes, mainVote, mainVote, stayUndecided, stayUndecided];

export const coinDecidesSecondRound = scenario((p: Party, b: Bit) => oneOfFourIsCorrupted && decided(p, 1, b), {
  steps: [...undecidedRound, toss, preVoteSoft, preVoteSoft, mainVote, mainVote, decide],
});
