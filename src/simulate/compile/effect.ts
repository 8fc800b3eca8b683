/** Code for what a step writes. It visits the entries that change, and not the whole of each table. */
import * as build from "../../logic/build.js";
import { padding } from "../../logic/parts.js";
import { applyLambda, replaceSymbols, rewriter, substitute, type Valuation } from "../../logic/rewrite.js";
import { BOOL, LABEL } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { isUnbounded, type Region } from "../layout.js";
import { enumerate, type Visit } from "./loops.js";
import type { Unit } from "./unit.js";

/** A key that is beyond every table's cells. */
const FAR = build.integer(1 << 20);

/** A condition that holds wherever `value` differs from `old`. */
export function mayDiffer(value: Term, old: Term): Term {
  return rewriter((term, again) => {
    if (term === old) return build.FALSE;
    const { op, args } = term;
    if (op === "ite")
      return build.or([build.and([args[0], again(args[1])]), build.and([build.not(args[0]), again(args[2])])]);
    const kept = (op === "or" || op === "and") && args.find((arg) => again(arg) !== build.TRUE);
    if (!kept) return build.TRUE;
    const others = args.filter((arg) => arg !== kept);
    return build.or([again(kept), ...(op === "or" ? others : others.map(build.not))]);
  })(value);
}

interface Change {
  readonly value: Term;
  readonly where: Term;
}

/** Padding is always set to the same value, so that states which differ only there are one. */
function changeOf(unit: Unit, symbol: LogicSymbol, updates: Valuation): Change | undefined {
  const keys = build.keyVariables(symbol);
  const [old, update, relevance] = [build.apply(symbol, keys), updates.get(symbol), unit.layout.relevance.get(symbol)];
  const value = update ? applyLambda(update, keys) : old;
  if (!relevance) return value === old ? undefined : { value, where: mayDiffer(value, old) };
  const before = applyLambda(relevance, keys);
  const after = replaceSymbols(before, updates);
  if (value === old && before === after) return undefined;
  const where = before === after ? mayDiffer(value, old) : build.TRUE;
  return { value: build.ite(after, value, padding(symbol.result)), where };
}

function writes(unit: Unit, symbol: LogicSymbol, { value, where }: Change, isInitial: boolean): string {
  const region = unit.layout.regionOf(symbol) as Region;
  const keys = build.keyVariables(symbol);
  const old = build.apply(symbol, keys);
  const visit = ({ atEdge, repeats }: Visit): string => {
    const stored = isUnbounded(symbol.result)
      ? `R.stored(${unit.number(value)},${unit.number(old)})`
      : unit.number(value);
    return [
      `if(${atEdge})R.fail("infinite");const cell=${unit.cellOf(old)};if(cell<0)R.fail("key");`,
      ...keys.flatMap((key) => (isUnbounded(key.sort) ? [`if(m[cell]===0)R.stored(${unit.number(key)},0);`] : [])),
      `R.${repeats ? "putOnce" : "put"}(cell,${stored}^${unit.usualOf(region)});`,
    ].join("");
  };
  const differs = build.not(build.eq(value, old));
  // An empty memory need not hold a value of the sort, so there is nothing to leave as it is.
  return enumerate(unit, {
    variables: keys,
    conditions: isInitial ? [differs] : [where, differs],
    isExhaustive: true,
    visit,
  });
}

/** The initialisation decides what a table with endless keys holds at nearly all of them. */
function usualValue(unit: Unit, symbol: LogicSymbol, { value }: Change): string {
  const { usual } = unit.layout.regionOf(symbol) as Region;
  if (typeof usual === "number") return "";
  const keys = build.keyVariables(symbol);
  const spare = build.literal(unit.layout.strings[unit.layout.strings.length - 1]);
  const far = keys.map(({ sort }) => (isUnbounded(sort) ? FAR : sort === LABEL ? spare : padding(sort)));
  const there = substitute(value, keys, far);
  const stored = symbol.result === BOOL ? unit.number(there) : `R.stored(${unit.number(there)},Infinity)`;
  return `M.write(${usual.base},${stored}^${unit.usualOf(usual)});`;
}

export function effectOf(unit: Unit, state: readonly LogicSymbol[], updates: Valuation, isInitial: boolean): string {
  const code = state.map((symbol) => {
    const change = changeOf(unit, symbol, updates);
    return change ? (isInitial ? usualValue(unit, symbol, change) : "") + writes(unit, symbol, change, isInitial) : "";
  });
  return code.join("\n");
}
