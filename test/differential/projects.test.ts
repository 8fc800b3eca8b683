/** A model of several files means what it does as ES modules, whichever imports TypeScript keeps, or it is refused. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { InputError } from "../../dist/logic/diagnostic.js";
import { project, write } from "../support/project.js";
import { State } from "./support/data-states.js";
import { emitted, Running, SETTINGS } from "./support/project-runtime.js";
import { MODEL, Project, PROOF } from "./support/projects.js";
import { forCases } from "./support/random.js";

const STEPS = 3;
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

/** Compares the state that the `merged` files declare, at the start and after each step. Says what became of the run. */
async function compare(model, steps, code, entries, merged) {
  const running = new Running(
    code,
    merged.map(({ name }) => name),
  );
  try {
    await running.start(entries);
  } catch (error) {
    if (!CANNOT_LOAD.test(error.message)) throw error;
    return "runs that JavaScript cannot load";
  }
  if (merged.some(({ name }) => !running.ran.has(name))) return "runs that leave out a file";
  const declared = merged.flatMap((file) => file.declared());
  let state = State.arbitrary((items) => items.at(-1)).after(model.init);
  for (const action of [undefined, ...steps]) {
    if (action) {
      state = state.entering(action, () => 1n).after(action);
      running.step(action.name, 1);
    }
    const real = running.state();
    for (const [name, value] of state.values(model.state, model.shapes))
      if (declared.includes(name)) expect(value, `${name} after ${action?.name ?? "init"}`).toEqual(real.get(name));
  }
  return "runs compared";
}

test("compiled projects are those that JavaScript loads", async () => {
  const tally = await forCases("projects", { short: 150, long: 5_000, shrink: false }, async (dice, tally) => {
    const drawn = new Project(dice);
    const texts = drawn.texts();
    const hasProof = `${PROOF}.ts` in texts;
    write(folder, { [`${PROOF}.ts`]: "", ...texts });
    const model = compiled(hasProof ? PROOF : MODEL, tally);
    if (!model) return;
    tally.add("accepted");
    const steps = [model.actions[0], ...dice.list(STEPS, STEPS, () => dice.pick(model.actions))];
    for (const settings of SETTINGS) {
      const code = emitted(texts, settings);
      // The model's own state is the same without its proof.
      for (const entries of hasProof ? [[MODEL], [MODEL, PROOF]] : [[MODEL]]) {
        try {
          tally.add(await compare(model, steps, code, entries, drawn.merged(...entries)));
        } catch (error) {
          const listing = Object.entries(texts).map(([path, text]) => `// ${path}\n${text}`);
          throw new Error([error.message, JSON.stringify({ settings, entries }), ...listing].join("\n"), {
            cause: error,
          });
        }
      }
    }
  });
  expect(tally.of("refused otherwise")).toBe(0);
  tally.expectShares(1, "accepted", "refused for its order", "refused for what loading changes");
  expect(tally.of("runs compared")).toBeGreaterThan(2 * tally.of("accepted"));
});
