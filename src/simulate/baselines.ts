/**
 * A table with integer keys can hold only finitely many entries besides one usual value. One that starts as a formula
 * of its keys, such as `(i) => 2 * i`, is therefore kept as the entries that differ from that formula.
 */
import * as build from "../logic/build.js";
import { padding } from "../logic/parts.js";
import { applyLambda, symbolReplacer } from "../logic/rewrite.js";
import { BOOL } from "../logic/sort.js";
import { type LogicSymbol, logicSymbol } from "../logic/symbol.js";
import { type Lambda, symbolsOf, type Term } from "../logic/term.js";
import { mayDiffer } from "./compile/effect.js";
import { isUnbounded } from "./layout.js";
import type { Picking, Problem } from "./problem.js";

interface Overlay {
  readonly keys: readonly Term[];
  readonly baseline: Term;
  /** Where the table differs from its baseline, and what it holds there. */
  readonly differs: Term;
  readonly held: Term;
}

function overlaysOf({ relevance, init }: Problem): Map<LogicSymbol, Overlay> {
  const overlays = new Map<LogicSymbol, Overlay>();
  for (const [symbol, value] of init.updates) {
    const { name, parameters, result } = symbol;
    if (!parameters.some(isUnbounded) || relevance.has(symbol)) continue;
    const keys = build.keyVariables(symbol);
    const baseline = applyLambda(value, keys);
    if (baseline.free.length === 0 || [...symbolsOf(baseline)].some(({ role }) => role === "local")) continue;
    const [differs, held] = [BOOL, result].map((sort, part) =>
      build.apply(logicSymbol("state", `${name}${build.GENERATED}${part}`, parameters, sort), keys),
    );
    overlays.set(symbol, { keys, baseline, differs, held });
  }
  return overlays;
}

/** It has the same runs. Its states have two new symbols in place of each such table. */
export function withBaselines(problem: Problem): Problem {
  const overlays = overlaysOf(problem);
  if (overlays.size === 0) return problem;
  const values = [...overlays].map(
    ([symbol, { keys, differs, held, baseline }]) =>
      [symbol, { parameters: keys, body: build.ite(differs, held, baseline) }] as const,
  );
  const read = symbolReplacer(new Map(values));
  const guarded = <Step extends Picking>(step: Step): Step => ({
    ...step,
    guards: step.guards.map((guard) => read(guard)),
  });
  const updatesOf = (symbol: LogicSymbol, value: Lambda, isInitial: boolean): [LogicSymbol, Lambda][] => {
    const overlay = overlays.get(symbol);
    if (!overlay) return [[symbol, { ...value, body: read(value.body) }]];
    const { keys, baseline, differs, held } = overlay;
    const next = applyLambda(value, keys);
    const where = isInitial ? build.TRUE : read(mayDiffer(next, build.apply(symbol, keys)));
    const isNews = build.not(build.eq(read(next), baseline));
    return [
      [differs.symbol, { parameters: keys, body: build.ite(where, isNews, differs) }],
      [
        held.symbol,
        { parameters: keys, body: build.ite(where, build.ite(isNews, read(next), padding(symbol.result)), held) },
      ],
    ];
  };
  const [init, ...actions] = [problem.init, ...problem.actions].map((action, position) => ({
    ...guarded(action),
    choices: action.choices.map((choice) =>
      choice.target && overlays.has(choice.target) ? { symbol: choice.symbol } : choice,
    ),
    updates: new Map([...action.updates].flatMap(([symbol, value]) => updatesOf(symbol, value, position === 0))),
  }));
  return {
    ...{ ...problem, init, actions },
    relevance: new Map([...problem.relevance].map(([symbol, where]) => [symbol, { ...where, body: read(where.body) }])),
    state: problem.state.flatMap((symbol) => {
      const overlay = overlays.get(symbol);
      return overlay ? [overlay.differs.symbol, overlay.held.symbol] : [symbol];
    }),
    targets: problem.targets.map((target) => ({
      ...target,
      condition: read(target.condition),
      step: target.step && { ...guarded(target.step), choices: target.step.choices.map(({ symbol }) => ({ symbol })) },
    })),
  };
}
