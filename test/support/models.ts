import { project, read, replaced, ROOT, withImports } from "./project.js";

export const LOCK = { "models/lock.ts": read(ROOT, "models/lock.ts"), "proofs/lock.ts": read(ROOT, "proofs/lock.ts") };
/** The server forgets that it gave the lock away. */
export const BROKEN_LOCK = { ...LOCK, "models/lock.ts": replaced(LOCK["models/lock.ts"], "  free = false;\n", "") };

/** True, by Fermat and Euler, and far beyond the solver. */
export const ENDLESS =
  withImports(`const cubes = lemma((a: Nat, b: Nat, c: Nat) => a === 0 || b === 0 || a * a * a + b * b * b !== c * c * c);
  const easy = lemma((a: Nat) => a + 1 > a);`);

export const MARKUP = `<img src=x onerror="document.title='run'"></script>]]>&\`|%0A{0}\u001b[31m`;
/** It fails, with markup in a sort, a literal, a comment and its file's name. */
export const withMarkup = () =>
  project({
    "models/a <b>&,.ts":
      withImports(`type N = Sort<${JSON.stringify(MARKUP)}>; let s: "ok" | ${JSON.stringify(MARKUP)} = "ok"; const r = relation<[N]>();
      const go = action((n: N) => { s = ${JSON.stringify(MARKUP)}; r.add(n); });
      const p = safety(() => s === "ok"); // ${MARKUP}`),
  });

/** It has each form of data, and a violation in two steps. */
export const WITH_DATA = {
  "model.ts": withImports(`type Node = Finite<"Node">;
enum Role { Follower, Leader }
interface Entry { term: number; note?: "old" }
type Message = { kind: "ask"; from: Node } | { kind: "tell"; to: Node; last: Entry | undefined };
const sent = relation<[Message]>();
const log = mapping<[Node], Entry[]>(() => [{ term: 1 }]);
const roles = new Map<Node, Role>();
const votes = new Set<Node>();
let holder: Node | null = null;
const ask = action((from: Node) => { sent.add({ kind: "ask", from }); holder = from; votes.add(from); });
const answer = action((m: Message) => {
  assume(sent(m));
  if (m.kind !== "ask") return;
  log(m.from).push({ term: 2, note: "old" });
  roles.set(m.from, Role.Leader);
  sent.add({ kind: "tell", to: m.from, last: undefined });
});
const quiet = safety((m: Message) => implies(sent(m), m.kind === "ask"));`),
};
