/** The simulator against brute force, the evaluator, and running the model as JavaScript. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileTypeScript } from "../../dist/frontend/typescript/compile.js";
import * as build from "../../dist/logic/build.js";
import { Evaluator } from "../../dist/logic/evaluate.js";
import { BOOL, INT, NAT } from "../../dist/logic/sort.js";
import { firstValue } from "../../dist/logic/structure.js";
import { logicSymbol } from "../../dist/logic/symbol.js";
import { sortsOf, symbolsOf } from "../../dist/logic/term.js";
import { System } from "../../dist/obligations/system.js";
import { Watcher } from "../../dist/run/simulation/watch.js";
import { Search } from "../../dist/simulate/search/search.js";
import { enter, pickedBy, stateOf } from "../../dist/simulate/trace.js";
import { project, withImports } from "../support/project.js";
import { DataProgram } from "./support/data-programs.js";
import { contentOf, NODES, runnable } from "./support/data-runtime.js";
import { LEAST, MOST, State, Table } from "./support/data-states.js";
import { DATA_PRELUDE } from "./support/data-types.js";
import { range, tuples } from "./support/enumerate.js";
import { built, Formulas, textOf, THEMES } from "./support/formulas.js";
import { domain, valueOf, worldOf } from "./support/oracle.js";
import { PRELUDE, Program } from "./support/programs.js";
import { forCases } from "./support/random.js";
import { executable, valuesOfType } from "./support/runtime.js";
import { machineOf, programIn, reader } from "./support/simulated.js";
import { WholeModel } from "./support/whole-models.js";
import { Witnessed } from "./support/witnessed.js";

const folder = project();
const NO_STEP = { name: "init", parameters: [], choices: [], guards: [], updates: new Map(), checks: [] };

function compiled(text) {
  writeFileSync(join(folder, "model.ts"), withImports(text));
  return compileTypeScript(join(folder, "model.ts")).model;
}

/** The compiled formula's value in a structure that a search of its own has drawn, or nothing if it was skipped. */
function simulated(formula, dice) {
  const sorts = [...sortsOf([formula])].filter(({ kind }) => kind === "declared");
  const sizes = new Map(sorts.map((sort) => [sort, dice.int(1, 3)]));
  const model = { sorts, shapes: new Map(), fixed: [...symbolsOf(formula)], state: [], init: NO_STEP };
  const targets = [{ name: "formula", variables: [], condition: formula }];
  const { machine, skips } = machineOf({ ...model, actions: [], axioms: [], constants: [] }, sizes, {
    targets,
    seed: dice.int(0, 1000),
  });
  machine.start({ sizes, largest: 3 });
  const value = machine.hit(machine.init) !== undefined;
  return { structure: stateOf(machine), value: skips.length > 0 ? undefined : value };
}

test("compiled formulas have the values that brute force gives them", async () => {
  const tally = await forCases("compiled formulas", { short: 1500, long: 100_000 }, (dice, tally) => {
    const formula = built(new Formulas(dice, dice.pick(THEMES)).formula(4));
    const { structure, value } = simulated(formula, dice);
    if (value !== undefined) expect(value, textOf(formula)).toBe(valueOf(formula, worldOf(structure)));
    tally.add(`${value}`);
  });
  tally.expectShares(25, "true", "false");
  expect(tally.of("undefined")).toBeLessThan(tally.of("true") / 20);
});

/** Quantifiers with no bounds, over keys, comparisons and offsets, and now and then a product. */
function overIntegers(dice, depth, scope) {
  const some = () => dice.pick(scope.length > 0 ? scope : [build.ZERO]);
  const fixed = (name, keys, result) =>
    build.apply(
      logicSymbol(
        "fixed",
        name,
        keys.map(() => INT),
        result,
      ),
      keys,
    );
  const shifted = () => build.arithmetic("add", some(), build.integer(dice.int(-2, 2)));
  const number = () =>
    dice.oneOf(
      some,
      some,
      shifted,
      () => build.integer(dice.int(-3, 5)),
      () => fixed("c", [], INT),
      () => fixed("f", [shifted()], INT),
      () => build.arithmetic("sub", some(), fixed("c", [], INT)),
      dice.chance(15) && (() => build.arithmetic("mul", some(), build.integer(2))),
    );
  const inner = () => overIntegers(dice, depth - 1, scope);
  if (scope.length === 0 || (depth > 0 && scope.length < 3 && dice.chance(45))) {
    const bound = build.variable(`x${scope.length}`, dice.pick([INT, NAT]));
    return build.quantifier(dice.pick(["forall", "exists"]), [bound], overIntegers(dice, depth, [...scope, bound]));
  }
  if (depth > 0)
    return dice.oneOf(
      () => build.and([inner(), inner()]),
      () => build.or([inner(), inner()]),
      () => build.implies(inner(), inner()),
    );
  const atom = dice.oneOf(
    () => build.le(number(), number()),
    () => build.eq(number(), number()),
    () => fixed("r", [number()], BOOL),
    () => fixed("s", [some(), number()], BOOL),
  );
  return dice.chance(40) ? build.not(atom) : atom;
}

/** Each quantifier looks well beyond the values of those around it, which for these formulas is far enough. */
function farEnough(term, read, scope = new Map()) {
  if (!term.hasBinder) return valueOf(term, { read }, scope);
  const of = (part) => farEnough(part, read, scope);
  if (term.op === "not") return !of(term.body);
  if (term.op === "implies") return !of(term.args[0]) || of(term.args[1]);
  if (term.bound.length === 0) return term.args[term.op === "and" ? "every" : "some"](of);
  const reach = 2 * Math.max(0, ...[...scope.values()].map((value) => Math.abs(Number(value)))) + 24;
  return range(term.bound[0].sort === NAT ? 0 : -reach, reach)[term.op === "forall" ? "every" : "some"]((value) =>
    farEnough(term.body, read, new Map([...scope, [term.bound[0], BigInt(value)]])),
  );
}

test("a quantifier over all integers is decided rightly, or skipped", async () => {
  const tally = await forCases("horizons", { short: 250, long: 20_000 }, (dice, tally) => {
    const formula = overIntegers(dice, 2, []);
    const { structure, value } = simulated(formula, dice);
    const expected = () => new Evaluator(structure).value(formula) ?? farEnough(formula, reader(structure));
    if (value !== undefined) expect(value, textOf(formula)).toBe(expected());
    tally.add(`${value}`);
  });
  tally.expectShares(20, "true", "false");
  expect(tally.of("undefined")).toBeLessThan(tally.of("true"));
});

function compareSuccessors(dice, tally, whole, { suffix, text, state: shape }) {
  const [model, size] = [programIn(whole, suffix), dice.int(1, 3)];
  const any = (type) => dice.pick(type === "number" ? range(-4, 4) : valuesOfType(type, size));
  const fixed = {
    leader: any("Node"),
    first: any("Round"),
    limit: any("number"),
    good: range(1, size).map(() => any("boolean")),
  };
  const execution = executable(text)(size, { ...fixed, good: (node) => fixed.good[node] });
  const state = Object.fromEntries(
    shape.map(({ name, type, keys }) => [name, keys ? execution.initial[name].map(() => any(type)) : any(type)]),
  );
  const sizes = new Map(model.sorts.map((sort) => [sort, size]));
  const toLogic = (value, { kind }) =>
    kind === "set" ? value.toJSON() : ["int", "nat"].includes(kind) ? BigInt(value) : value;
  const keysOf = ({ parameters }) =>
    tuples(parameters.map((sort) => (sort === INT ? range(-1, 2).map(BigInt) : domain({ size: () => size }, sort))));
  const tablesOf = (symbols, values) =>
    symbols.map((symbol) => {
      const all = [values[symbol.name]].flat().map((value) => toLogic(value, symbol.result));
      return [
        symbol,
        { entries: keysOf(symbol).map((keys, at) => ({ keys, value: all[at] })), otherwise: firstValue(symbol.result) },
      ];
    });
  const describe = (structure) =>
    model.state
      .map((symbol) => `${symbol.name}=${keysOf(symbol).map((keys) => reader(structure)(symbol, keys))}`)
      .join(" ");

  const { machine, skips } = machineOf(model, sizes);
  const before = { sizes, tables: new Map([...tablesOf(model.fixed, fixed), ...tablesOf(model.state, state)]) };
  const [step] = machine.actions;
  const action = execution.names[step.name];
  const args = action.types.map(any);
  machine.runtime.hints = args.filter(Number.isInteger);
  enter(machine, before, [...model.fixed, ...model.state]);
  const moves = [];
  for (const way of range(0, step.find() - 1))
    step.eachTables(way * step.width, 0, () => moves.push(step.moveAt(way * step.width)) < 0);
  const ends = moves.flatMap((move) => {
    const picked = pickedBy(machine, move);
    if (model.actions[0].parameters.some((one, at) => picked.get(one).otherwise !== toLogic(args[at], one.result)))
      return [];
    enter(machine, before, [...model.fixed, ...model.state]);
    if (!machine.take(move)) return [];
    const [after, evaluator] = [
      stateOf(machine),
      new Evaluator({ sizes, tables: new Map([...before.tables, ...picked]) }),
    ];
    for (const [symbol, { body, parameters }] of model.actions[0].updates)
      for (const keys of keysOf(symbol))
        expect(reader(after)(symbol, keys), text).toBe(evaluator.value(body, parameters, keys));
    return [describe(after)];
  });
  const ran = execution
    .outcomes(state, action, args)
    .states.map((end) => describe({ tables: new Map(tablesOf(model.state, end)) }));
  const isWhole =
    skips.length === 0 &&
    step.unknowns.reduce(
      (ways, symbol) => ways * domain({ size: () => size }, symbol.result).length ** keysOf(symbol).length,
      1,
    ) <= 256;
  if (isWhole)
    expect(new Set(ends), `${text}\n${describe(before)} ${JSON.stringify([fixed, args])}`).toEqual(new Set(ran));
  tally.add(
    isWhole
      ? (["impossible steps", "steps with one outcome"][new Set(ends).size] ?? "steps with several outcomes")
      : "not listed",
  );
}

test("a state's successors are those of the evaluator and of JavaScript", async () => {
  const tally = await forCases("successors", { short: 5, long: 250, shrink: false }, (dice, tally) => {
    const programs = range(1, 20).map((index) => new Program(dice, `_${index}`).model());
    const model = compiled([PRELUDE, ...programs.map(({ text }) => text)].join("\n"));
    for (const program of [...programs, ...programs]) compareSuccessors(dice, tally, model, program);
  });
  tally.expectShares(2, "impossible steps", "steps with one outcome", "steps with several outcomes");
  expect(tally.of("not listed")).toBeLessThan(tally.of("steps with one outcome") / 2);
});

/** Drops the programs that the front end refuses. */
function accepted(programs) {
  const text = [DATA_PRELUDE, ...programs.map((program) => program.text)].join("\n");
  try {
    return { programs, model: compiled(text) };
  } catch (error) {
    if (!error.diagnostics) throw error;
    const refused = error.diagnostics.map(({ location }) => /_\d+\b/.exec(text.split("\n")[location.line - 1])[0]);
    return accepted(programs.filter(({ suffix }) => !refused.includes(suffix)));
  }
}

function compareRun(dice, tally, whole, { suffix, text }) {
  const model = programIn(whole, suffix);
  const sizes = new Map(model.sorts.map((sort) => [sort, NODES.length]));
  const { machine } = machineOf(model, sizes, { seed: dice.int(0, 1000) });
  const view = (structure) => new State(reader(structure, ({ result }) => firstValue(result)));
  if (!machine.start({ sizes, largest: 3 })) return tally.add("no start");
  const fixed = new Map(view(stateOf(machine)).values(model.fixed, model.shapes));
  const names = runnable(DATA_PRELUDE + text)(fixed.get("leader") ?? NODES[0], fixed.get("other") ?? NODES[0]);
  for (let steps = 0; steps < 6; steps++) {
    const [structure, ran] = [stateOf(machine), names()];
    const integers = [...structure.tables.values()].flatMap(({ entries, otherwise }) => [
      otherwise,
      ...entries.flatMap(({ keys, value }) => [...keys, value]),
    ]);
    if (integers.some((value) => (typeof value === "bigint" ? value < LEAST || value > MOST : /^other/.test(value))))
      return;
    for (const [name, value] of view(structure).values(model.state, model.shapes)) {
      const pairs =
        value instanceof Table ? value.entries.map(([key, read]) => [read(), ran[name](key)]) : [[value, ran[name]]];
      for (const [own, real] of pairs)
        expect(contentOf(own), `${name} after ${steps} steps of\n${text}`).toBe(contentOf(real));
    }
    const step = dice.pick(machine.actions);
    const count = step.find();
    const at = dice.int(0, Math.max(0, count - 1)) * step.width;
    if (count === 0 || !step.pickTables(at)) continue;
    const move = step.moveAt(at);
    const picked = pickedBy(machine, move);
    const evaluator = new Evaluator({ sizes, tables: new Map([...structure.tables, ...picked]) });
    const { parameters, checks } = model.actions[step.position];
    const isUnlisted = [...picked.values()].some(({ entries, otherwise }) =>
      [otherwise, ...entries.flatMap(({ keys }) => keys)].some((value) => /^other/.test(value)),
    );
    const isEndless = [...picked].some(
      ([{ parameters: keys, result }, { otherwise }]) => keys.length > 0 && otherwise !== firstValue(result),
    );
    if (isUnlisted || isEndless || checks.some(({ formula }) => !evaluator.value(formula)) || !machine.take(move))
      continue;
    ran[step.name](
      ...view({ tables: picked })
        .values(parameters, model.shapes)
        .map(([, value]) => value),
    );
    tally.add("steps compared");
  }
}

test("simulated runs over records, unions and collections are those of JavaScript", async () => {
  const tally = await forCases("simulated data", { short: 4, long: 500, shrink: false }, (dice, tally) => {
    const { programs, model } = accepted(
      range(1, 25).map((index) => ({ suffix: `_${index}`, text: new DataProgram(dice, `_${index}`).text() })),
    );
    for (const program of programs) compareRun(dice, tally, model, program);
    tally.add("models", programs.length);
  });
  expect(tally.of("steps compared")).toBeGreaterThan(2 * tally.of("models"));
});

test("a search finds the violations that JavaScript shows, and each run that it finds replays", async () => {
  const tally = await forCases("simulated models", { short: 60, long: 5_000, shrink: false }, (dice, tally) => {
    const text = new WholeModel(dice).text();
    let model;
    try {
      model = compiled(text);
    } catch (error) {
      if (!error.diagnostics) throw error;
      return tally.add("refused");
    }
    // Where an axiom has no value, no state is right or wrong.
    if (model.axioms.some(({ presupposes }) => presupposes.length > 0)) return tally.add("partial axioms");
    const { violated } = new Witnessed(text);
    for (const { name } of model.properties.filter(({ kind }) => kind !== "lemma")) {
      const watcher = new Watcher(new System(model), ({ name: watched }) => watched === name);
      const search = new Search(watcher.problem, { seed: 1, polish: 100_000 });
      const trace = search.advance(violated.has(name) ? 3_000_000 : 100_000);
      const isExact = search.tally.skipped.size === 0;
      if (violated.has(name) && isExact) expect(trace, `${name} in\n${text}`).toBeDefined();
      if (!trace) {
        tally.add(isExact ? "none found" : "skipped");
        continue;
      }
      const { obligation, structure } = watcher.replay(trace);
      tally.add(structure ? "replayed" : "undecided");
      if (!structure)
        expect(obligation.query.goal.hasBinder || /recursion|decreases/.test(text), `${name} in\n${text}`).toBe(true);
    }
  });
  tally.expectShares(10, "replayed", "none found");
  expect(tally.of("undecided")).toBeLessThan(tally.of("replayed") / 10);
});
