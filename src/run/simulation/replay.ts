/** A simulator's run, as a model of a query. From here on it is checked and shown as a solver's would be. */
import * as build from "../../logic/build.js";
import type { Evaluator } from "../../logic/evaluate.js";
import { type Obligation, type Scene, STUTTER } from "../../logic/obligation.js";
import { inSort, isWellSorted, type Structure, type Table } from "../../logic/structure.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Trace } from "../../simulate/problem.js";

/** Steps of the scene that the trace has nothing for stutter. */
export function structureOf(
  { start, steps }: Trace,
  scene: Scene,
  others: readonly (readonly [LogicSymbol, Table])[] = [],
): Structure {
  const tables = new Map([...start.tables, ...others]);
  scene.steps.forEach((moves, index) => {
    const { action = STUTTER, picked = [] } = steps[index] ?? {};
    const selector = moves[0]?.taken.args[0]?.symbol;
    if (selector && inSort(start, action, selector.result)) tables.set(selector, { entries: [], otherwise: action });
    const copies = moves.find(({ of }) => of.name === action)?.copies;
    for (const [symbol, table] of picked) {
      const copy = copies?.get(symbol);
      if (copy) tables.set(copy.body.symbol, table);
    }
  });
  return { sizes: start.sizes, tables };
}

/** Whether the evaluator is sure that its structure is a run, and that the goal fails there. */
export function holdsIn(evaluator: Evaluator, { query, gaps }: Obligation): boolean {
  const facts = [
    ...query.hypotheses.map(({ formula }) => formula),
    ...gaps.flatMap(({ closedBy }) => closedBy),
    build.not(query.goal),
  ];
  return isWellSorted(evaluator.structure) && facts.every((fact) => evaluator.value(fact) === true);
}
