// Raft, by Diego Ongaro and John Ousterhout ("In Search of an Understandable Consensus Algorithm", 2014), with a fixed
// membership. A message carries one entry, and indices start at 0.
import {
  action,
  assume,
  count,
  equals,
  type Finite,
  implies,
  mapping,
  type Nat,
  relation,
  safety,
  scenario,
  type Sort,
} from "quorate";

export type Server = Finite<"Server">;
export type Command = Sort<"Command">;
export type Term = Nat;
export type Index = Nat;

export interface Entry {
  readonly term: Term;
  readonly command: Command;
}

export interface RequestVote {
  kind: "requestVote";
  term: Term;
  from: Server;
  length: Nat;
  lastTerm: Term;
}

export interface Append {
  kind: "append";
  term: Term;
  index: Index;
  previousTerm: Term;
  entry: Entry;
  committed: Nat;
}

export type Message =
  | RequestVote
  | Append
  | { kind: "vote"; term: Term; from: Server; to: Server }
  | { kind: "ack"; term: Term; from: Server; index: Index };

export const N = count((_: Server) => true);
export const majority = (has: (s: Server) => boolean): boolean => count(has) > N / 2;

/** Every message ever sent. Any of them may be received at any time, again and again, or never. */
export const sent = relation<[Message]>();
export const term = mapping<[Server], Term>(() => 0);
export const role = mapping<[Server], "follower" | "candidate" | "leader">(() => "follower");
export const hasVoted = relation<[Server]>();
export const log = mapping<[Server], Entry[]>(() => []);
/** How many entries of its log a server knows to be committed. */
export const committed = mapping<[Server], Nat>(() => 0);
/** How many entries a leader knows a follower to have. */
export const matched = mapping<[leader: Server, follower: Server], Nat>(() => 0);

export const has = (s: Server, index: Index, t: Term): boolean => log(s)[index]?.term === t;
export const termBefore = (s: Server, index: Index): Term => log(s)[index - 1]?.term ?? 0;
export const lastTerm = (s: Server): Term => termBefore(s, log(s).length);

function observe(s: Server, t: Term): void {
  if (t <= term(s)) return;
  term.set(s, t);
  role.set(s, "follower");
  hasVoted.delete(s);
}

export const timeOut = action((s: Server) => {
  observe(s, term(s) + 1);
  role.set(s, "candidate");
  hasVoted.add(s);
  sent.add({ kind: "vote", term: term(s), from: s, to: s });
  sent.add({ kind: "requestVote", term: term(s), from: s, length: log(s).length, lastTerm: lastTerm(s) });
});

export const vote = action((s: Server, m: RequestVote) => {
  assume(sent(m) && m.term >= term(s));
  observe(s, m.term);
  const isBehind = m.lastTerm < lastTerm(s) || (m.lastTerm === lastTerm(s) && m.length < log(s).length);
  if (hasVoted(s) || isBehind) return;
  hasVoted.add(s);
  sent.add({ kind: "vote", term: m.term, from: s, to: m.from });
});

export const becomeLeader = action((s: Server) => {
  assume(role(s) === "candidate" && majority((from) => sent({ kind: "vote", term: term(s), from, to: s })));
  role.set(s, "leader");
  matched.update((leader, follower) => (leader === s ? 0 : matched(leader, follower)));
});

export const clientRequest = action((s: Server, command: Command) => {
  assume(role(s) === "leader");
  log(s).push({ term: term(s), command });
  matched.set(s, s, log(s).length);
});

export const sendAppend = action((s: Server, index: Index) => {
  assume(role(s) === "leader" && index < log(s).length);
  const entry = log(s)[index];
  sent.add({
    kind: "append",
    term: term(s),
    index,
    previousTerm: termBefore(s, index),
    entry,
    committed: committed(s),
  });
});

export const fits = (s: Server, m: Append): boolean =>
  m.index <= log(s).length && termBefore(s, m.index) === m.previousTerm;

export const onAppend = action((s: Server, m: Append) => {
  assume(sent(m) && m.term >= term(s));
  observe(s, m.term);
  assume(role(s) !== "leader");
  role.set(s, "follower");
  if (!fits(s, m)) return;
  if (!has(s, m.index, m.entry.term)) {
    log(s).length = m.index;
    log(s).push(m.entry);
  }
  committed.set(s, Math.max(committed(s), Math.min(m.committed, m.index + 1)));
  sent.add({ kind: "ack", term: m.term, from: s, index: m.index });
});

export const onAck = action((s: Server, from: Server, index: Index) => {
  assume(role(s) === "leader" && sent({ kind: "ack", term: term(s), from, index }));
  matched.set(s, from, Math.max(matched(s, from), index + 1));
});

export const commit = action((s: Server, index: Index) => {
  assume(role(s) === "leader" && committed(s) <= index && has(s, index, term(s)));
  assume(majority((follower) => matched(s, follower) > index));
  committed.set(s, index + 1);
});

export const electionSafety = safety((a: Server, b: Server) =>
  implies(role(a) === "leader" && role(b) === "leader" && term(a) === term(b), a === b),
);

export const logMatching = safety((a: Server, b: Server, i: Index, j: Index) =>
  implies(j <= i && i < log(a).length && has(b, i, log(a)[i].term), equals(log(a)[j], log(b)[j])),
);

/** What a server knows to be committed is in the log of every leader of its term or a later one. */
export const leaderCompleteness = safety((s: Server, leader: Server, i: Index) =>
  implies(i < committed(s) && role(leader) === "leader" && term(s) <= term(leader), equals(log(s)[i], log(leader)[i])),
);

export const stateMachineSafety = safety((a: Server, b: Server, i: Index) =>
  implies(i < committed(a) && i < committed(b), i < log(a).length && equals(log(a)[i], log(b)[i])),
);

export const canCommit = scenario((s: Server) => committed(s) > 0, { steps: 4 });
