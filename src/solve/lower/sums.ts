/**
 * A sum becomes an integer function of whatever its amount mentions besides the element. First it is taken apart, so
 * that a sum after an update is said in terms of the one before. Every amount here is lowered, and has no binder.
 */
import * as build from "../../logic/build.js";
import { instantiate, mapChildren, rewriter, substitute } from "../../logic/rewrite.js";
import { INT, type Sort } from "../../logic/sort.js";
import { memoize, subterms, symbolsOf, type Term } from "../../logic/term.js";
import { abstracted, namedElement, nameOfShape, sizeOfSort } from "./counts.js";
import { internalSymbol } from "./theory.js";

/** Each split can double the work, and a long run has one for each step. */
const MOST_SPLITS = 7;
const MOST_COMPARED = 8;

const { arithmetic } = build;
const at = (amount: Term, element: Term, value: Term): Term => substitute(amount, [element], [value]);
const replaced = (amount: Term, part: Term, by: Term): Term =>
  rewriter((term, again) => (term === part ? by : mapChildren(term, again)))(amount);

type AddUp = (amount: Term, splits: number) => Term;

/** What is true of any sum. `covers` says whether a value is among those that it ranges over. */
function takenApart(
  element: Term,
  amount: Term,
  splits: number,
  addUp: AddUp,
  covers: (value: Term) => Term,
): Term | undefined {
  const [left, right] = amount.args;
  const varies = (term: Term): boolean => term.free.includes(element);
  if (amount.op === "add" || amount.op === "sub")
    return arithmetic(amount.op, addUp(left, splits), addUp(right, splits));
  if (amount.op === "mul" && !varies(left)) return arithmetic("mul", left, addUp(right, splits));
  if (amount.op === "mul" && !varies(right)) return arithmetic("mul", addUp(left, splits), right);
  if (splits === MOST_SPLITS) return undefined;
  const named = namedElement(element, amount);
  if (named) {
    const { value, elsewhere } = named;
    const correction = arithmetic("sub", at(amount, element, value), at(elsewhere, element, value));
    return arithmetic("add", addUp(elsewhere, splits + 1), build.ite(covers(value), correction, build.ZERO));
  }
  const condition = subterms([amount]).find((part) => part.op === "ite" && varies(part) && !varies(part.args[0]))
    ?.args[0];
  const given = (truth: Term): Term => addUp(replaced(amount, condition as Term, truth), splits + 1);
  return condition && build.ite(condition, given(build.TRUE), given(build.FALSE));
}

export function lowerSum(element: Term, whole: Term): Term {
  const addUp: AddUp = (amount, splits) => {
    if (amount === build.ZERO) return amount;
    if (!amount.free.includes(element)) return arithmetic("mul", amount, sizeOfSort(element.sort));
    const parts = takenApart(element, amount, splits, addUp, () => build.TRUE);
    if (parts) return parts;
    const { shape, args } = abstracted(element, amount);
    return build.apply(
      internalSymbol(
        `sum ${nameOfShape(shape)}`,
        shape.parameters.slice(1).map(({ sort }) => sort),
        INT,
      ),
      args,
    );
  };
  return addUp(whole, 0);
}

/** The sum below an index. Its facts are true of it at any integer: below 0 it is the negated sum up to 0. */
function prefixSum(index: Term, amount: Term): (end: Term) => Term {
  const { shape, args } = abstracted(index, amount);
  const { parameters } = shape;
  const [end, ...rest] = parameters;
  const symbol = internalSymbol(
    `recursive series ${nameOfShape(shape)}`,
    parameters.map(({ sort }) => sort),
    INT,
    (own) => {
      const below = (value: Term): Term => build.apply(own, [value, ...rest]);
      const last = arithmetic("sub", end, build.ONE);
      const upward = arithmetic("add", below(last), at(shape.body, end, last));
      const downward = arithmetic("sub", below(arithmetic("add", end, build.ONE)), shape.body);
      const cases = [
        build.implies(build.eq(end, build.ZERO), build.eq(below(end), build.ZERO)),
        build.implies(build.lt(build.ZERO, end), build.eq(below(end), upward)),
        build.implies(build.lt(end, build.ZERO), build.eq(below(end), downward)),
      ];
      return [{ formula: build.forall(parameters, build.and(cases)), trigger: below(end), recursive: true }];
    },
  );
  return (value) => (value === build.ZERO ? value : build.apply(symbol, [value, ...args]));
}

/** The amount's one way of using the index, if that is `index + offset`. */
function shiftIn(index: Term, amount: Term): { offset: Term; unshifted: Term } | undefined {
  const shifted = subterms([amount]).find(
    ({ op, args }) => (op === "add" || op === "sub") && args[0] === index && !args[1].free.includes(index),
  );
  const mark = build.variable("shifted ", INT);
  const marked = shifted && replaced(amount, shifted, mark);
  if (!marked || marked.free.includes(index)) return undefined;
  return {
    offset: arithmetic(shifted.op as "add" | "sub", build.ZERO, shifted.args[1]),
    unshifted: at(marked, mark, index),
  };
}

/** A comparison of the index that is true below some cut and false from there on, or the other way round. */
function cutIn(index: Term, amount: Term): { cut: Term; below: Term; above: Term } | undefined {
  const test = subterms([amount]).find(
    ({ op, args }) => op === "le" && args.includes(index) && args.some((arg) => !arg.free.includes(index)),
  );
  if (!test) return undefined;
  const [holds, fails] = [build.TRUE, build.FALSE].map((truth) => replaced(amount, test, truth));
  return test.args[0] === index
    ? { cut: arithmetic("add", test.args[1], build.ONE), below: holds, above: fails }
    : { cut: test.args[0], below: fails, above: holds };
}

export function lowerSeries(index: Term, whole: Term, first: Term, end: Term): Term {
  // Here `from <= to`.
  const over = (from: Term, to: Term): AddUp =>
    function addUp(amount, splits) {
      if (amount === build.ZERO) return amount;
      if (!amount.free.includes(index)) return arithmetic("mul", amount, arithmetic("sub", to, from));
      const parts = takenApart(index, amount, splits, addUp, (value) => build.isBetween(value, from, to));
      if (parts) return parts;
      const shift = shiftIn(index, amount);
      if (shift)
        return over(arithmetic("add", from, shift.offset), arithmetic("add", to, shift.offset))(
          shift.unshifted,
          splits,
        );
      const split = splits < MOST_SPLITS ? cutIn(index, amount) : undefined;
      if (!split) return ((below) => arithmetic("sub", below(to), below(from)))(prefixSum(index, amount));
      const cut = build.ite(build.le(split.cut, from), from, build.ite(build.le(to, split.cut), to, split.cut));
      return arithmetic("add", over(from, cut)(split.below, splits + 1), over(cut, to)(split.above, splits + 1));
    };
  return build.ite(build.le(first, end), over(first, end)(whole, 0), build.ZERO);
}

/** A sum, a count or a series of the model, as its total and the amount that each element adds. */
interface Added {
  readonly total: Term;
  readonly sort: Sort;
  readonly amountAt: (element: Term) => Term;
}

function addedIn(part: Term): Added[] {
  const { op, args, bound } = part;
  const isSize = (term: Term): boolean => term.op === "count" && term.body === build.TRUE;
  if (op === "sum") return [{ total: part, sort: bound[0].sort, amountAt: (element) => instantiate(part, [element]) }];
  if (op === "count")
    return [{ total: part, sort: bound[0].sort, amountAt: (element) => build.indicator(instantiate(part, [element])) }];
  if (op === "mul" && args.some(isSize)) {
    const [size, factor] = isSize(args[0]) ? args : args.toReversed();
    return [{ total: part, sort: size.bound[0].sort, amountAt: () => factor }];
  }
  if (op !== "series") return [];
  const amountAt = (index: Term): Term =>
    build.ite(build.isBetween(index, args[1], args[2]), instantiate(args[0], [index]), build.ZERO);
  return [{ total: part, sort: INT, amountAt }];
}

/** If no amount of one sum exceeds the other's, the totals differ by at least what any two elements' amounts do. */
function comparison(smaller: Added, larger: Added): Term {
  const free = [...new Set([...smaller.total.free, ...larger.total.free])];
  const x = build.freshVariable("#x", smaller.sort, free);
  const y = build.freshVariable("#y", smaller.sort, free);
  const gap = (element: Term): Term => arithmetic("sub", larger.amountAt(element), smaller.amountAt(element));
  const whole = arithmetic("sub", larger.total, smaller.total);
  const ofTwo = build.forall([x, y], build.or([build.eq(x, y), build.le(arithmetic("add", gap(x), gap(y)), whole)]));
  const follows = [
    build.le(build.ZERO, whole),
    build.forall([x], build.le(gap(x), whole)),
    smaller.sort === INT ? build.TRUE : ofTwo,
  ];
  return build.forall(free, build.implies(build.forall([x], build.le(build.ZERO, gap(x))), build.and(follows)));
}

const addedInFormula = memoize((formula: Term) => subterms([formula]).flatMap(addedIn));

/** Valid formulas of the model's logic, which compare the sums in these term by term, with each other and with 0. */
export function comparisonsOfSums(formulas: readonly Term[]): Term[] {
  const isSum = ({ total }: Added): boolean => total.op === "sum" || total.op === "series";
  const all = [...new Map(formulas.flatMap(addedInFormula).map((added) => [added.total, added])).values()];
  // A recursion's own name means nothing outside it.
  const usable = all.filter(({ total }) => ![...symbolsOf(total)].some(({ role }) => role === "self"));
  const compared = [...usable.filter(isSum), ...usable.filter((added) => !isSum(added))].slice(0, MOST_COMPARED);
  return compared.filter(isSum).flatMap((one) => {
    const zero = { total: build.ZERO, sort: one.sort, amountAt: () => build.ZERO };
    const others = [zero, ...compared.filter((other) => other !== one && other.sort === one.sort)];
    return others.flatMap((other) => [comparison(other, one), ...(isSum(other) ? [] : [comparison(one, other)])]);
  });
}
