/**
 * Facts about the sizes of finite sets, added only where a candidate contradicts one.
 *
 * Give each of a few sets the weight 1 or -1, and the whole sort any weight. An element's score is the sum of the
 * weights of the sets that it is in, and all scores add up to the weighted sum of the sizes. So if that sum is positive,
 * some element has a positive score: it lies in one of certain regions of the Venn diagram. With `A + B - all` this is
 * "large sets intersect", and with `A - B` "a subset is no larger". Each fact brings one witness, where listing the
 * regions would bring exponentially many.
 */
import * as build from "../../logic/build.js";
import { contentHash } from "../../logic/fingerprint.js";
import { applyLambda } from "../../logic/rewrite.js";
import { BOOL, type DeclaredSort } from "../../logic/sort.js";
import type { Term } from "../../logic/term.js";
import { type CountedSet, countedSet, sizeOfSort } from "../lower/counts.js";
import { internalSymbol } from "../lower/theory.js";
import type { Candidate } from "./candidate.js";
import type { Reader } from "./reader.js";

interface SetInCandidate {
  readonly count: Term;
  readonly size: number;
  /** 1 or 0 for each named element. */
  readonly members: readonly number[];
}

interface Weighted {
  readonly set: SetInCandidate;
  readonly weight: 1 | -1;
}

export interface VennSearch {
  /** How many sets one fact relates, besides the whole sort. */
  readonly width: number;
  /** Also use that distinct known elements each take up room. */
  readonly knownElements: boolean;
  readonly found: (fact: Term) => boolean;
  readonly fuel: { left: number };
}

const MOST_LISTED_MEMBERS = 4;

const membership = (count: Term, element: Term): Term =>
  applyLambda((countedSet(count.symbol) as CountedSet).member, [element, ...count.args]);

/** The counted sets of one sort, as a candidate has them. */
export class VennDiagram {
  /** Valid facts that make Z3 decide the memberships that this candidate leaves open. */
  readonly questions: Term[] = [];
  private readonly sets: SetInCandidate[];
  private readonly elements: Term[];
  private readonly wholeSize: number;

  constructor(
    private readonly sort: DeclaredSort,
    counts: readonly Term[],
    candidate: Candidate,
    reader: Reader,
  ) {
    const domain = candidate.domain(sort);
    this.elements = domain.named.map((value) => domain.terms.get(value) as Term);
    this.wholeSize = reader.reading(sizeOfSort(sort))();
    const distinct = new Map<string, SetInCandidate>();
    for (const count of counts) {
      const size = reader.reading(count)();
      if (Number.isNaN(size) || count === sizeOfSort(sort)) continue;
      const members = this.elements.map((element) => {
        const belongs = membership(count, element);
        const truth = reader.reading(belongs)();
        if (Number.isNaN(truth))
          this.questions.push(
            build.eq(build.apply(internalSymbol(`answer ${contentHash(belongs)}`, [], BOOL)), belongs),
          );
        return truth === 1 ? 1 : 0;
      });
      const key = `${count.symbol.id}:${count.args.map((arg) => reader.reading(arg)()).join()}`;
      if (!distinct.has(key)) distinct.set(key, { count, size, members });
    }
    this.sets = [...distinct.values()];
  }

  search({ width, knownElements, found, fuel }: VennSearch): void {
    const chosen: Weighted[] = [];
    const scores = this.elements.map(() => 0);
    const extend = (from: number, total: number): boolean => {
      if (chosen.length === width) {
        const top = Math.max(...scores);
        const known: number[] = [];
        let excess = total - top * this.wholeSize;
        for (let index = 0; knownElements && excess <= 0 && index < scores.length; index++) {
          if (scores[index] < top) known.push(index);
          excess += top - scores[index];
        }
        return (fuel.left -= 4) < 0 || (excess > 0 && found(this.fact(chosen, -top, known)));
      }
      for (let index = from; index < this.sets.length; index++) {
        const set = this.sets[index];
        for (const weight of [1, -1] as const) {
          chosen.push({ set, weight });
          set.members.forEach((belongs, element) => (scores[element] += weight * belongs));
          if (extend(index + 1, total + weight * set.size)) return true;
          set.members.forEach((belongs, element) => (scores[element] -= weight * belongs));
          chosen.pop();
        }
      }
      return false;
    };
    if (width > 0) extend(0, 0);
    else if (this.wholeSize < this.elements.length) found(this.fact([], -1, [...this.elements.keys()]));
  }

  /** A small set that is said to be larger than its known members has another. */
  missingMembers(): Term[] {
    const whole = { count: sizeOfSort(this.sort), size: this.wholeSize, members: this.elements.map(() => 1) };
    return [whole, ...this.sets].flatMap(({ count, size, members }) => {
      const known = this.elements.filter((_, index) => members[index] === 1);
      return size > known.length && known.length <= MOST_LISTED_MEMBERS ? [anotherMember(count, known)] : [];
    });
  }

  private fact(sets: readonly Weighted[], wholeWeight: number, known: readonly number[]): Term {
    return vennFact(
      this.sort,
      sets.map(({ set, weight }) => ({ count: set.count, weight })),
      wholeWeight,
      known.map((index) => this.elements[index]),
    );
  }
}

/** Valid: a set with no member besides those listed is no larger than the list. */
export function anotherMember(count: Term, listed: readonly Term[]): Term {
  const name = `another ${[count, ...listed].map(contentHash).join()}`;
  const another = build.apply(internalSymbol(name, [], (countedSet(count.symbol) as CountedSet).sort));
  const isNew = listed.map((element) => build.not(build.eq(another, element)));
  return build.or([build.le(count, build.integer(listed.length)), build.and([membership(count, another), ...isNew])]);
}

/** Valid for any weights: if no score is positive, the total is at most the scores of any distinct `known` elements. */
export function vennFact(
  sort: DeclaredSort,
  sets: readonly { count: Term; weight: number }[],
  wholeWeight: number,
  known: readonly Term[],
): Term {
  const times = (weight: number, term: Term): Term => build.arithmetic("mul", build.integer(weight), term);
  const total = build.sum([
    times(wholeWeight, sizeOfSort(sort)),
    ...sets.map(({ count, weight }) => times(weight, count)),
  ]);
  const score = (element: Term): Term =>
    build.sum([
      build.integer(wholeWeight),
      ...sets.map(({ count, weight }) => build.ite(membership(count, element), build.integer(weight), build.ZERO)),
    ]);
  const witness = build.apply(internalSymbol(`region ${contentHash(total)}`, [], sort));
  const isPositive = (index: number, sum: number): Term => {
    if (index === sets.length) return build.literal(sum > 0);
    const { count, weight } = sets[index];
    return build.ite(membership(count, witness), isPositive(index + 1, sum + weight), isPositive(index + 1, sum));
  };
  return build.or([
    build.not(build.distinct(known)),
    build.le(total, build.sum(known.map(score))),
    isPositive(0, wholeWeight),
  ]);
}
