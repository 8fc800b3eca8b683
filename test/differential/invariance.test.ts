/** Most steps leave most invariants alone, and those obligations never reach a solver. They are checked here too. */
import { expect, test } from "vitest";
import { tuples } from "./support/enumerate.js";
import { forCases } from "./support/random.js";
import { executable, keyOf, MODES, NUMBERS } from "./support/runtime.js";
import { actionText, condition, randomStep, SIZES, STATE, verified } from "./support/systems.js";

const BOOLEANS = [false, true];

/** Reachable or not. */
function allStates(size) {
  const lists = [MODES, BOOLEANS, NUMBERS, tuples(Array(size).fill(BOOLEANS))];
  return tuples(lists).map(([stage, open, left, done]) => ({ stage, open, left, done }));
}

test("no step breaks an invariant that it is proved or taken to preserve", async () => {
  const tally = await forCases("invariance", { short: 10, long: 200, shrink: false }, async (dice, tally) => {
    const layers = dice.list(2, 4, () => dice.int(0, 1));
    const text = [
      STATE,
      ...dice.list(2, 4, (index) => actionText(`step${index}`, randomStep(dice))),
      ...layers.map(
        (layer, index) =>
          `const claim${index} = invariant((n: Node) => ${condition(dice, ["n"])} || ${condition(dice, ["n"])}, { layer: ${layer} });`,
      ),
    ].join("\n");
    const { obligations, properties } = await verified({ "model.ts": text });
    const steps = obligations.filter(({ kind }) => kind === "consecution");
    const start = executable(text);
    for (const execution of SIZES.map((size) => start(size))) {
      const holds = (name, state) => execution.holds(execution.names[name], state);
      const allHold = (state, isAssumed) =>
        layers.every((layer, index) => !isAssumed(layer) || holds(`claim${index}`, state));
      for (const state of allStates(execution.size)) {
        for (const { name, to } of execution.stepsFrom(state)) {
          for (const { id, property } of steps.filter(({ action, status }) => action === name && status === "proved")) {
            const own = layers[Number(property.replace("claim", ""))];
            if (allHold(state, (layer) => layer <= own) && allHold(to, (layer) => layer < own) && !holds(property, to))
              expect.fail(`${id} fails from ${keyOf(state)} in\n${text}`);
          }
        }
      }
      const reachable = execution.graph();
      for (const { name } of properties.filter(({ status }) => status === "proved"))
        expect(
          reachable.filter(({ state }) => !holds(name, state)),
          `${name} of\n${text}`,
        ).toEqual([]);
    }
    for (const { status, engine } of steps) tally.add(engine === "trivial" ? "steps skipped" : `steps ${status}`);
    for (const { status } of properties) tally.add(`invariants ${status}`);
  });
  tally.expectShares(10, "steps skipped", "steps proved", "steps failed");
});
