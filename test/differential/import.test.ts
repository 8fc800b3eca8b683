/** An imported model has the steps of its .pyv file, whose updates all happen at once. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { compilePyv } from "../../dist/frontend/mypyvy/compile.js";
import { translate } from "../../dist/frontend/mypyvy/to-typescript/translate.js";
import { sourceOf } from "../../dist/frontend/source.js";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { project, write } from "../support/project.js";
import { State } from "./support/data-states.js";
import { everyWay, range, tuples } from "./support/enumerate.js";
import { valueOf } from "./support/oracle.js";
import { forCases } from "./support/random.js";

const STATES = 12;
const folder = project();

function modelText(dice) {
  const element = (scope) =>
    dice.oneOf(...[1, 2, 3].map(() => () => dice.pick([...scope, "c"])), () => `f(${dice.pick([...scope, "c"])})`);
  const truth = (scope, defined, depth = 1) =>
    dice.oneOf(
      () => `${dice.pick(["", "!"])}${dice.pick(["r", "q"])}(${element(scope)})`,
      () => dice.pick(["p", `${element(scope)} = ${element(scope)}`, "(forall Y:s. !r(Y))", "(exists Y:s. q(Y))"]),
      ...[1, 2].map(() => defined && (() => dice.pick(["d", "!d", `e(${element(scope)})`, `!g(${element(scope)})`]))),
      depth > 0 && (() => `(${truth(scope, defined, 0)} ${dice.pick(["&", "|", "->"])} ${truth(scope, defined, 0)})`),
    );
  const effects = (scope) => {
    const [closed, open] = [scope, [...scope, "X"]].map((own) => () => truth(own, true));
    const entries = (sign) => dice.list(1, 3, () => `${sign}(X = ${element(scope)} & ${closed()})`);
    const relation = (name) => () =>
      dice.oneOf(
        () => `new(${name}(X)) <-> ${[`${name}(X)`, ...entries("")].join(" | ")}`,
        () => `new(${name}(X)) <-> ${[`${name}(X)`, ...entries("!")].join(" & ")}`,
        () => `new(${name}(X)) <-> (if ${closed()} then ${open()} else ${name}(X))`,
        () => `${open()} -> new(${name}(X))`,
        () => `new(${name}(X)) <-> ${dice.pick(["new(r(a))", "!new(r(X))", "new(e(X))"])}`,
      );
    return {
      r: relation("r"),
      q: relation("q"),
      p: () => dice.pick([`new(p) <-> ${closed()}`, `new(p) | ${closed()}`]),
      c: () => dice.pick([`new(c) = ${element(scope)}`, `new(c) != ${element(scope)}`]),
      f: () => `new(f(X)) = (if X = ${element(scope)} & ${closed()} then ${element(scope)} else f(X))`,
    };
  };
  const changes = Object.entries(effects(["a", "b"])).filter(([name]) => name === "r" || dice.chance(40));
  return `sort s
    mutable relation r(s) mutable relation q(s) mutable relation p mutable constant c: s mutable function f(s): s
    derived relation e(s): e(X) <-> ${truth(["X"], false)}
    definition d() = ${truth([], false)}
    definition g(x: s) = ${truth(["x"], false)} & e(x)
    ${dice.list(1, 3, () => `init ${dice.pick(["!r(X)", "f(X) = c", `q(X) <-> ${truth(["X"], true)}`, truth([], true)])}`).join("\n")}
    transition go(a: s, b: s) modifies ${changes.map(([name]) => name).join(", ")}
      ${[truth(["a", "b"], true), ...changes.map(([, make]) => make())].map((part) => `& (${part})`).join("\n")}`;
}

/** The states that a step can lead to, as texts. `known` has the value of each entry before, and of each argument. */
function outcomes({ state }, action, known) {
  const own = new Set(action.choices.map(({ symbol }) => symbol));
  const ways = everyWay((pick) => {
    const valuesOf = ({ result }) => (result.kind === "bool" ? [false, true] : [0, 1]);
    const before = new State((symbol, keys) =>
      own.has(symbol) ? pick(valuesOf(symbol)) : known(symbol, keys, valuesOf(symbol)),
    );
    if (!action.guards.every((guard) => valueOf(guard, before))) return [];
    const after = before.after(action);
    const entries = state.flatMap((symbol) =>
      tuples(symbol.parameters.map(() => [0, 1])).map((keys) => `${symbol.name}(${keys})=${after.read(symbol, keys)}`),
    );
    return [entries.sort().join()];
  });
  return [...new Set([...ways].flat())].sort();
}

test("import keeps the initial states and the steps", async () => {
  const tally = await forCases("import", { short: 60, long: 3_000, shrink: false }, (dice, tally) => {
    const text = modelText(dice);
    const source = sourceOf(join(folder, "m.pyv"), Buffer.from(text));
    const { model: translated } = translate(source);
    const models = [compilePyv(source), compileTypeScript(join(write(folder, { "m.ts": translated }), "m.ts"))].map(
      ({ model }) => model,
    );
    for (const trial of range(0, STATES)) {
      const drawn = new Map();
      const known = ({ name }, keys, values) =>
        drawn.get(`${name}${keys}`) ?? drawn.set(`${name}${keys}`, dice.pick(values)).get(`${name}${keys}`);
      const [original, imported] = models.map((model) =>
        outcomes(model, trial === 0 ? model.init : model.actions[0], known),
      );
      expect(imported, `${text}\n${translated}`).toEqual(original);
      tally.add(original.length > 0 ? "possible" : "impossible");
    }
  });
  tally.expectShares(20, "possible", "impossible");
});
