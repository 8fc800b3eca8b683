// Single-decree Paxos, by Leslie Lamport ("The Part-Time Parliament", 1998; "Paxos Made Simple", 2001).
import {
  action,
  assume,
  count,
  exists,
  type Finite,
  implies,
  mapping,
  type Nat,
  relation,
  safety,
  scenario,
  type SetOf,
  type Sort,
} from "quorate";

export type Acceptor = Finite<"Acceptor">;
export type Value = Sort<"Value">;
export type Ballot = Nat;

export interface Vote {
  ballot: Ballot;
  value: Value;
}

export type Message =
  | { kind: "prepare"; ballot: Ballot }
  | { kind: "promise"; from: Acceptor; ballot: Ballot; last: Vote | undefined }
  | { kind: "accept"; ballot: Ballot; value: Value }
  | { kind: "accepted"; from: Acceptor; ballot: Ballot; value: Value };

export const N = count((_: Acceptor) => true);

/** Every message ever sent. Any of them may be received at any time, again and again, or never. */
export const sent = relation<[Message]>();
export const promised = mapping<[Acceptor], number>(() => -1);
export const lastVote = mapping<[Acceptor], Vote | undefined>(() => undefined);

export const prepare = action((ballot: Ballot) => {
  sent.add({ kind: "prepare", ballot });
});

export const promise = action((self: Acceptor, ballot: Ballot) => {
  assume(sent({ kind: "prepare", ballot }) && ballot > promised(self));
  promised.set(self, ballot);
  sent.add({ kind: "promise", from: self, ballot, last: lastVote(self) });
});

/** `best` is the latest vote that a majority has reported, if there is one. */
export const propose = action((ballot: Ballot, own: Value, quorum: SetOf<Acceptor>, best: Vote | undefined) => {
  const reported = (from: Acceptor, last: Vote | undefined): boolean => sent({ kind: "promise", from, ballot, last });
  const isNoLater = (vote: Vote | undefined): boolean => !vote || (best !== undefined && vote.ballot <= best.ballot);
  assume(!exists((value: Value) => sent({ kind: "accept", ballot, value })));
  assume(quorum.size > N / 2);
  for (const from of quorum) assume(exists((last: Vote | undefined) => reported(from, last) && isNoLater(last)));
  assume(!best || exists((from: Acceptor) => quorum.has(from) && reported(from, best)));
  sent.add({ kind: "accept", ballot, value: best?.value ?? own });
});

export const accept = action((self: Acceptor, ballot: Ballot, value: Value) => {
  assume(sent({ kind: "accept", ballot, value }) && ballot >= promised(self));
  promised.set(self, ballot);
  lastVote.set(self, { ballot, value });
  sent.add({ kind: "accepted", from: self, ballot, value });
});

export const voted = (from: Acceptor, vote: Vote): boolean => sent({ kind: "accepted", from, ...vote });
export const chosen = (vote: Vote): boolean => count((a: Acceptor) => voted(a, vote)) > N / 2;

export const agreement = safety((a: Vote, b: Vote) => implies(chosen(a) && chosen(b), a.value === b.value));

export const canChoose = scenario((vote: Vote) => N === 3 && chosen(vote), { steps: 6 });
