import { expect, test } from "vitest";
import { check } from "../support/project.js";

const STATE = `type N = Sort<"N">; let x = 0; const r = relation<[N]>(); const p = safety(() => x >= 0);`;
const warningsOf = async (text) => {
  const report = await check(`${STATE} ${text}`);
  expect(report.status).toBe("proved");
  return report.warnings.map(({ message }) => message);
};

test.each([
  ["const go = action(() => { x === -1; });", /drops it/],
  ["const go = action((n: N) => { r(n); });", /drops it/],
  ["const go = action((n: N) => { !r(n); });", /drops it/],
  ["const go = () => { x--; };", /go changes state, but it is no action/],
  ["function go(n: N) { r.add(n); }", /go changes state, but it is no action/],
  ["const same = (v: number) => v === after(() => v); const q = stepProperty(() => same(x));", /after reads no state/],
  [
    "const all = [(n: number) => n >= 0, (n: Nat) => n >= 0]; const l = lemma(all[0]);",
    /declared as number, but line 1 ranges over Nat/,
  ],
  [
    `declare const k: Nat; const go = action(() => { x = 1; });
     const live = liveness(() => { assume(k < 0); fair(go); return eventually(() => x === 2); });`,
    /No run meets the premises of live/,
  ],
])("warns of %s", async (text, warning) => {
  expect(await warningsOf(text)).toEqual([expect.stringMatching(warning)]);
});

test("helpers that are called, or that change only their own variables, are no slip", async () => {
  const text = `const bump = () => { x++; }; const go = action((n: N) => { bump(); r.add(n); });
    const spare = () => { let own = 0; own++; return own; };
    declare const k: Nat;
    const live = liveness(() => { assume(k > 0); fair(go); return eventually(() => x > 0); });`;
  expect(await warningsOf(text)).toEqual([]);
});

test.each([
  ["const c = count((n: N) => r(n));", /Declare it as Finite/],
  ["axiom(x > 3);", /A function goes here/],
  ["const m = mapping<[N], Nat>(0);", /A function goes here/],
  ["const go = action((n: N) => { assume(r.has(n)); });", /by calling it/],
  ["const go = action((n: N) => { r(n) = true; });", /r\.add/],
])("says what to write instead of %s", async (text, hint) => {
  expect((await check(`${STATE} ${text}`)).errors[0].hint).toMatch(hint);
});
