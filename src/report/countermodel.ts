/** A structure, read through a scene, as the states and steps that a report shows. */
import { lambdaOf } from "../logic/build.js";
import { Evaluator } from "../logic/evaluate.js";
import type { Model } from "../logic/model.js";
import type { Scene } from "../logic/obligation.js";
import type { Valuation } from "../logic/rewrite.js";
import { BOOL, type DeclaredSort, type Sort, sortText } from "../logic/sort.js";
import { integersOf, product, sizeOf, type Structure, upTo, type Value, valuesOf } from "../logic/structure.js";
import { type LogicSymbol, NameSupply } from "../logic/symbol.js";
import { type Lambda, memoize, symbolsOfAll, type Term } from "../logic/term.js";
import type { Countermodel, Interpretation, ShownTable, ShownValue } from "./schema.js";

const MOST_KEYS = 20_000;

class Reading {
  private readonly evaluator: Evaluator;
  private readonly names = new NameSupply();

  constructor(private readonly structure: Structure) {
    this.evaluator = new Evaluator(structure);
  }

  readonly elements = memoize((sort: DeclaredSort): string[] => {
    const stem = sort.name.replace(/^./u, (first) => first.toLowerCase()).replace(/\d$/, "$&_");
    return upTo(sizeOf(this.structure, sort)).map((index) => this.names.take(`${stem}${index}`));
  });

  holds(formula: Term): boolean {
    return this.evaluator.value(formula) === true;
  }

  values(terms: ReadonlyMap<string, Term> | undefined): Record<string, ShownValue> {
    return Object.fromEntries(
      [...(terms ?? [])].map(([name, term]) => [name, this.show(this.evaluator.value(term), term.sort)]),
    );
  }

  interpretation(valuation: Valuation): Interpretation {
    return Object.fromEntries([...valuation].map(([symbol, value]) => [symbol.name, this.symbol(symbol, value)]));
  }

  private show(value: Value | undefined, sort: Sort): ShownValue {
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value !== "number") return value ?? null;
    return sort.kind === "set"
      ? this.elements(sort.element).filter((_, index) => (value >> index) & 1)
      : this.elements(sort as DeclaredSort)[value];
  }

  private symbol({ parameters: sorts, result }: LogicSymbol, { parameters, body }: Lambda): ShownValue | ShownTable {
    const at = (keys: readonly Value[]): ShownValue => this.show(this.evaluator.value(body, parameters, keys), result);
    if (sorts.length === 0) return at([]);
    // Integer keys are tried around those that the structure mentions, and once far beyond for all the rest.
    const near = [
      ...new Set([0n, ...integersOf(this.structure)].flatMap((value) => [value - 1n, value, value + 1n])),
    ].sort((a, b) => (a < b ? -1 : 1));
    const isInteger = ({ kind }: Sort): boolean => kind === "int" || kind === "nat";
    const columns = sorts.map((sort) =>
      isInteger(sort)
        ? near.filter((value) => sort.kind === "int" || value >= 0n)
        : (valuesOf(this.structure, sort) ?? []),
    );
    if (columns.reduce((size, { length }) => size * length, 1) > MOST_KEYS) return { entries: [], partial: true };
    const far = product(
      columns.map((column, index) => (isInteger(sorts[index]) ? [near[near.length - 1] + 1000n] : column)),
    ).map(at);
    const isUniform = far.every((value) => String(value) === String(far[0]));
    const otherwise = sorts.some(isInteger) && isUniform ? far[0] : result === BOOL ? false : undefined;
    const entries = product(columns)
      .map((keys) => ({ keys: keys.map((key, index) => this.show(key, sorts[index])), value: at(keys) }))
      .filter(({ value }) => otherwise === undefined || String(value) !== String(otherwise));
    return { entries, otherwise, partial: (sorts.some(isInteger) && !isUniform) || undefined };
  }
}

/** `goal` and the scene's focus decide which symbols count as relevant. */
export function countermodelOf(model: Model, scene: Scene, goal: Term, structure: Structure): Countermodel {
  const reading = new Reading(structure);
  const sorts = [...new Set([...model.sorts, ...structure.sizes.keys()])];
  const elements = Object.fromEntries(sorts.map((sort) => [sort.name, reading.elements(sort)]));
  const moves = scene.steps.map((options) => options.find(({ taken }) => reading.holds(taken)));
  // A stutter shows nothing.
  const isShown = (_: unknown, index: number): boolean => index === 0 || moves[index - 1] !== undefined;
  const steps = moves.flatMap((move) =>
    move ? [{ action: move.action, arguments: reading.values(move.arguments) }] : [],
  );
  const fixed = [...new Set([...model.fixed, ...[...structure.tables.keys()].filter(({ role }) => role === "fixed")])];
  const state = [...(scene.states[0]?.keys() ?? [])];
  const isRun =
    scene.steps.length > 1 || scene.steps.some((options) => options.some(({ taken }) => taken.op !== "literal"));
  const taken = model.actions.filter(({ name }) => steps.some(({ action }) => action === name));
  const read = symbolsOfAll([goal, ...scene.focus, ...taken.flatMap(({ guards }) => guards)]);
  const changed = new Set(taken.flatMap(({ updates }) => [...updates.keys()]));
  const showsAll = isRun || !state.some((symbol) => read.has(symbol));
  return {
    sorts: elements,
    ordered: sorts.filter(({ ordered }) => ordered).map(({ name }) => name),
    constants: reading.interpretation(new Map(fixed.map((symbol) => [symbol, lambdaOf(symbol)]))),
    arguments: steps.at(-1)?.arguments ?? {},
    states: scene.states.filter(isShown).map((valuation) => reading.interpretation(valuation)),
    steps,
    variables: reading.values(scene.variables),
    signatures: Object.fromEntries(
      [...fixed, ...state].map(({ name, parameters, result }) => [
        name,
        { keys: parameters.map(sortText), value: sortText(result) },
      ]),
    ),
    relevant: [...fixed, ...state]
      .filter((symbol) => read.has(symbol) || changed.has(symbol) || (showsAll && symbol.role === "state"))
      .map(({ name }) => name),
    abstract: scene.abstract?.map((valuation) => reading.interpretation(valuation)),
  };
}
