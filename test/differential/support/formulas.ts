/** Random formulas and obligations. They are made unsimplified, so that the simplifying constructors are tested too. */
import { apply, integer, literal, variable } from "../../../dist/logic/build.js";
import { printTerm } from "../../../dist/logic/print.js";
import { rebuild } from "../../../dist/logic/rewrite.js";
import { baseSort, BOOL, declaredSort, enumSort, INT, NAT, setSort } from "../../../dist/logic/sort.js";
import { logicSymbol } from "../../../dist/logic/symbol.js";
import { node } from "../../../dist/logic/term.js";
import { trivially } from "../../../dist/solve/trivial.js";
import { counterexample } from "./oracle.js";

export const NODE = declaredSort("Node", { finite: true });
const [ITEM, ROUND] = [declaredSort("Item"), declaredSort("Round", { ordered: true })];
const RANK = declaredSort("Rank", { finite: true, ordered: true });
const [MODE, LEVEL, GROUP] = [enumSort(["a", "b", "c"]), enumSort([0n, 2n]), setSort(NODE)];

/** Few sorts at a time, or hypotheses and goal would rarely be about the same things. */
export const PLAIN = [[ITEM], [ITEM, NODE], [ITEM, BOOL]];
export const COUNTING = [
  [NODE, INT],
  [NODE, NAT],
  [RANK, INT],
];
export const THEMES = [
  ...PLAIN,
  ...COUNTING,
  ...[[ROUND], [ROUND, ITEM], [MODE], [MODE, ITEM], [INT, NAT], [LEVEL, NAT], [NODE, GROUP], [NODE, GROUP, INT]],
];

const truth = (op, ...args) => node(op, BOOL, args);
const isNumber = (sort) => baseSort(sort) === INT;

export class Formulas {
  constructor(
    private readonly dice,
    readonly sorts,
  ) {}

  private application(result, depth, scope) {
    const keys = this.dice.list(0, depth < 0 ? 0 : result === BOOL ? 2 : 1, () => this.dice.pick(this.sorts));
    const name = `${this.dice.pick(["f", "f", "g"])}_${[...keys, result].map((sort) => sort.name ?? sort.kind).join("_")}`;
    return apply(
      logicSymbol("fixed", name, keys, result),
      keys.map((sort) => this.term(sort, depth - 1, scope)),
    );
  }

  /** Two names only, so that shadowing and capture are common. */
  private binder(op, result, sort, depth, scope) {
    const bound = variable(this.dice.pick(["x", "y"]), sort);
    const body = this.formula(depth - 1, [...scope, bound]);
    if (sort !== INT && sort !== NAT) return node(op, result, [body], [bound]);
    const atMost = truth("le", bound, integer(2));
    const guard = sort === NAT ? atMost : truth("and", truth("le", integer(-1), bound), atMost);
    return node(op, result, [truth(op === "forall" ? "implies" : "and", guard, body)], [bound]);
  }

  term(sort, depth, scope = []) {
    if (sort === BOOL && depth > 0) return this.formula(depth, scope);
    const { dice } = this;
    const visible = scope.filter((one) => one.sort === sort || (sort === INT && isNumber(one.sort)));
    if (visible.length > 0 && dice.chance(depth > 0 ? 45 : 80)) return dice.pick(visible);
    const inner = (of = sort) => this.term(of, depth - 1, scope);
    const finite = this.sorts.find((one) => one.finite);
    const counted = depth > 0 && finite && (sort === INT || sort === NAT);
    return dice.oneOf(
      () => this.application(sort, -1, scope),
      () => this.application(sort, depth, scope),
      sort.kind === "enum" && (() => literal(dice.pick(sort.values))),
      (sort === INT || sort === NAT) && (() => integer(dice.int(sort === INT ? -2 : 0, 3))),
      sort === INT && (() => this.term(dice.pick(this.sorts.filter(isNumber)), depth - 1, scope)),
      depth > 0 && dice.chance(50) && (() => node("ite", baseSort(sort), [inner(BOOL), inner(), inner()])),
      depth > 0 && sort === INT && (() => node(dice.pick(["add", "sub"]), INT, [inner(), inner()])),
      depth > 0 &&
        sort === INT &&
        (() =>
          node(dice.pick(["mul", "div", "rem"]), INT, [inner(), dice.chance(15) ? inner() : integer(dice.int(-3, 3))])),
      counted && (() => this.count(depth, scope)),
      counted && (() => this.count(depth + 1, scope)),
      depth > 0 && sort === INT && dice.chance(40) && (() => this.total(depth, scope)),
      depth > 0 && sort === GROUP && (() => this.binder("setOf", GROUP, NODE, depth, scope)),
    );
  }

  count(depth, scope = []) {
    return this.binder(
      "count",
      NAT,
      this.sorts.find((one) => one.finite),
      depth,
      scope,
    );
  }

  /** A sum over a finite sort or a range, with an amount such as updates leave. */
  total(depth, scope = []) {
    const { dice } = this;
    const finite = dice.chance(60) && this.sorts.find((one) => one.finite);
    const element = variable(dice.pick(["x", "y"]), finite || INT);
    const outer = scope.filter((one) => one !== element);
    const other = () => this.term(element.sort, 0, outer);
    const key = () => (finite || dice.chance(60) ? element : node(dice.pick(["add", "sub"]), INT, [element, other()]));
    const read = () => apply(logicSymbol("fixed", dice.pick(["u", "v"]), [element.sort], INT), [key()]);
    const compared = () =>
      truth(
        finite ? "eq" : dice.pick(["eq", "le"]),
        ...dice.pick([
          [element, other()],
          [other(), element],
        ]),
      );
    const amount = (left) =>
      dice.oneOf(
        read,
        () => this.term(INT, 0, [...outer, element]),
        left > 0 && (() => node("ite", INT, [compared(), amount(left - 1), amount(left - 1)])),
        left > 0 &&
          (() => node("ite", INT, [this.formula(0, [...outer, element]), amount(left - 1), amount(left - 1)])),
        left > 0 && (() => node(dice.pick(["add", "sub"]), INT, [amount(left - 1), amount(left - 1)])),
        left > 0 && (() => node("mul", INT, [integer(dice.int(-2, 2)), amount(left - 1)])),
        !finite &&
          (() => node(dice.pick(["div", "rem"]), INT, [key(), dice.chance(50) ? other() : integer(dice.int(-3, 3))])),
      );
    if (finite) return node("sum", INT, [amount(depth)], [element]);
    return node("series", INT, [
      node("summand", INT, [amount(depth)], [element]),
      this.term(INT, 0, scope),
      this.term(INT, 0, scope),
    ]);
  }

  private atom(depth, scope) {
    const picked = this.dice.pick(this.sorts);
    const sort = isNumber(picked) && this.dice.chance(50) ? INT : picked;
    const side = (of = sort) => this.term(of, depth, scope);
    return this.dice.oneOf(
      () => this.application(BOOL, 0, scope),
      () => this.application(BOOL, depth, scope),
      () => truth("eq", side(), side()),
      (sort.ordered || isNumber(sort)) && (() => truth("le", side(), side())),
      sort === GROUP && (() => truth("has", side(), side(NODE))),
    );
  }

  formula(depth, scope = []) {
    const { dice } = this;
    if (depth <= 0) return this.atom(0, scope);
    const part = () => this.formula(depth - 1, scope);
    const quantified = () => this.binder(dice.pick(["forall", "exists"]), BOOL, dice.pick(this.sorts), depth, scope);
    return dice.oneOf(
      () => this.atom(depth - 1, scope),
      () => truth("not", part()),
      () => truth(dice.pick(["and", "or", "implies"]), part(), part()),
      () => (dice.chance(35) ? truth("ite", part(), part(), part()) : truth(dice.pick(["eq", "or"]), part(), part())),
      quantified,
      quantified,
    );
  }

  /** A small edit. The guards of quantifiers over numbers stay, since the oracle relies on them. */
  edited(term, scope = []) {
    const { dice } = this;
    if (term.bound.length > 0) {
      const inside = (body) => this.edited(body, [...scope, ...term.bound]);
      const { body } = term;
      if (term.op === "summand") return node(term.op, INT, [inside(body)], term.bound);
      if ([INT, NAT].includes(term.bound[0].sort))
        return node(term.op, BOOL, [truth(body.op, body.args[0], inside(body.args[1]))], term.bound);
      if (term.sort === BOOL && dice.chance(25))
        return node(term.op === "forall" ? "exists" : "forall", BOOL, term.args, term.bound);
      return node(term.op, term.sort, [inside(body)], term.bound);
    }
    if (term.op !== "apply" && term.args.length > 0 && dice.chance(75)) {
      const at = dice.int(0, term.args.length - 1);
      return node(term.op, term.sort, term.args.with(at, this.edited(term.args[at], scope)));
    }
    if (term.sort !== BOOL)
      return term.sort.kind === "label" || isNumber(term.sort) ? this.nearby(term) : this.term(term.sort, 0, scope);
    return dice.oneOf(
      () => this.formula(0, scope),
      () => truth(dice.pick(["or", "and"]), term, this.formula(1, scope)),
    );
  }

  private nearby(term) {
    return isNumber(term.sort) ? node("add", INT, [term, integer(this.dice.pick([1, -1]))]) : literal("b");
  }

  /** The shape of a quorum argument: bounds on the sizes of sets, and a claim about their members or sizes. */
  private aboutSizes() {
    const { dice } = this;
    const [sort] = this.sorts;
    const x = variable("x", sort);
    const basic = () => apply(logicSymbol("fixed", dice.pick(["p", "q", "r"]), [sort], BOOL), [x]);
    const region = () =>
      dice.oneOf(
        basic,
        basic,
        () => truth("not", basic()),
        () => truth(dice.pick(["and", "or"]), basic(), basic()),
        () => truth("or", basic(), truth("eq", x, this.application(sort, -1, []))),
        () => this.formula(1, [x]),
      );
    const size = () => node("count", NAT, [dice.chance(25) ? literal(true) : region()], [x]);
    const amount = () =>
      dice.oneOf(
        size,
        size,
        () => integer(dice.int(0, 3)),
        () => node("add", INT, [size(), size()]),
      );
    const bound = () =>
      dice.chance(50) ? truth("le", amount(), amount()) : truth("not", truth("le", amount(), amount()));
    const claim = () => (dice.chance(35) ? node(dice.pick(["exists", "forall"]), BOOL, [region()], [x]) : bound());
    return [claim(), ...dice.list(1, 3, claim)];
  }

  private anyQuery() {
    const { dice } = this;
    const some = () => dice.list(1, 2, () => this.formula(dice.int(1, 3)));
    const [goal, ...given] = dice.oneOf(
      () => [this.formula(3), ...some()],
      () => ((all) => [this.edited(all[0]), ...all])(some()),
      this.sorts[0].finite && (() => this.aboutSizes()),
    );
    return { hypotheses: given.map((formula) => ({ formula })), goal };
  }

  /** Mostly one that needs a solver and that no tiny structure refutes: a wrong proof is likeliest where a claim is nearly true. */
  query() {
    for (let tries = this.dice.int(0, 4); ; tries--) {
      const query = this.anyQuery();
      if (tries === 0 || (!trivially(builtQuery(query)) && !counterexample(query, 1).found)) return query;
    }
  }
}

/** As a front end would build it. The copy of `bound` keeps `rebuild` from returning an unchanged term as it is. */
export const built = (term) => rebuild(term, term.args.map(built), [...term.bound]);

export const builtQuery = ({ hypotheses, goal }) => ({
  hypotheses: hypotheses.map(({ formula }) => ({ formula: built(formula) })),
  goal: built(goal),
});

export const textOf = (term) => printTerm(built(term));

export const shown = ({ hypotheses, goal }) =>
  [...hypotheses.map(({ formula }) => textOf(formula)), `⊢ ${textOf(goal)}`].join("\n");
