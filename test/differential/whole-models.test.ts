/** From source text to the final report, against running the model as JavaScript. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, verifyIn, withImports } from "../support/project.js";
import { forCases } from "./support/random.js";
import { WholeModel } from "./support/whole-models.js";
import { Witnessed } from "./support/witnessed.js";

const BOUND = 2;
const folder = project();

function judge({ status, models: [model] }, witnessed, tally) {
  const { violated } = witnessed;
  const theorems = [...model.properties, ...model.supports];
  const isSettled = model.obligations.every((one) => one.status !== "unknown");
  for (const { name, status } of theorems) {
    if (status === "proved") expect(violated.get(name), `${name} is proved, and is false`).toBeUndefined();
    if (status === "bounded")
      expect(violated.get(name) ?? Infinity, `${name} has a short violation`).toBeGreaterThan(model.bound);
  }
  const holds = (test) => model.obligations.filter(test).every((one) => one.status === "proved");
  // A step may assume the lemma, the other layer and the axioms' side conditions.
  if (holds(({ kind, theorem }) => kind === "lemma" || /more|rest/.test(theorem)))
    for (const id of [...witnessed.unpreserved].filter((one) => model.obligations.some((other) => other.id === one)))
      expect(
        holds(
          (one) =>
            one.id.startsWith(id) ||
            (id.endsWith("inv1") && one.theorem === "inv0") ||
            (one.step && one.kind === "consecution"),
        ),
        `${id} is proved, and is false`,
      ).toBe(false);
  const searched = [...violated].filter(([name]) => name !== "lem" && name !== "soon").map(([, depth]) => depth);
  if (
    model.bound !== undefined &&
    isSettled &&
    model.obligations.every((one) => one.kind === "bounded" || one.status === "proved")
  )
    expect(Math.min(...searched), "the search went past a violation").toBeGreaterThan(
      model.bound - (status === "failed" ? 1 : 0),
    );
  // Where an axiom or a constant has no value, no state is right or wrong.
  if (model.supports.some(({ name, status }) => /^checks of (more|rest)/.test(name) && status !== "proved")) return;
  for (const obligation of model.obligations.filter(({ countermodel }) => countermodel)) {
    const isReplayed = witnessed.replay(obligation, obligation.countermodel, obligation.kind === "bounded");
    tally.add(isReplayed ? `${obligation.kind === "bounded" ? "runs" : "countermodels"} replayed` : "out of reach");
  }
}

/** Most random claims are false, so a few models are drawn to find one that seems right. */
function modelThat(dice, seemsRight) {
  for (let tries = 1; ; tries++) {
    const text = new WholeModel(dice).text();
    const witnessed = new Witnessed(text);
    if ((witnessed.violated.size === 0) === seemsRight || tries === 5) return { text, witnessed };
  }
}

test("verdicts and runs agree with JavaScript", async () => {
  const tally = await forCases("whole models", { short: 300, long: 20_000, shrink: false }, async (dice, tally) => {
    const bounded = dice.chance(25) ? BOUND : undefined;
    const { text, witnessed } = modelThat(dice, dice.chance(bounded ? 30 : 55));
    writeFileSync(join(folder, "model.ts"), withImports(text));
    const report = await verifyIn(folder, ["model.ts"], { bounded, timeout: 0.25 });
    try {
      const refusals = report.errors.map(({ message }) => message);
      expect(refusals.filter((message) => !/type .*\|.* cannot be used here/.test(message))).toEqual([]);
      if (refusals.length === 0) judge(report, witnessed, tally);
    } catch (error) {
      throw new Error(`${error.message}\n${text}\nbounded: ${bounded}`, { cause: error });
    }
    tally.add(report.status);
    for (const { status } of report.models[0]?.properties ?? []) tally.add(`claims ${status}`);
  });
  tally.expectShares(15, "proved", "failed");
  tally.expectShares(10, "runs replayed", "countermodels replayed");
});
