/** A structure, read through a scene, as the states and steps that a report shows. */
import * as build from "../../logic/build.js";
import type { Action, Model } from "../../logic/model.js";
import type { Scene } from "../../logic/obligation.js";
import { partOf, type Shapes, wholesOf } from "../../logic/parts.js";
import type { Valuation } from "../../logic/rewrite.js";
import { shapeText } from "../../logic/shape.js";
import { sortText } from "../../logic/sort.js";
import type { Structure } from "../../logic/structure.js";
import { type LogicSymbol, withRole } from "../../logic/symbol.js";
import { type Lambda, symbolsOf, symbolsOfAll, type Term } from "../../logic/term.js";
import type { Countermodel, ShownValue } from "../schema.js";
import { Reading } from "./reading.js";
import { violationOf } from "./violation.js";

type Step = Countermodel["steps"][number];

const named =
  (view: Valuation) =>
  (symbol: LogicSymbol): [string, Lambda] => [symbol.name, view.get(symbol) ?? build.lambdaOf(symbol)];
const unlessEmpty = <T extends object>(values: T): T | undefined =>
  Object.keys(values).length > 0 ? values : undefined;

/** What the action was given and what it chose. Its guards are evaluated for the entries that they read. */
function stepOf(reading: Reading, { name, parameters, choices, guards }: Action, view: Valuation): Step {
  const observer = reading.observer(view);
  for (const guard of guards) observer.value(guard);
  const made = choices.flatMap(({ symbol, when }) => (when && observer.value(when) ? [symbol] : []));
  return {
    action: name,
    arguments: reading.values(parameters.map(named(view))),
    chosen: unlessEmpty(reading.values(made.map(named(view)))),
  };
}

/** Where the claim fails, and which part of it. */
function failureOf(
  reading: Reading,
  { claim, variables = new Map<string, Term>() }: Scene,
  goal: Term,
  print: (formula: Term) => string,
): Pick<Countermodel, "variables" | "falsePart"> {
  const stated = claim ?? { variables: [], body: goal, view: new Map() };
  const values = stated.variables.map(({ name }) =>
    variables.has(name) ? reading.evaluator.value(variables.get(name) as Term) : undefined,
  );
  const functions = [...symbolsOf(stated.body)].filter(
    ({ role, parameters }) => role === "proof" && parameters.length > 0,
  );
  const given = reading.values([
    ...[...variables].map(([name, body]) => [name, { parameters: [], body }] as const),
    ...functions.map(named(new Map())),
  ]);
  // An invariant that is proved whole has no values yet.
  const {
    variables: bound,
    values: at,
    part,
  } = values.every((value) => value !== undefined)
    ? violationOf(reading.observer(stated.view), stated, values)
    : violationOf(
        reading.observer(stated.view),
        { ...stated, variables: [], body: build.forall(stated.variables, stated.body) },
        [],
      );
  return { variables: { ...reading.bindings(bound, at), ...given }, falsePart: claim && part && print(part) };
}

function signaturesOf(symbols: readonly LogicSymbol[], shapes: Shapes): Countermodel["signatures"] {
  const signatures = wholesOf(
    symbols.map((symbol) => [symbol.name, symbol] as const),
    shapes,
  ).map(({ name, shape, parts: [plain] }) => {
    if (!shape) return [name, { keys: plain?.parameters.map(sortText), value: plain && sortText(plain.result) }];
    const isTable = shape.kind === "table" && shape.form === "function";
    return [
      name,
      { keys: isTable ? shape.keys.map((key) => shapeText(key)) : [], value: shapeText(isTable ? shape.value : shape) },
    ];
  });
  return Object.fromEntries(signatures) as Countermodel["signatures"];
}

/** `goal` and the scene's focus decide which symbols count as relevant. */
export function countermodelOf(
  model: Model,
  scene: Scene,
  goal: Term,
  structure: Structure,
  print: (formula: Term) => string,
): Countermodel {
  const reading = new Reading(structure, model.shapes);
  const sorts = [...new Set([...model.sorts, ...structure.sizes.keys()])];
  const elements = Object.fromEntries(sorts.map((sort) => [sort.name, reading.elements(sort)]));
  const moves = scene.steps.map((options) => options.find(({ taken }) => reading.evaluator.value(taken) === true));
  const steps = moves.flatMap((move, index) =>
    move ? [stepOf(reading, move.of, new Map([...scene.states[index], ...move.copies]))] : [],
  );
  const start = scene.start && stepOf(reading, scene.start, new Map());
  const failure = failureOf(reading, scene, goal, print);
  // A stutter that is no move shows nothing.
  const shown = scene.states.filter((_, index) => index === 0 || moves[index - 1] !== undefined);
  const states = reading.interpretations(scene.interrupted ? [...shown, scene.interrupted] : shown);
  const fixed = [...new Set([...model.fixed, ...[...structure.tables.keys()].filter(({ role }) => role === "fixed")])];
  const state = [...(scene.states[0]?.keys() ?? [])];
  const isRun =
    scene.steps.length > 1 || scene.steps.some((options) => options.some(({ taken }) => taken.op !== "literal"));
  const taken = moves.flatMap((move) => move?.of ?? []);
  const read = symbolsOfAll([
    goal,
    scene.claim?.body ?? goal,
    ...scene.focus,
    ...taken.flatMap(({ guards }) => guards),
  ]);
  const changed = new Set(
    taken.flatMap(({ updates }) =>
      [...updates].flatMap(([symbol, value]) => (build.isUntouched(symbol, value) ? [] : [symbol])),
    ),
  );
  const showsAll = isRun || scene.start !== undefined || !state.some((symbol) => read.has(symbol));
  const isRelevant = (symbol: LogicSymbol): boolean =>
    read.has(symbol) ||
    read.has(withRole(symbol, "next")) ||
    changed.has(symbol) ||
    (showsAll && symbol.role === "state");
  const isNews = ([name, value]: [string, ShownValue]): boolean =>
    JSON.stringify(states[0]?.[name]) !== JSON.stringify(value);
  return {
    sorts: elements,
    ordered: sorts.filter(({ ordered }) => ordered).map(({ name }) => name),
    constants: reading.interpretations([new Map(fixed.map((symbol) => [symbol, build.lambdaOf(symbol)]))])[0],
    arguments: steps.at(-1)?.arguments ?? {},
    chosen: unlessEmpty(Object.fromEntries(Object.entries(start?.chosen ?? {}).filter(isNews))),
    states: states.slice(0, shown.length),
    steps,
    interrupted: states[shown.length],
    ...failure,
    signatures: signaturesOf([...fixed, ...state], model.shapes),
    relevant: [...new Set([...fixed, ...state].filter(isRelevant).map(({ name }) => partOf(name)?.whole ?? name))],
    abstract: scene.abstract && reading.interpretations(scene.abstract),
  };
}
