import { expect, test } from "vitest";
import {
  cli,
  expectFailed,
  expectProved,
  expectRefused,
  obligation,
  project,
  statusOf,
  verifyIn,
  withImports,
} from "../support/project.js";

const SPEC = `export declare const limit: number; const positive = axiom(() => limit > 0); export let level = 0;
  const raise = action(() => { assume(level < limit); level++; }); const bounded = safety(() => level <= limit);`;
const MODEL = `export let half = 0; const tick = action(() => { assume(half < 6); half++; });`;
const MAPPING = "{ limit: () => 3, level: () => Math.floor(half / 2) }";

function refining({ spec = SPEC, model = MODEL, mapping = MAPPING, more = "" }) {
  const proof = `import * as Spec from "../models/spec.js"; import { half } from "../models/impl.js"; const r = refinement(Spec, ${mapping}); ${more}`;
  return project({
    "models/spec.ts": withImports(spec),
    "models/impl.ts": withImports(model),
    "proofs/impl.ts": withImports(proof),
  });
}
const run = (parts = {}) => verifyIn(refining(parts), ["impl"]);

test("a refinement carries the abstract safety properties over", async () => {
  const report = await run({
    more: "const i = invariant(() => true); const small = safety(() => half <= 7); proof(small, () => use(r));",
  });
  expectProved(report);
  expect(statusOf(report, "r.bounded")).toBe("proved");
});

test("a wrong mapping fails at the step, and shows both steps", async () => {
  const cwd = refining({ mapping: "{ limit: () => 99, level: () => 2 * half }" });
  const report = await verifyIn(cwd, ["impl"]);
  expectFailed(report, "refinement/tick/r");
  expect(statusOf(report, "r.bounded")).toBe("blocked");
  const { states, abstract } = obligation(report, "refinement/tick/r").countermodel;
  expect(abstract).toEqual(states.map(({ half }) => ({ level: 2 * half })));
  expect((await cli(cwd, "impl")).stdout).toMatch(
    /changes +half: .*\n.*abstract before .*\n.*abstract changes +level: /,
  );
});

test("the abstract guard, axioms and initial state are all checked", async () => {
  expectFailed(await run({ mapping: MAPPING.replace("3", "2") }), "refinement/tick/r");
  expectFailed(await run({ spec: SPEC.replace("limit > 0", "limit > 5") }), "refinement/axiom.positive/r");
  expectFailed(await run({ model: MODEL.replace("= 0", "= 2") }), "refinement/(init)/r");
});

test("an abstract property that is not proved does not carry over", async () => {
  const report = await run({
    spec: SPEC.replace("level <= limit", "level < limit"),
    more: "const i = invariant(() => true); const wrong = safety(() => half < 6); proof(wrong, () => use(r));",
  });
  expectFailed(report, "refinement/r/consecution/raise/bounded");
  expect([statusOf(report, "r.bounded"), statusOf(report, "wrong")]).toEqual(["blocked", "blocked"]);
});

test("an abstract havoc matches only changes that it allows", async () => {
  const spec = "export const on = relation<[boolean]>(); const shake = action(() => on.havoc((key) => key));";
  expectProved(await run({ spec, mapping: "{ on: (key) => key && half === 1 }" }));
  expectFailed(await run({ spec, mapping: "{ on: (key) => half === 1 }" }), "refinement/tick/r");
});

test("a mapping covers all state, and a fixed symbol reads none", async () => {
  expectRefused(await run({ mapping: "{ limit: () => 3 }" }), /leaves out level/);
  expectRefused(await run({ mapping: "{ limit: () => half, level: () => 0 }" }), /half is state/);
});

test("a fixed symbol is shared by its declaration, not by its name", async () => {
  const stepping = (limit) => `export let half = 0; const tick = action(() => { assume(half < ${limit}); half++; });`;
  const spec = SPEC.replace("const positive = axiom(() => limit > 0);", "").replace("level <= limit", "level >= 0");
  const mapping = "{ level: () => half }";
  expectFailed(
    await run({ spec, mapping, model: `declare const limit: number; ${stepping("limit")}` }),
    "refinement/tick/r",
  );
  expectProved(
    await run({
      spec,
      mapping,
      model: `import * as Spec from "./spec.js"; declare const limit: number; ${stepping("Spec.limit")}`,
    }),
  );
});
