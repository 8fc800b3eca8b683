import { describe, expect, test } from "vitest";
import { check, expectFailed, expectProved, expectRefused, idsThat } from "../support/project.js";

const id = (part) => `liveness/live/${part}`;

describe("weak fairness", () => {
  const run = (actions, assumptions = "fair(finish);") =>
    check(`let done = false; let open = true; ${actions}
      const live = liveness(() => { ${assumptions} return eventually(() => done); });
      proof(live, () => byFairness(() => true, () => done, finish));`);
  const FINISH = "const finish = action(() => { done = true; });";

  test("proves progress, and the report shows the assumption", async () => {
    const report = await run(FINISH);
    expectProved(report);
    expect(report.models[0].assumptions).toMatchObject([{ property: "live", text: "fair(finish)" }]);
  });

  test("needs the action to be fair", async () => expectFailed(await run(FINISH, ""), id("fairness/assumed")));

  test("needs it to stay enabled", async () => {
    const flicker =
      "const finish = action(() => { assume(open); done = true; }); const flip = action(() => { open = !open; });";
    expectFailed(await run(flicker), id("fairness/enabled"));
  });

  test("gets nothing from an action that only stutters", async () =>
    expectFailed(await run("const finish = action(() => { done = done; });"), id("fairness/enabled")));

  test("needs every fair step to get there", async () => {
    expectFailed(
      await run("const finish = action((well: boolean) => { done = well; open = !open; });"),
      id("fairness/progress/finish"),
    );
  });

  test("gets nothing from steps that never happen", async () =>
    expectFailed(await run(FINISH, "fair(finish); never(finish);"), id("fairness/enabled")));

  test("of all of an action's steps is not fairness of each", async () => {
    const model = (
      fairness,
    ) => `type N = Sort<"N">; const served = relation<[N]>(); const serve = action((n: N) => served.add(n));
      const live = liveness((n: N) => { fair(${fairness}); return eventually(() => served(n)); });
      proof(live, (n) => byFairness(() => true, () => served(n), steps(serve, n)));`;
    expectProved(await check(model("(m: N) => steps(serve, m)")));
    expectFailed(await check(model("serve")), id("fairness/assumed"));
  });
});

describe("ranking", () => {
  const run = (more, assumptions = "", type = "Nat", goal = "x <= 0") =>
    check(`let x = choose<${type}>(); const down = action(() => { assume(x > 0 || ${type === "number"}); x--; }); ${more}
      const live = liveness(() => { fair(down); ${assumptions} return leadsTo(() => true, () => ${goal}); });
      proof(live, () => byRanking(() => true, () => ${goal}, () => x, (r) => byFairness(() => x === r && !(${goal}), () => x < r, down)));`);
  const UP = "const up = action(() => { x++; });";

  test("over naturals", async () => expectProved(await run("")));
  test("a rank that can rise proves nothing", async () => expectFailed(await run(UP), id("fairness/stays/up")));
  test("unless rising never happens", async () => expectProved(await run(UP, "never(up);")));
  test("a rank must be bounded below", async () =>
    expect(idsThat(await run("", "", "number", "x === 100"), "failed")).toContain(id("ranking/bounded")));

  test("over shrinking finite sets", async () => {
    const model = (end) => `type N = Finite<"N">; const todo = relation<[N]>(); init(() => todo.havoc());
      const work = action((n: N) => todo.delete(n)); const live = liveness(() => { fair(work); return eventually(() => !exists(todo)); });
      proof(live, () => byRanking(() => true, () => !exists(todo), () => setOf(todo), (s) => byFairness(() => setOf(todo).equals(s), () => ${end}, work)));`;
    expectProved(await check(model("setOf(todo).isSubsetOf(s) && !setOf(todo).equals(s)")));
    expectFailed(await check(model("setOf(todo).isSubsetOf(s)")), id("ranking/descends"));
  });
});

describe("from each to all", () => {
  const model = (
    sort,
    more = "",
  ) => `type N = ${sort}<"N">; const got = relation<[N]>(); const get = action((n: N) => got.add(n)); ${more}
    const live = liveness(() => { fair((n: N) => steps(get, n)); return eventually(() => forall(got)); });
    proof(live, () => forEvery((n: N) => byFairness(() => true, () => got(n), steps(get, n))));`;
  test("over a finite sort", async () => expectProved(await check(model("Finite"))));
  test("not over any other", async () => expectRefused(await check(model("Sort")), /only over a finite sort/));
  test("nor over objects with a number, which the refusal names as written", async () =>
    expectRefused(await check(model("Sort").replace('Sort<"N">', "{ id: Nat }")), /that of n may be infinite/));
  test("not if a goal can be lost", async () =>
    expectFailed(await check(model("Finite", "const drop = action((n: N) => got.delete(n));")), id("all/stable/drop")));
  test("and some is not all", async () =>
    expectFailed(await check(model("Sort").replace("=> forEvery", "=> forSome")), id("end")));
});

describe("putting progress together", () => {
  const run = (steps, claim = "leadsTo(() => x === 0, () => x === 2)", more = "") =>
    check(`let x = 0; const next = action(() => { assume(x < 2); x++; }); const hop = (a: number, b: number) => byFairness(() => x === a, () => x === b, next);
      const live = liveness(() => { fair(next); ${more} return ${claim}; }); proof(live, () => { ${steps} });`);

  test("transitivity", async () => {
    expectProved(await run("return chain(hop(0, 1), hop(1, 2));"));
    expectFailed(
      await run("return chain(hop(-1, 0), hop(1, 2));", "leadsTo(() => x === -1, () => x === 2)"),
      id("chain/link1"),
    );
    expectFailed(await run("return hop(1, 2);"), id("start"));
    expectFailed(await run("return hop(0, 1);"), id("end"));
  });

  test("cases", async () => {
    const claim = "leadsTo(() => x === 0 || x === 1, () => x >= 1)";
    expectProved(await run("return byCases(hop(0, 1), hop(1, 2));", claim));
    expectFailed(await run("return byCases(hop(0, 1), hop(1, 2));", claim.replace("x >= 1", "x === 2")), id("end"));
  });

  test("always is proved by induction", async () => {
    const claim = "eventually(() => x === 1)";
    expectProved(await run("always(() => x === 0); return hop(0, 1);", claim));
    expectFailed(
      await run("always(() => x === -1); return hop(-1, 0);", "eventually(() => x === 7)"),
      id("always/initially"),
      id("always/preserved/next"),
    );
  });

  test("what is assumed to happen once is not assumed to happen again", async () => {
    const once = 'assumeEventually("one", () => x === 1);';
    expectProved(await run('return byAssumption("one");', "eventually(() => x > 0)", once));
    expectFailed(
      await run('return byAssumption("one");', "leadsTo(() => x === 2, () => x === 1)", once),
      id("assumption/stable/next"),
    );
  });

  test("an omitted proof is not a proof", async () => expect((await run("omitted();")).status).toBe("unknown"));
  test("neither is an empty one", async () => expectFailed(await run(""), id("start")));
  test("a premise cannot read the state", async () =>
    expectRefused(await run("", undefined, "assume(x === 2);"), /x is state/));
});
