/**
 * How far a quantifier over the integers has to look. If its variable is only compared and used as a key, give or take
 * an offset, then nothing changes beyond the last value that it is compared with and the last key in use.
 */
import { memoize, subterms, type Term } from "../../logic/term.js";
import { isInteger, isUnbounded } from "../layout.js";
import type { Unit } from "./unit.js";

/** A term is one of `variables`, shifted by at most the sum of `shifts`, or it lies between two of `anchors`. All is code. */
interface Flow {
  readonly variables: readonly Term[];
  readonly shifts: readonly string[];
  readonly anchors: readonly string[];
  /** Nothing of the kind is known. */
  readonly isWild?: boolean;
}

export interface Horizon {
  readonly anchors: readonly string[];
  /** How far beyond the anchors to go. */
  readonly slack: string;
  readonly isExact: boolean;
}

const LONGEST_ANCHOR = 2_000;
const NOTHING: Flow = { variables: [], shifts: [], anchors: [] };

function joined(flows: readonly Flow[]): Flow {
  const all = <T>(part: (flow: Flow) => readonly T[]): T[] => [...new Set(flows.flatMap(part))];
  const anchors = all((flow) => flow.anchors);
  const short = anchors.filter((code) => code.length < LONGEST_ANCHOR);
  return {
    variables: all((flow) => flow.variables),
    shifts: all((flow) => flow.shifts),
    anchors: short,
    isWild: short.length < anchors.length || flows.some((flow) => flow.isWild),
  };
}

const magnitudeOf = ({ anchors }: Flow): string => `Math.max(0,${anchors.map((code) => `Math.abs(${code})`).join()})`;

function arithmeticFlow({ op }: Term, left: Flow, right: Flow): Flow {
  const both = joined([left, right]);
  if (both.isWild) return both;
  if (both.variables.length === 0) {
    const [a, b] = [magnitudeOf(left), magnitudeOf(right)];
    const most = op === "mul" ? `${a}*${b}` : op === "add" || op === "sub" ? `${a}+${b}` : a;
    return joined([{ ...NOTHING, anchors: [`(${most})`, `(-(${most}))`] }]);
  }
  const [moving, still] = right.variables.length === 0 ? [left, right] : [right, left];
  const isShift = still.variables.length === 0 && (op === "add" || (op === "sub" && moving === left));
  if (!isShift) return { ...both, isWild: true };
  return { ...moving, shifts: [[...moving.shifts, magnitudeOf(still)].join("+")] };
}

/** `known` are the variables that have a value already. */
export function horizonOf(unit: Unit, variable: Term, formulas: readonly Term[], known: ReadonlySet<Term>): Horizon {
  const parts = subterms(formulas);
  const inner = new Set(parts.flatMap(({ bound }) => bound));
  const isGround = ({ free }: Term): boolean => free.every((one) => known.has(one) && !inner.has(one));
  const extremes = (term: Term, column: number): Flow => {
    const id = unit.layout.regionOf(term.symbol)?.id;
    const { parameters, result } = term.symbol;
    const sort = parameters[column] ?? result;
    if (sort.kind === "enum") return { ...NOTHING, anchors: sort.values.map((value) => unit.literal(value)) };
    return {
      ...NOTHING,
      anchors: id === undefined ? ["0"] : [0, 1].map((side) => `M.extreme(${id},${column},${side})`),
    };
  };
  const flowOf: (term: Term) => Flow = memoize((term: Term): Flow => {
    const { op, args, sort } = term;
    if (isGround(term)) return { ...NOTHING, anchors: [unit.expression(term)] };
    if (op === "variable") {
      if (sort.kind === "enum") return { ...NOTHING, anchors: sort.values.map((value) => unit.literal(value)) };
      return { ...NOTHING, variables: [term], anchors: known.has(term) ? [unit.expression(term)] : [] };
    }
    if (op === "apply") return extremes(term, args.length);
    if (op === "count") return { ...NOTHING, anchors: ["0", unit.sizeOf(term.bound[0].sort)] };
    if (op === "ite") return joined([flowOf(args[1]), flowOf(args[2])]);
    if (op === "sum" || op === "series" || op === "call") return { ...NOTHING, isWild: true };
    return arithmeticFlow(term, flowOf(args[0]), flowOf(args[1]));
  });
  const wild = (terms: readonly Term[]): Flow[] =>
    terms.flatMap((term) => (isUnbounded(term.sort) ? [{ ...flowOf(term), isWild: true }] : []));
  const meetings = parts.flatMap((term): Flow[] => {
    const { op, args, free } = term;
    if (!free.some((one) => isUnbounded(one.sort)) || isGround(term)) return [];
    if ((op === "eq" || op === "le") && isInteger(args[0].sort)) return [joined(args.map(flowOf))];
    if (op === "apply")
      return args.flatMap((arg, column) =>
        isInteger(arg.sort) ? [joined([flowOf(arg), extremes(term, column)])] : [],
      );
    if (op === "call" || op === "series") return wild([...args.slice(1), ...args[0].free]);
    return op === "sum" ? wild(args) : [];
  });

  const linked = new Set([variable]);
  const reached = new Set<Flow>();
  for (const one of linked) {
    for (const meeting of meetings.filter(({ variables }) => variables.includes(one))) {
      reached.add(meeting);
      for (const other of meeting.variables) linked.add(other);
    }
  }
  const { anchors, shifts, isWild } = joined([...reached]);
  // Each further variable can tell twice as many distances apart.
  return { anchors, slack: `(${["1", ...shifts].join("+")})*${2 ** (linked.size - 1)}`, isExact: !isWild };
}
