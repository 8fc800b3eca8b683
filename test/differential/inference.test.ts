/** Inference on generated models, against running them as JavaScript. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, read, verifyIn, withImports } from "../support/project.js";
import { DataProgram } from "./support/data-programs.js";
import { DATA_PRELUDE } from "./support/data-types.js";
import { forCases } from "./support/random.js";
import { WholeModel } from "./support/whole-models.js";
import { Witnessed } from "./support/witnessed.js";

const folder = project();

/** Nothing if the model itself is refused, or needs no inference to be proved. */
async function inferred(text, tally) {
  writeFileSync(join(folder, "model.ts"), withImports(text));
  if (["error", "proved"].includes((await verifyIn(folder, ["model.ts"], { timeout: 0.25 })).status)) return undefined;
  const report = await verifyIn(folder, ["model.ts"], {
    infer: true,
    write: true,
    seed: 1,
    jobs: 1,
    budget: 3,
    timeout: 1,
  });
  const complaints = [...report.errors, ...report.warnings].map(({ message }) => message);
  expect(report.errors, text).toEqual([]);
  expect(
    complaints.filter((message) => /inference|invariants cannot/.test(message)),
    text,
  ).toEqual([]);
  tally.add(report.models[0].inference.outcome);
  if (report.status === "proved")
    expect((await verifyIn(folder, ["model.ts"])).status, read(folder, "model.ts")).toBe("proved");
  return report;
}

test("nothing that a run violates is proved, and what is proved stays so once it is written", async () => {
  await forCases("inference", { short: 6, long: 500, shrink: false }, async (dice, tally) => {
    for (let tries = 0, report; !report && tries < 20; tries++) {
      const text = new WholeModel(dice).text();
      const { violated } = new Witnessed(text);
      report = violated.size === 0 || dice.chance(10) ? await inferred(text, tally) : undefined;
      for (const { name, status } of report?.models[0].properties ?? [])
        if (status === "proved") expect(violated.has(name), `${name} is proved, and is false\n${text}`).toBe(false);
    }
  });
});

test("what is inferred about records, unions and collections can be written", async () => {
  await forCases("inference on data", { short: 3, long: 300, shrink: false }, async (dice, tally) => {
    for (let tries = 0; tries < 10; tries++)
      if (await inferred(`${DATA_PRELUDE}\n${new DataProgram(dice, "_1").text()}`, tally)) return;
  });
});
