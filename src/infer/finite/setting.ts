/** The sizes and the orders with which a model is studied. */
import * as build from "../../logic/build.js";
import { BOOL, type DeclaredSort, INT, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { sortsOf, subterms, symbolsOfAll, type Term } from "../../logic/term.js";
import { Layout } from "../../simulate/layout.js";
import { localsOf, type Problem, termsOf } from "../../simulate/problem.js";
import { Sizes } from "../../simulate/search/sizes.js";
import { TooLarge } from "./circuit.js";
import { Encoding } from "./encoding.js";
import { Frame } from "./frame.js";
import { Grounder } from "./ground.js";
import { type Extent, Space } from "./space.js";

const USUAL_CAPACITY = 4;
/** Beyond this many entries in all tables, the widest sorts get one element less. */
const COMFORTABLE_CELLS = 4_000;
const SIZES_FOR_AXIOMS = [3, 4, 6, 9];
const [LEAST_LITERAL, GREATEST_LITERAL, USUAL_HIGH] = [-4, 8, 4];
const CONFLICTS = 20_000;

export interface Setting {
  readonly extent: Extent;
  /** The sizes of a small model of the axioms. */
  readonly least: ReadonlyMap<DeclaredSort, number>;
  /** The fixed relations that the axioms make total orders, one for a sort at most. */
  readonly orders: ReadonlySet<LogicSymbol>;
  /** The sorts that get one more element: a step between two rounds often needs a third, and a majority of two is all. */
  readonly roomy: ReadonlySet<Sort>;
}

function symbolsIn({ fixed, state, init, actions, targets }: Problem): LogicSymbol[] {
  return [...fixed, ...state, ...[init, ...actions, ...targets.flatMap(({ step }) => step ?? [])].flatMap(localsOf)];
}

export function sortsIn(problem: Problem, others: readonly Term[] = []): Set<Sort> {
  const held = symbolsIn(problem).flatMap(({ parameters, result }) => [...parameters, result]);
  return new Set([BOOL, ...problem.sorts, ...held, ...sortsOf([...termsOf(problem), ...others])]);
}

/** With one below the least literal, a counterexample can show that a lower bound is missing. */
function integersOf(problem: Problem): Extent["integers"] {
  const literals = subterms(termsOf(problem)).flatMap(({ op, value }) =>
    op === "literal" && typeof value === "bigint" && value >= LEAST_LITERAL && value <= GREATEST_LITERAL
      ? [Number(value)]
      : [],
  );
  const isSigned = symbolsIn(problem).some(({ result }) => result === INT);
  return [isSigned ? Math.min(0, ...literals) - 1 : 0, 1, Math.max(USUAL_HIGH, ...literals.map((one) => one + 1))];
}

class Axioms {
  readonly frame: Frame;
  readonly encoding: Encoding;
  private readonly grounder: Grounder;

  constructor(problem: Problem, extent: Extent) {
    const symbols = [...symbolsOfAll(problem.axioms)].filter(({ role }) => role === "fixed");
    const space = new Space(
      symbols,
      sortsIn(problem),
      extent,
      new Layout({ ...problem, state: [], actions: [], targets: [] }, new Map()),
    );
    this.frame = new Frame(space, space.capacity);
    this.grounder = new Grounder(this.frame);
    this.encoding = new Encoding(this.frame.circuit);
    for (const clause of [...this.frame.clausesOfSizes(), ...symbols.flatMap((one) => this.frame.clausesOf(one))])
      this.encoding.clause(clause);
    for (const axiom of problem.axioms) this.encoding.require(this.grounder.truth(axiom));
  }

  allow(formula: Term): boolean {
    const { encoding, frame } = this;
    const assumptions = [encoding.lit(this.grounder.truth(formula))];
    const preferred = frame.presence.flat().map((wire) => encoding.lit(wire) ^ 1);
    return encoding.sat.solve({ assumptions, preferred, conflicts: CONFLICTS }) !== "unsat";
  }

  isTotalOrder(symbol: LogicSymbol): boolean {
    const [x, y, z] = ["x", "y", "z"].map((name) => build.variable(name, symbol.parameters[0]));
    const le = (a: Term, b: Term): Term => build.apply(symbol, [a, b]);
    const laws = build.and([
      build.or([le(x, y), le(y, x)]),
      build.implies(build.and([le(x, y), le(y, x)]), build.eq(x, y)),
      build.implies(build.and([le(x, y), le(y, z)]), le(x, z)),
    ]);
    return (
      this.allow(build.exists([x, y, z], build.distinct([x, y, z]))) &&
      !this.allow(build.not(build.forall([x, y, z], laws)))
    );
  }
}

function capacityOf(
  problem: Problem,
  least: Setting["least"],
  roomy: Setting["roomy"],
  integers: Extent["integers"],
): Extent["capacity"] {
  const extraOf = (sort: DeclaredSort): number => Number(roomy.has(sort));
  const capacity = new Map([...least].map(([sort, size]) => [sort, Math.max(USUAL_CAPACITY + extraOf(sort), size)]));
  const widthOf = (sort: Sort): number =>
    capacity.get(sort as DeclaredSort) ??
    (sort.kind === "enum" ? sort.values.length : sort === BOOL ? 2 : integers[2] + 1);
  const cellsOf = (symbols: readonly LogicSymbol[]): number =>
    symbols.reduce((sum, { parameters }) => sum + parameters.reduce((all, sort) => all * widthOf(sort), 1), 0);
  const uses = (sort: Sort): number => cellsOf(problem.state.filter(({ parameters }) => parameters.includes(sort)));
  for (const [sort, size] of [...least].sort(([a], [b]) => uses(b) - uses(a)))
    if (cellsOf(problem.state) > COMFORTABLE_CELLS)
      capacity.set(sort, Math.max(USUAL_CAPACITY - 1 + extraOf(sort), size));
  return capacity;
}

export function settingOf(problem: Problem): Setting {
  const { sorts } = new Sizes(problem, { sizes: new Map() });
  const integers = integersOf(problem);
  for (const size of SIZES_FOR_AXIOMS) {
    const axioms = new Axioms(problem, { integers, capacity: new Map(sorts.map((sort) => [sort, size])) });
    if (!axioms.allow(build.TRUE)) continue;
    const { space } = axioms.frame;
    const least = space.sortSizes(axioms.frame.sizesIn(axioms.encoding.isTrue));
    const orders = sorts.flatMap(
      (sort) =>
        space.symbols.find(
          (symbol) =>
            !sort.ordered &&
            symbol.result === BOOL &&
            symbol.parameters.length === 2 &&
            symbol.parameters.every((own) => own === sort) &&
            axioms.isTotalOrder(symbol),
        ) ?? [],
    );
    const counted = subterms(termsOf(problem)).flatMap(({ op, bound }) => (op === "count" ? [bound[0].sort] : []));
    const roomy = new Set([
      ...sorts.filter(({ ordered }) => ordered),
      ...orders.map(({ parameters }) => parameters[0]),
      ...counted,
    ]);
    return {
      least,
      roomy,
      orders: new Set(orders),
      extent: { integers, capacity: capacityOf(problem, least, roomy, integers) },
    };
  }
  throw new TooLarge();
}
