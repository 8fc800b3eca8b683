/** Why a query may be beyond the solver: what its search spent itself on, and what takes it outside the decidable fragment. */
import { not } from "../logic/build.js";
import type { Diagnostic, Location } from "../logic/diagnostic.js";
import { partOf } from "../logic/parts.js";
import type { Query } from "../logic/query.js";
import { type Sort, sortText } from "../logic/sort.js";
import type { LogicSymbol } from "../logic/symbol.js";
import { contains, subterms, type Term } from "../logic/term.js";
import { lower } from "./lower/lower.js";
import { normalForm } from "./lower/normal-form.js";
import { isNonLinear } from "./lower/fragments.js";

interface Source {
  readonly name: string;
  readonly formula: Term;
  readonly location: Location;
}

/** From any element of one sort, the solver can make a new one of another. */
interface Edge extends Diagnostic {
  readonly from: Sort;
  readonly to: Sort;
}

const isUnbounded = (sort: Sort): boolean => sort.kind === "declared" || sort.kind === "set";

function edgesOf({ name, formula, location }: Source, origins: ReadonlyMap<LogicSymbol, Location>): Edge[] {
  const alternations = subterms([normalForm(lower(formula))]).filter((part) => part.op === "exists");
  const functions = subterms([formula]).filter((part) => part.op === "apply" && part.free.length > 0);
  return [
    ...alternations.flatMap(({ free, bound }) =>
      free.flatMap(({ sort: from }) =>
        bound.map(({ sort: to }) => ({
          from,
          to,
          location,
          message: `${name} says that for every ${sortText(from)} there is some ${sortText(to)}`,
        })),
      ),
    ),
    ...functions.flatMap(({ symbol }) =>
      symbol.parameters.map((from) => ({
        ...{ from, to: symbol.result, location: origins.get(symbol) ?? location },
        message: `the function ${partOf(symbol.name)?.whole ?? symbol.name} maps ${sortText(from)} to ${sortText(symbol.result)}`,
      })),
    ),
  ].filter(({ from, to }) => isUnbounded(from) && isUnbounded(to));
}

function shortestCycle(edges: readonly Edge[]): Edge[] {
  const cycles = [...new Set(edges.map((edge) => edge.from))].flatMap((start) => {
    const paths = new Map<Sort, Edge[]>([[start, []]]);
    for (const [sort, path] of paths) {
      for (const edge of edges.filter(({ from }) => from === sort)) {
        if (edge.to === start) return [[...path, edge]];
        if (!paths.has(edge.to)) paths.set(edge.to, [...path, edge]);
      }
    }
    return [];
  });
  return cycles.sort((a, b) => a.length - b.length)[0] ?? [];
}

const SUSPECTS: [test: (part: Term) => boolean, message: string, hint: string][] = [
  [
    isNonLinear,
    "multiplies or divides by something that is not a literal",
    "Non-linear arithmetic is undecidable. State the fact that you need as a lemma, and prove it by induction.",
  ],
  [
    ({ op }) => op === "call",
    "uses a recursive function",
    "It is only unfolded. What holds at every depth needs induction(n) in a proof.",
  ],
  [
    ({ op }) => op === "sum" || op === "series",
    "adds up",
    "Sums are compared term by term, and followed through updates. Anything else needs induction in a lemma.",
  ],
  [
    ({ op, bound }) => op === "count" || bound.some(({ sort }) => sort.kind === "set"),
    "counts or quantifies over sets",
    "Name the sets that matter with have(…) or witness(…). What holds of all finite sets needs setInduction.",
  ],
];

const MOST_BREEDERS = 3;
/** A search that made fewer instances did not fail for their number. */
const MANY_INSTANCES = 20;
const LEAST_SHARE = 0.1;

/** The facts that the search made most instances of. A fact before and after a step is one. */
function breeders({ hypotheses }: Query, instances: readonly number[]): Diagnostic[] {
  const total = instances.reduce((all, count) => all + count, 0);
  const facts = new Map<string, { count: number; location: Location; isNamed: boolean }>();
  hypotheses.forEach(({ source, name, location }, position) => {
    const count = (facts.get(source ?? name)?.count ?? 0) + (instances[position] ?? 0);
    facts.set(source ?? name, { count, location, isNamed: source !== undefined });
  });
  return [...facts]
    .filter(([, { count }]) => total >= MANY_INSTANCES && count >= LEAST_SHARE * total)
    .sort(([, a], [, b]) => b.count - a.count)
    .slice(0, MOST_BREEDERS)
    .map(([name, { count, location, isNamed }]) => ({
      message: `The search made ${count} of its ${total} instances from ${name}.`,
      location,
      hint: isNamed
        ? `If the proof needs it, cite the right instance with use(${name}, …values). If not, give the obligation a proof, which hides the lemmas, or put an invariant in a later layer.`
        : "State the instance that the proof needs with have(…).",
    }));
}

/** `instances` is how many the search made of each hypothesis. */
export function explainUnknown(
  query: Query,
  location: Location,
  origins: ReadonlyMap<LogicSymbol, Location>,
  instances: readonly number[] = [],
): Diagnostic[] {
  // A fact that gave no instance is not what is in the way.
  const searched = query.hypotheses.filter(
    ({ formula }, position) => formula.op !== "forall" || instances[position] !== 0,
  );
  const sources = [{ name: "the goal", formula: not(query.goal), location }, ...searched];
  const cycle = shortestCycle(sources.flatMap((source) => edgesOf(source, origins)));
  const sorts = [...cycle.map(({ from }) => from), cycle[0]?.from].map((sort) => sort && sortText(sort)).join(" → ");
  const advice =
    "Break the cycle: turn a function into a relation, keep a witness in the state, or put an invariant in a later layer.";
  const causes: Diagnostic[] = [
    ...breeders(query, instances),
    ...cycle.map(({ message, location: at }, index) => ({
      message: `Cycle ${sorts}: ${message}.`,
      location: at,
      hint: index === cycle.length - 1 ? advice : undefined,
    })),
    ...SUSPECTS.flatMap(([test, message, hint]) => {
      const source = sources.find(({ formula }) => contains(formula, test));
      return source
        ? [{ message: `${source.name.replace(/^the/, "The")} ${message}.`, location: source.location, hint }]
        : [];
    }),
  ];
  return causes.length > 0
    ? causes
    : [{ message: "Nothing in the search stands out, so more time may settle it.", hint: "Raise --timeout." }];
}
