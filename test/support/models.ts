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
