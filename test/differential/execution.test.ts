/** A model means what TypeScript means: its compiled steps are compared with those of running it. */
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import { Evaluator } from "../../dist/logic/evaluate.js";
import { project, withImports } from "../support/project.js";
import { range, tuples } from "./support/enumerate.js";
import { PRELUDE, Program } from "./support/programs.js";
import { forCases } from "./support/random.js";
import { executable, NUMBERS, valuesOfType } from "./support/runtime.js";

/** Starting the compiler costs more than reading a model. */
const MODELS_PER_FILE = 20;
const STATES_PER_MODEL = 6;

const toLogic = (value, sort) =>
  sort.kind === "set" ? value.toJSON() : ["int", "nat"].includes(sort.kind) ? BigInt(value) : value;

/** The compiled model over sorts of one size. */
class Compiled {
  constructor(
    private readonly model,
    private readonly size,
  ) {}

  private values(sort) {
    if (sort.kind === "int") return NUMBERS.map(BigInt);
    if (sort.kind === "bool") return [false, true];
    return sort.values ?? range(0, (sort.kind === "set" ? 2 ** this.size : this.size) - 1);
  }

  private keys(symbol) {
    return tuples(symbol.parameters.map((sort) => this.values(sort)));
  }

  private evaluator(entries) {
    const table = (symbol, values) => ({
      entries: this.keys(symbol).map((keys, at) => ({ keys, value: values[at] })),
      otherwise: values[0],
    });
    return new Evaluator({
      sizes: new Map(this.model.sorts.map((sort) => [sort, this.size])),
      tables: new Map(entries.map(([symbol, values]) => [symbol, table(symbol, values)])),
    });
  }

  /** As `Execution.outcomes`. `known` pairs symbols with their values, key by key. */
  outcomes({ choices, guards, checks, updates }, known, state) {
    const [states, failed] = [new Set(), new Set()];
    const tables = ({ symbol }) =>
      tuples(this.keys(symbol).map(() => this.values(symbol.result))).map((values) => [symbol, values]);
    for (const chosen of tuples(choices.map(tables))) {
      const evaluator = this.evaluator([...known, ...chosen]);
      const value = (...args) => evaluator.value(...args) ?? expect.fail("The evaluator gave no value.");
      const blocked = guards.findIndex((guard) => !value(guard));
      for (const { kind, formula, guardsBefore } of checks)
        if ((blocked < 0 || guardsBefore <= blocked) && !value(formula)) failed.add(kind);
      if (blocked >= 0) continue;
      const after = (symbol) => {
        const update = updates.get(symbol);
        if (!update) return new Map(known).get(symbol);
        return this.keys(symbol).map((keys) => value(update.body, update.parameters, keys));
      };
      states.add(describe(state.map((symbol) => [symbol, after(symbol)])));
    }
    return { states: [...states].sort(), failed };
  }
}

const entriesOf = (symbols, values) =>
  symbols.map((symbol) => [symbol, [values[symbol.name]].flat().map((value) => toLogic(value, symbol.result))]);
const describe = (entries) => entries.map(([{ name }, values]) => `${name}=${values}`).join(" ");

function compare(dice, tally, model, { suffix, text, state: shape }) {
  const start = executable(text);
  const symbols = model.state.filter(({ name }) => name.endsWith(suffix));
  const action = model.actions.find(({ name }) => name === `step${suffix}`);
  // One draw for all the states: there are many values, and shrinking them would tell nothing.
  const stream = fc.sample(fc.noBias(fc.nat()), { seed: dice.int(0, 2 ** 30), numRuns: 60 * STATES_PER_MODEL });
  for (let trial = 0; trial < STATES_PER_MODEL; trial++) {
    const size = [2, 1, 2, 3][trial % 4];
    const any = (type) =>
      ((values) => values[stream.pop() % values.length])(type === "number" ? range(-4, 4) : valuesOfType(type, size));
    const fixed = {
      leader: any("Node"),
      first: any("Round"),
      limit: any("number"),
      good: range(1, size).map(() => any("boolean")),
    };
    const [execution, compiled] = [
      start(size, { ...fixed, good: (node) => fixed.good[node] }),
      new Compiled(model, size),
    ];
    const constants = entriesOf(model.fixed, fixed);
    expect(compiled.outcomes({ ...model.init, checks: [] }, constants, symbols).states, text).toEqual([
      describe(entriesOf(symbols, execution.initial)),
    ]);

    const state = Object.fromEntries(
      shape.map(({ name, type, keys }) => [name, keys ? execution.initial[name].map(() => any(type)) : any(type)]),
    );
    const step = execution.names[action.name];
    const args = step.types.map(any);
    const ran = execution.outcomes(state, step, args);
    const known = [
      ...constants,
      ...entriesOf(symbols, state),
      ...action.parameters.map((symbol, at) => [symbol, [toLogic(args[at], symbol.result)]]),
    ];
    const { states, failed } = compiled.outcomes(action, known, symbols);
    const context = `${text}\nsize ${size}, ${describe(known)}`;
    expect(states, context).toEqual([...new Set(ran.states.map((end) => describe(entriesOf(symbols, end))))].sort());
    expect(failed.has("assert"), context).toBe(ran.assertionFailed);
    expect(failed.has("divisor"), context).toBe(false);
    if (ran.states.some((end) => end[`natural${suffix}`] < 0)) expect(failed.has("range"), context).toBe(true);
    tally.add(["impossible steps", "steps with one outcome"][states.length] ?? "steps with several outcomes");
    if (ran.assertionFailed) tally.add("failed assertions");
  }
  tally.add("models");
}

test("compiled actions do what running them does", async () => {
  const tally = await forCases("execution", { short: 4, long: 250, shrink: false }, (dice, tally) => {
    const programs = range(1, MODELS_PER_FILE).map((index) => new Program(dice, `_${index}`).model());
    const text = withImports([PRELUDE, ...programs.map((program) => program.text)].join("\n"));
    let model;
    try {
      ({ model } = compileTypeScript(join(project({ "model.ts": text }), "model.ts")));
    } catch (error) {
      const lines = error.diagnostics?.map(
        ({ message, location }) => `${message}\n${text.split("\n")[location.line - 1]}`,
      );
      throw new Error(lines?.join("\n"), { cause: error });
    }
    for (const program of programs) compare(dice, tally, model, program);
  });
  tally.expectShares(1, "impossible steps", "steps with one outcome", "steps with several outcomes");
});
