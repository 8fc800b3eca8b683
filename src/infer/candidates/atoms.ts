/** The formulas that invariants are put together from, each with a cost: the cheapest invariants are tried first. */
import * as build from "../../logic/build.js";
import { applyLambda, member } from "../../logic/rewrite.js";
import { BOOL, INT, type Literal, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import { subterms, symbolsOf, type Term } from "../../logic/term.js";
import { isInteger, type Space } from "../finite/space.js";
import { termsOf } from "../../simulate/problem.js";
import type { Task } from "../task.js";
import type { Alternations } from "./alternation.js";
import { conditionsOf } from "./conditions.js";

/** A name costs little: it only says which element a term is. */
export const COSTS = { name: 1, plain: 2, quantified: 3, cycle: 1 };

/** A formula over its free variables. */
export interface Proposal {
  readonly formula: Term;
  /** As a premise, and as something that a witness has. Without a cost it is not used there. */
  readonly alone?: number;
  readonly inWitness?: number;
  /** It says that something is there. A witness needs one such, or "some value is unused" would pass for an invariant. */
  readonly anchors?: boolean;
  /** That no element has it is an atom of its own. */
  readonly isProjected?: boolean;
}

const variablesFor = (sorts: readonly Sort[], prefix = "x"): Term[] =>
  sorts.map((sort, at) => build.generatedVariable(`${prefix}${at}`, sort));

const anywhere = (formula: Term, cost: number, anchors = false): Proposal => ({
  formula,
  alone: cost,
  inWitness: Math.max(cost, COSTS.plain),
  anchors,
});

const bothWays = (formula: Term, cost: number, anchors = false): Proposal[] => [
  anywhere(formula, cost, anchors),
  anywhere(build.not(formula), cost),
];

const isOrdered = (sort: Sort): boolean => isInteger(sort) || (sort.kind === "declared" && sort.ordered);
const isListed = (sort: Sort): boolean => sort.kind === "enum" || sort === BOOL;

export class Proposer {
  private readonly symbols: readonly LogicSymbol[];
  /** The sorts that variables range over: those of keys, and of values that can be compared with something. */
  private readonly ranged: ReadonlySet<Sort>;

  constructor(
    private readonly task: Task,
    private readonly space: Space,
    private readonly orders: ReadonlySet<LogicSymbol>,
    private readonly alternations: Alternations,
  ) {
    this.symbols = space.symbols.filter((symbol) => !task.unsayable.includes(symbol));
    const results = this.symbols.map(({ result }) => result);
    const isCompared = (sort: Sort): boolean =>
      sort.kind === "enum" ? results.indexOf(sort) !== results.lastIndexOf(sort) : sort !== BOOL && sort.kind !== "set";
    const sorts = [...this.symbols.flatMap(({ parameters }) => parameters), ...results.filter(isCompared)];
    this.ranged = new Set(sorts.map((sort) => (isInteger(sort) ? INT : sort)));
  }

  all(): Proposal[] {
    const relations = this.symbols.filter(({ result }) => result === BOOL);
    const changing = relations.filter(({ role }) => role === "state");
    const plain = relations.flatMap((symbol) =>
      bothWays(build.apply(symbol, variablesFor(symbol.parameters)), COSTS.plain, !this.orders.has(symbol)),
    );
    return [
      ...plain,
      ...changing.map((symbol) => ({
        formula: build.apply(symbol, variablesFor(symbol.parameters)),
        isProjected: true,
      })),
      ...[...this.ranged].flatMap((sort) => this.comparisons(sort)),
      ...this.symbols.flatMap((symbol) => (symbol.result === BOOL ? [] : this.ofFunction(symbol))),
      ...changing.flatMap((symbol) => this.projections(symbol)),
      ...changing.flatMap((symbol) => this.ofQuorums(symbol)),
      ...conditionsOf(this.task).flatMap((condition) => this.ofCondition(condition)),
    ]
      .map((proposal) => ({ ...proposal, formula: this.whereRelevant(proposal.formula) }))
      .filter(({ formula }) => !this.task.unsayable.some((symbol) => symbolsOf(formula).has(symbol)));
  }

  /** Nothing may be said of padding, nor of a table at a key outside its type. */
  private whereRelevant(formula: Term): Term {
    const reads = subterms([formula]).filter(
      ({ op, free }) => op === "apply" && free.every((variable) => formula.free.includes(variable)),
    );
    const conditions = reads.flatMap(({ symbol, args }) => {
      const relevance = this.task.relevance.get(symbol);
      const keys = args.flatMap((arg, at) =>
        symbol.parameters[at].kind === "nat" && arg.sort.kind !== "nat" ? [build.le(build.ZERO, arg)] : [],
      );
      return [...keys, relevance ? applyLambda(relevance, args) : build.TRUE];
    });
    return build.and([...conditions, formula]);
  }

  private literalsOf(sort: Sort): Literal[] {
    if (sort.kind === "enum") return [...sort.values];
    if (sort === BOOL) return [true];
    const { values } = this.space.domainOf(sort);
    const written = subterms([build.ZERO, ...termsOf(this.task.problem)]).filter(({ op }) => op === "literal");
    return written.flatMap(({ sort: own, value }) =>
      own === sort && values.includes(this.space.numberOf(value)) ? [value] : [],
    );
  }

  private comparisons(sort: Sort): Proposal[] {
    const [x, y] = variablesFor([sort, sort]);
    const withLiterals = this.literalsOf(sort)
      .map(build.literal)
      .flatMap((literal) => [
        anywhere(build.eq(x, literal), isListed(sort) ? COSTS.name : COSTS.plain),
        anywhere(build.not(build.eq(x, literal)), sort === BOOL ? COSTS.name : COSTS.plain),
        ...(isInteger(sort) ? bothWays(build.le(literal, x), COSTS.plain) : []),
      ]);
    return [
      anywhere(build.not(build.eq(x, y)), COSTS.plain),
      ...(isOrdered(sort) ? bothWays(build.le(x, y), COSTS.plain) : []),
      ...withLiterals,
    ];
  }

  private ofFunction(symbol: LogicSymbol): Proposal[] {
    const { parameters, result, role } = symbol;
    const value = build.apply(symbol, variablesFor(parameters));
    if (result.kind === "set")
      return bothWays(member(value, variablesFor([result.element], "y")[0]), COSTS.plain, true);
    const own = isInteger(result) ? INT : result;
    const [y] = variablesFor([own], "y");
    const isName = parameters.length === 0 || role === "fixed";
    const orders = [...this.orders].filter((order) => order.parameters[0] === result);
    const comparisons = [
      ...(isOrdered(result) ? [build.le(value, y), build.le(y, value)] : []),
      ...orders.flatMap((order) => [build.apply(order, [value, y]), build.apply(order, [y, value])]),
    ];
    const withVariables = [
      anywhere(build.eq(value, y), isName ? COSTS.name : COSTS.plain, parameters.length > 0),
      anywhere(build.not(build.eq(value, y)), COSTS.plain),
      ...comparisons
        .flatMap((one) => [one, build.not(one)])
        .map((one) => anywhere(one, COSTS.plain, parameters.length > 0)),
    ];
    const withLiterals = (result.kind === "enum" || result.kind === "label" ? this.literalsOf(result) : []).flatMap(
      (literal, _, all) =>
        bothWays(build.eq(value, build.literal(literal)), COSTS.plain, true).slice(
          0,
          all.length === 2 && result.kind === "enum" ? 1 : 2,
        ),
    );
    return [...(this.ranged.has(own) ? withVariables : []), ...withLiterals];
  }

  private costOfWitness(bound: readonly Term[], formula: Term): number {
    const outer = formula.free.map(({ sort }) => sort);
    const closes = bound.some(({ sort }) => this.alternations.closesCycle(outer, sort));
    return COSTS.quantified + (closes ? COSTS.cycle : 0);
  }

  /** That a relation has no entry with these keys in some of its columns. */
  private projections(symbol: LogicSymbol): Proposal[] {
    const keys = variablesFor(symbol.parameters);
    const subsets = keys.reduce<Term[][]>((all, key) => [...all, ...all.map((some) => [...some, key])], [[]]);
    return subsets.slice(1).flatMap((bound): Proposal[] => {
      const some = build.exists(bound, this.whereRelevant(build.apply(symbol, keys)));
      const cost = this.costOfWitness(bound, some);
      if (bound.length > 1)
        return bound.length > 3 ? [] : [{ formula: build.not(some), alone: cost + bound.length - 2 }];
      return [
        { formula: build.not(some), alone: cost, inWitness: COSTS.quantified },
        { formula: some, inWitness: COSTS.quantified, anchors: true, isProjected: true },
      ];
    });
  }

  /** That a relation holds of all that a fixed relation puts into a group. */
  private ofQuorums(symbol: LogicSymbol): Proposal[] {
    const keys = variablesFor(symbol.parameters);
    const memberships = this.symbols.filter(
      ({ role, result, parameters }) =>
        role === "fixed" && result === BOOL && parameters.length === 2 && parameters[0] !== parameters[1],
    );
    return memberships.flatMap((membership) =>
      keys.flatMap((key) => {
        const column = membership.parameters.indexOf(key.sort);
        if (column < 0) return [];
        const pair = variablesFor(membership.parameters, "y").with(column, key);
        const formula = build.forall([key], build.implies(build.apply(membership, pair), build.apply(symbol, keys)));
        return [{ formula, inWitness: COSTS.quantified, anchors: true }];
      }),
    );
  }

  private ofCondition(condition: Term): Proposal[] {
    const { op, hasBinder, bound } = condition;
    if (op !== "forall" && op !== "exists") {
      const isState = [...symbolsOf(condition)].some(({ role }) => role === "state");
      return bothWays(condition, hasBinder || !isState ? COSTS.plain : COSTS.quantified, hasBinder);
    }
    // As a premise, that something exists is said as well by one more variable.
    const universal = op === "forall" ? condition : build.not(condition);
    return [
      {
        formula: universal,
        alone: this.costOfWitness(bound, condition),
        inWitness: COSTS.quantified,
        anchors: op === "forall",
      },
      { formula: build.not(universal), inWitness: COSTS.quantified, anchors: op === "exists" },
    ];
  }
}
