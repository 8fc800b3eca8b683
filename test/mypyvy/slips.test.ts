/** What mypyvy accepts means the same here, and what leaves a symbol free by accident is named. */
import { expect, test } from "vitest";
import { cli, expectFailed, expectProved, expectRefused, obligations, project, verifyIn } from "../support/project.js";

const checkPyv = (text, options) => verifyIn(project({ "model.pyv": text }), ["model.pyv"], options);
const SWITCH = `mutable relation on
init !on
twostate definition turn(to: bool) modifies on new(on) <-> to
transition up() modifies on !on & turn(true)
invariant on | !on
`;
const SERVICE = `sort node
mutable relation asked(node)
mutable relation served(node)
init !asked(N) & !served(N)
`;

test("any transition may stutter, and a named one may not", async () => {
  expectFailed(
    await checkPyv(`${SWITCH} unsat trace { any transition any transition assert on }`, { traces: true }),
    "scenario/trace1",
  );
  expectProved(await checkPyv(`${SWITCH} unsat trace { up up }`, { traces: true }));
});

test("a trace may call a definition, which is no transition", async () => {
  expectProved(
    await checkPyv(
      `${SWITCH} sat trace { up turn(false) assert !on } unsat trace { turn(false) assert on } unsat trace { up any transition assert !on }`,
      { traces: true },
    ),
  );
});

test("a derived relation that its formula does not mention gets a warning", async () => {
  const report = await checkPyv(`${SERVICE}derived relation allowed(node): asked(N) | !asked(N)
    transition serve(n: node) modifies served allowed(n) & (new(served(N)) <-> served(N) | N = n)
    safety served(N) -> asked(N)`);
  expect([report.status, report.warnings]).toMatchObject([
    "failed",
    [{ message: expect.stringContaining("allowed"), location: { line: 5, column: 18 } }],
  ]);
});

test("a modified symbol that is never read in the new state gets a warning", async () => {
  const { warnings } = await checkPyv(
    `${SERVICE}transition ask(n: node) modifies asked asked(N) <-> asked(N) | N = n\nsafety !served(N)`,
  );
  expect(warnings[0]).toMatchObject({
    message: expect.stringContaining("asked is modified"),
    location: { line: 5, column: 34 },
  });
});

test("a label may repeat the name of a symbol, also in an import, and not another label", async () => {
  const text = `${SERVICE}transition ask(n: node) modifies asked (forall U. !old(asked(U))) & (asked(N) <-> N = n)
    safety [asked] asked(A) & asked(B) -> A = B\n`;
  const cwd = project({ "model.pyv": text });
  expectProved(await verifyIn(cwd, ["model.pyv"]));
  await cli(cwd, "import", "model.pyv");
  expectProved(await verifyIn(cwd, ["model"]));
  expectRefused(await checkPyv(`${text}safety [asked] !served(N)`), /declared twice/);
});

test("a suggestion can be pasted into the file", async () => {
  const text = `${SERVICE}mutable relation billed(node)
    init !billed(N)
    transition ask(n: node) modifies asked new(asked(N)) <-> asked(N) | N = n
    transition serve(n: node) modifies served asked(n) & (new(served(N)) <-> served(N) | N = n)
    transition bill(n: node) modifies billed served(n) & (new(billed(N)) <-> billed(N) | N = n)
    safety billed(N) -> asked(N)\n`;
  const { diagnosis } = obligations(await checkPyv(text, { diagnosis: 60 })).find(({ status }) => status === "failed");
  expectProved(await checkPyv(text + diagnosis.suggestion.code));
});
