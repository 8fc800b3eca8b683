/** Objects, unions, arrays and collections mean what they do in JavaScript, over whole runs, or are refused. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { InputError } from "../../dist/logic/diagnostic.js";
import { project, verifyIn, withImports } from "../support/project.js";
import { DataProgram } from "./support/data-programs.js";
import { contentOf, NODES, runnable } from "./support/data-runtime.js";
import { LEAST, MOST, State, Table } from "./support/data-states.js";
import { DATA_PRELUDE } from "./support/data-types.js";
import { range } from "./support/enumerate.js";
import { valueOf } from "./support/oracle.js";
import { forCases } from "./support/random.js";
import { IMPOSSIBLE, OutOfReach } from "./support/runtime.js";

/** Starting the compiler costs more than reading a model. */
const MODELS_PER_FILE = 25;
const RUNS = 3;
const STEPS = 4;
const folder = project();

const REFUSALS = {
  "refused for an alias":
    /held elsewhere|may or may not still be|has been stored in|cannot be changed in place|changed in place since|is state, which a top-level/,
  "refused for a loop": /loop|iteration/,
};

function save(programs) {
  const text = withImports([DATA_PRELUDE, ...programs.map((program) => program.text)].join("\n"));
  writeFileSync(join(folder, "model.ts"), text);
  return text.split("\n");
}

/** Leaves out the programs that are refused. */
function compile(programs, tally) {
  const lines = save(programs);
  try {
    return { programs, model: compileTypeScript(join(folder, "model.ts")).model };
  } catch (error) {
    if (!(error instanceof InputError)) throw new Error(`${error.message}\n${lines.join("\n")}`, { cause: error });
    const refused = new Map(error.diagnostics.map((one) => [/_\d+\b/.exec(lines[one.location.line - 1])[0], one]));
    for (const { message } of refused.values()) {
      const kind = Object.keys(REFUSALS).find((label) => REFUSALS[label].test(message));
      tally.add(kind ?? "refused otherwise");
    }
    return compile(
      programs.filter(({ suffix }) => !refused.has(suffix)),
      tally,
    );
  }
}

const isOutOfReach = (value) =>
  typeof value === "number"
    ? value < LEAST || value > MOST
    : value instanceof Object &&
      (value.length > 3 ||
        [...(value.entries instanceof Map ? value.entries.values() : value.size ? value : Object.values(value))].some(
          isOutOfReach,
        ));

/** Takes random steps on both sides. Gives the number of steps after which JavaScript found the claim false, if it did. */
function run(model, { suffix }, start, pick, tally) {
  const own = (all) => all.filter(({ name }) => name.split("@")[0].endsWith(suffix));
  const fails = (checks, state) => checks.some(({ formula }) => !valueOf(formula, state));
  let state = State.arbitrary(pick);
  const fixed = new Map(state.values(model.fixed, model.shapes));
  const names = start(fixed.get("leader") ?? NODES[0], fixed.get("other") ?? NODES[0]);
  const [claim] = own(model.properties);
  state = state.after(model.init);
  for (const steps of range(0, STEPS)) {
    const ran = names();
    if (Object.entries(ran).some(([name, value]) => name.endsWith(suffix) && isOutOfReach(value))) return;
    for (const [name, value] of state.values(own(model.state), model.shapes)) {
      const pairs =
        value instanceof Table ? value.entries.map(([key, read]) => [read(), ran[name](key)]) : [[value, ran[name]]];
      for (const [compiled, real] of pairs)
        if (contentOf(compiled) !== contentOf(real))
          expect(contentOf(compiled), `${name} after ${steps} steps`).toBe(contentOf(real));
    }
    if (!fails(claim.checks, state)) {
      expect(valueOf(claim.body, state), `the claim after ${steps} steps`).toBe(Boolean(ran[claim.name]()));
      if (!ran[claim.name]()) start.violatedAt = Math.min(start.violatedAt ?? steps, steps);
    }
    if (steps === STEPS) return;
    const action = pick(own(model.actions));
    state = state.entering(action, pick);
    const blocked = action.guards.findIndex((guard) => !valueOf(guard, state));
    if (
      fails(
        action.checks.filter(({ guardsBefore }) => blocked < 0 || guardsBefore <= blocked),
        state,
      )
    )
      return tally.add("steps that fail a check");
    try {
      ran[action.name](...state.values(action.parameters, model.shapes).map(([, value]) => value));
    } catch (error) {
      if (error !== IMPOSSIBLE) throw error;
      return expect(blocked, "the step is impossible").not.toBe(-1);
    }
    expect(blocked, "the step is possible").toBe(-1);
    state = state.after(action);
    tally.add("steps compared");
  }
}

/** The programs that are accepted, each with the fewest steps in which a run violated its claim. */
function compared(dice, tally, count) {
  const written = range(1, count).map((index) => ({
    suffix: `_${index}`,
    text: new DataProgram(dice, `_${index}`).text(),
  }));
  const { programs, model } = compile(written, tally);
  const stream = fc.sample(fc.noBias(fc.nat()), { seed: dice.int(0, 2 ** 30), numRuns: 997 });
  let drawn = 0;
  const pick = (items) => items[stream[drawn++ % stream.length] % items.length];
  return programs.map((program) => {
    const start = runnable(DATA_PRELUDE + program.text);
    try {
      for (let trial = 0; trial < RUNS; trial++) run(model, program, start, pick, tally);
      tally.add("models");
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw new Error(`${error.message}\n${program.text}`, { cause: error });
      tally.add("too large for the oracle");
    }
    return { ...program, violatedAt: start.violatedAt };
  });
}

test("runs of compiled models are those of JavaScript", async () => {
  // Terms are never freed, so a longer run is several with different seeds.
  const tally = await forCases("data", { short: 10, long: 150, shrink: false }, (dice, tally) => {
    compared(dice, tally, MODELS_PER_FILE);
  });
  tally.expectShares(2, "models", "refused for an alias");
  expect(tally.of("refused otherwise")).toBeLessThan(tally.of("models") / 2);
  expect(tally.of("steps compared")).toBeGreaterThan(4 * tally.of("models"));
});

test("no claim about data is proved, or survives a search, that a run violates", async () => {
  const tally = await forCases("data verdicts", { short: 3, long: 100, shrink: false }, async (dice, tally) => {
    for (const program of compared(dice, tally, MODELS_PER_FILE)) {
      const bounded = dice.chance(50) ? 2 : undefined;
      save([program]);
      const report = await verifyIn(folder, ["model.ts"], { bounded, timeout: 0.25 });
      expect(report.errors, program.text).toEqual([]);
      if (report.status === "proved") expect(program.violatedAt, program.text).toBeUndefined();
      if (report.status === "bounded") expect(program.violatedAt ?? Infinity, program.text).toBeGreaterThan(bounded);
      tally.add(report.status);
    }
  });
  tally.expectShares(5, "proved", "failed");
});
