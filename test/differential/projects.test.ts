/** A model of several files means what it does as ES modules, whichever imports TypeScript keeps, or it is refused. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { InputError } from "../../dist/logic/diagnostic.js";
import { project, write } from "../support/project.js";
import { State } from "./support/data-states.js";
import { emitted, Running, SETTINGS } from "./support/project-runtime.js";
import { MODEL, Project, PROOF } from "./support/projects.js";
import { forCases, Tally } from "./support/random.js";

const STEPS = 4;
const folder = project();

const REFUSALS = {
  "for its order": /TypeScript may drop it/,
  "for what loading changes": /Loading this/,
  "for what a proof changes": /A proof cannot/,
  "for state that is not merged": /belongs to a file imported with/,
  "for a constant that reads state": /is state, which|not possible in/,
  "for a cycle": /read before it has its initial value/,
};
/** A cycle, or a type that is imported as if it were a value. */
const CANNOT_LOAD = /before initialization|does not provide an export|of undefined/;

function compiled(entry, tally) {
  try {
    return compileTypeScript(join(folder, `${entry}.ts`)).model;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message } = error.diagnostics[0];
    tally.add(`refused ${Object.keys(REFUSALS).find((label) => REFUSALS[label].test(message)) ?? "otherwise"}`);
    return undefined;
  }
}

/** The values of the compiled state, at the start and after each step. Every argument is 1. */
function statesOf(model, steps) {
  const states = [State.arbitrary((items) => items.at(-1)).after(model.init)];
  for (const action of steps.map((step) => model.actions.find(({ name }) => name === step)))
    states.push(
      states
        .at(-1)
        .entering(action, () => 1n)
        .after(action),
    );
  return states.map((state) => state.values(model.state, model.shapes));
}

/** Compares the state that the merged files declare, at the start and after each step. Says what became of the run. */
async function compare(model, steps, code, entries, drawn) {
  const merged = drawn.merged(...entries);
  const running = new Running(
    code,
    merged.map(({ name }) => name),
  );
  for (const entry of entries) {
    try {
      await running.load(entry);
    } catch (error) {
      if (!CANNOT_LOAD.test(error.message)) throw error;
      return "runs that JavaScript cannot load";
    }
    if (drawn.merged(entry).some(({ name }) => !running.ran.has(name))) return "runs that leave out a file";
  }
  running.start();
  const declared = merged.flatMap((file) => file.declared());
  for (const [taken, values] of statesOf(model, steps).entries()) {
    if (taken > 0) running.step(steps[taken - 1], 1);
    const real = running.state();
    for (const [name, value] of values)
      if (declared.includes(name)) expect(value, `${name} after ${taken} steps`).toEqual(real.get(name));
  }
  return "runs compared";
}

async function check(dice, drawn, tally) {
  const texts = drawn.texts();
  const entries = [MODEL, PROOF].filter((entry) => `${entry}.ts` in texts);
  write(folder, { [`${PROOF}.ts`]: "", ...texts });
  const model = compiled(entries.at(-1), tally);
  if (!model) return;
  tally.add("accepted");
  const actions = model.actions.map(({ name }) => name);
  const steps = dice.list(STEPS, STEPS, () => dice.pick(actions));
  for (const code of SETTINGS.map((settings) => emitted(texts, settings)))
    tally.add(await compare(model, steps, code, entries, drawn));
  // Also where JavaScript leaves out a file, the model's own state is the same without its proof.
  const alone = entries.includes(PROOF) && compiled(MODEL, new Tally());
  if (!alone) return;
  const [withProof, without] = [model, alone].map((one) => statesOf(one, steps).map(Object.fromEntries));
  expect(withProof).toMatchObject(without);
}

test("compiled projects are those that JavaScript loads", async () => {
  const tally = await forCases("projects", { short: 120, long: 5_000, shrink: false }, async (dice, tally) => {
    const drawn = new Project(dice);
    await check(dice, drawn, tally).catch((error) => {
      const listing = Object.entries(drawn.texts()).map(([path, text]) => `// ${path}\n${text}`);
      throw new Error([error.message, ...listing].join("\n"), { cause: error });
    });
  });
  expect(tally.of("refused otherwise")).toBe(0);
  tally.expectShares(1, "accepted", "refused for its order", "refused for what loading changes");
  expect(tally.of("runs compared")).toBeGreaterThan(tally.of("accepted"));
});
