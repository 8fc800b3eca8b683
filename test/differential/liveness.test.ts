/** Random proofs would all fail, so these start from right ones, and then the system, claim or proof is damaged. */
import { expect, test } from "vitest";
import { fairLasso } from "./support/lasso.js";
import { forCases } from "./support/random.js";
import { executable } from "./support/runtime.js";
import { actionText, condition, effect, randomStep, SIZES, STATE, verified } from "./support/systems.js";

const STEPS = {
  begin: { guard: 'stage === "a"', effects: 'stage = "b";' },
  finish: { guard: 'stage === "b"', effects: 'stage = "c";' },
  tick: { guard: "left > 0", effects: "left--;" },
  mark: { guard: "!done(n)", effects: "done.add(n);" },
  pass: { guard: "open", effects: "done.add(n);" },
  unlock: { guard: "true", effects: "open = true;" },
};
const ALL_DONE = "forall((m: Node) => done(m))";
const SOME_DONE = "exists((m: Node) => done(m))";
const EACH_MARK = "fair((n: Node) => steps(mark, n))";

/** `c` turns a condition into a function, and `s` passes steps on. Either may put something else in its place. */
const TEMPLATES = {
  byFairness: (c, s) => ({
    assumes: [`fair(${s("steps(mark, p)")})`],
    goal: `eventually(${c("done(p)")})`,
    proof: `byFairness(${c("true")}, ${c("done(p)")}, ${s("steps(mark, p)")})`,
  }),
  "no proof": (c, s) => ({
    assumes: [`fair(${s("begin")})`],
    goal: `leadsTo(${c('stage === "a"')}, ${c('stage === "b"')})`,
  }),
  chain: (c, s) => ({
    assumes: [`fair(${s("begin")})`, `fair(${s("finish")})`],
    goal: `leadsTo(${c('stage === "a"')}, ${c('stage === "c"')})`,
    proof: `chain(byFairness(${c('stage === "a"')}, ${c('stage === "b"')}, ${s("begin")}),
      byFairness(${c('stage === "b"')}, ${c('stage === "c"')}, ${s("finish")}))`,
  }),
  byCases: (c, s) => ({
    assumes: [`fair(${s("begin")})`, `fair(${s("unlock")})`],
    goal: `leadsTo(${c('stage === "a" || !open')}, ${c('stage === "b" || open')})`,
    proof: `byCases(byFairness(${c('stage === "a"')}, ${c('stage === "b"')}, ${s("begin")}),
      byFairness(${c("!open")}, ${c("open")}, ${s("unlock")}))`,
  }),
  "byRanking a number": (c, s) => ({
    assumes: [`fair(${s("tick")})`],
    goal: `leadsTo(${c("true")}, ${c("left <= 0")})`,
    proof: `byRanking(${c("true")}, ${c("left <= 0")}, () => left, (level: number) =>
      byFairness(${c("left === level && left > 0")}, ${c("left < level", "left <= level")}, ${s("tick")}))`,
  }),
  "byRanking a set": (c, s) => ({
    assumes: [`fair(${s("mark")})`],
    goal: `eventually(${c(ALL_DONE)})`,
    proof: `byRanking(${c("true")}, ${c(ALL_DONE)}, () => pending(), (level: SetOf<Node>) =>
      byFairness(${c("pending().equals(level)")},
        ${c("pending().isSubsetOf(level) && !pending().equals(level)", "!pending().equals(level)")}, ${s("mark")}))`,
  }),
  forSome: (c, s) => ({
    assumes: [EACH_MARK],
    goal: `eventually(${c(SOME_DONE, ALL_DONE)})`,
    proof: `forSome((n: Node) => byFairness(${c("true")}, ${c("done(n)")}, ${s("steps(mark, n)")}))`,
  }),
  forEvery: (c, s) => ({
    assumes: [EACH_MARK],
    goal: `eventually(${c(ALL_DONE)})`,
    proof: `forEvery((n: Node) => byFairness(${c("true")}, ${c("done(n)")}, ${s("steps(mark, n)")}))`,
  }),
  assumeEventually: (c, s) => ({
    assumes: [`assumeEventually("opens", ${c("open")})`, `fair(${s("steps(pass, p)")})`],
    goal: `leadsTo(${c("true")}, ${c("done(p)")})`,
    proof: `chain(byAssumption("opens"), byFairness(${c("open")}, ${c("done(p)")}, ${s("steps(pass, p)")}))`,
  }),
  always: (c, s) => ({
    assumes: ["never(unlock)", `fair(${s("begin")})`],
    goal: `leadsTo(${c('stage === "a"')}, ${c('stage === "b" && !open')})`,
    before: `always(${c("!open")});`,
    proof: `byFairness(${c('stage === "a"')}, ${c('stage === "b"')}, ${s("begin")})`,
  }),
};

function claimText(dice, name, template) {
  const someSteps = () =>
    dice.pick([
      ...Object.keys(STEPS),
      "noise",
      "steps(noise, p)",
      "steps(mark, p).or(steps(noise))",
      "steps(begin).where(false)",
    ]);
  // Half of the changes are made wherever the same text stands, which gives proofs that fit together and yet are wrong.
  const changes = new Map();
  const changed = (text, other) => {
    if (changes.has(text) || !dice.chance(8)) return changes.get(text) ?? text;
    const replacement = other();
    if (dice.chance(50)) changes.set(text, replacement);
    return replacement;
  };
  const c = (text, nearMiss) =>
    `() => ${changed(text, () => (nearMiss && dice.chance(60) ? nearMiss : condition(dice, ["p"])))}`;
  const { assumes, goal, before = "", proof } = template(c, (text) => changed(text, someSteps));
  const kept = assumes.filter((text) => text.startsWith("assumeEventually") || !dice.chance(8));
  if (dice.chance(55))
    kept.push(dice.pick(["never(noise)", "never((n: Node) => steps(noise, n))", "never(steps(noise, p))"]));
  if (dice.chance(10)) kept.push(`never(${someSteps()})`);
  return `export const ${name} = liveness((p: Node) => { ${kept.map((text) => `${text};`).join(" ")} return ${goal}; });
    ${proof ? `proof(${name}, (p: Node) => { ${before} return ${proof}; });` : ""}`;
}

function damaged(dice, { guard, effects }) {
  if (!dice.chance(15)) return { guard, effects };
  return dice.oneOf(
    () => ({ guard: `${guard} && ${condition(dice, ["n"])}`, effects }),
    () => ({ guard, effects: `${effects} ${effect(dice)}` }),
    () => ({ guard, effects: `if (${dice.pick(["choose<boolean>()", condition(dice, ["n"])])}) { ${effects} }` }),
  );
}

test("no proved liveness property has a fair run that misses its goal", async () => {
  const tally = await forCases("liveness", { short: 4, long: 150, shrink: false }, async (dice, tally) => {
    const rules = Object.keys(TEMPLATES);
    const text = [
      STATE,
      "const pending = () => setOf((m: Node) => !done(m));",
      ...Object.entries(STEPS).map(([name, step]) => actionText(name, damaged(dice, step))),
      actionText("noise", randomStep(dice)),
      ...rules.map((rule, index) => claimText(dice, `claim${index}`, TEMPLATES[rule])),
    ].join("\n");
    const { properties } = await verified({ "model.ts": text });
    const start = executable(text);
    const instances = SIZES.map((size) => start(size)).map((execution) => [execution, execution.graph()]);
    rules.forEach((rule, index) => {
      const name = `claim${index}`;
      const lassos = instances.flatMap(([execution, graph]) =>
        execution
          .argumentsOf(execution.names[name])
          .flatMap((values) => fairLasso(execution, graph, execution.claimOf(execution.names[name], values)) ?? []),
      );
      const isProved = properties.find((property) => property.name === name).status === "proved";
      if (isProved) expect(lassos, `${name} of\n${text}`).toEqual([]);
      if (isProved) tally.add(`proved with ${rule}`);
      tally.add(isProved ? "proved" : lassos.length > 0 ? "not proved, with a lasso" : "not proved, with none");
    });
  });
  tally.expectShares(25, "proved", "not proved, with a lasso");
});
