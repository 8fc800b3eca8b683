import { expect, test } from "vitest";
import { forCases } from "./support/random.js";
import { executable, keyOf } from "./support/runtime.js";
import { actionText, condition, effect, randomStep, SIZES, STATE, verified } from "./support/systems.js";

/** Both models use the same names, so a rule that confused their symbols would show. */
const MAPPINGS = {
  stage: ["() => stage", '() => "a"', '(): Mode => (stage === "c" ? "b" : stage)'],
  open: ["() => open", "() => false", "() => !open", '() => stage === "c"'],
  left: ["() => left", "() => 2", "() => Math.max(left, 1)"],
  done: ["(m: Node) => done(m)", "(m: Node) => done(m) && open", "(m: Node) => !done(m)"],
};

function concreteStep(dice, abstract) {
  const { guard, effects } = dice.pick(abstract);
  return dice.oneOf(
    () => ({ guard: `${guard} && ${condition(dice, ["n"])}`, effects }),
    () => ({ guard, effects: `if (${condition(dice, ["n"])}) { ${effects} }` }),
    () => ({ guard, effects: effects.replace("choose<boolean>()", "open").replace("done.havoc();", "done.add(n);") }),
    () => dice.pick([{ guard: "true", effects }, { guard, effects: `${effects} ${effect(dice)}` }, randomStep(dice)]),
  );
}

/** The initial state or a step that the abstract model cannot match. */
function unmatched(concrete, abstract) {
  const mapping = concrete.names.refines;
  const seen = (state) =>
    concrete.at(state, () => ({
      stage: mapping.stage(),
      open: mapping.open(),
      left: mapping.left(),
      done: concrete.argumentsOf(mapping.done).map((keys) => mapping.done(...keys)),
    }));
  if (keyOf(seen(concrete.initial)) !== keyOf(abstract.initial)) return "the initial state";
  for (const { state, steps } of concrete.graph()) {
    const allowed = [seen(state), ...abstract.stepsFrom(seen(state)).map(({ to }) => to)].map(keyOf);
    const step = steps.find(({ to }) => !allowed.includes(keyOf(seen(to))));
    if (step) return `${step.name} from ${keyOf(state)}`;
  }
  return undefined;
}

test("no proved refinement has a step that the abstract model cannot match", async () => {
  const tally = await forCases("refinement", { short: 14, long: 300, shrink: false }, async (dice, tally) => {
    const steps = dice.list(1, 3, () => randomStep(dice));
    const system = (all) => [STATE, ...all.map((step, index) => actionText(`step${index}`, step))].join("\n");
    const mapping = Object.entries(MAPPINGS).map(
      ([name, all]) => `${name}: ${dice.chance(15) ? dice.pick(all) : all[0]}`,
    );
    const spec = system(steps);
    const model = `${system(dice.list(1, 3, () => concreteStep(dice, steps)))}
const refines = refinement(Spec, { ${mapping.join(", ")} });`;
    const { properties } = await verified({
      "spec.ts": spec,
      "model.ts": `import * as Spec from "./spec.js";${model}`,
    });
    const [concrete, abstract] = [executable(model), executable(spec)];
    const faults = SIZES.flatMap((size) => unmatched(concrete(size, { Spec: {} }), abstract(size)) ?? []);
    const isProved = properties.find(({ name }) => name === "refines").status === "proved";
    if (isProved) expect(faults, `${spec}\n${model}`).toEqual([]);
    tally.add(isProved ? "proved" : faults.length > 0 ? "not proved, and unmatched" : "not proved, though matched");
  });
  tally.expectShares(15, "proved", "not proved, and unmatched");
});
