/** Which sizes to try, where the user has not said. */
import * as build from "../../logic/build.js";
import type { DeclaredSort, Sort } from "../../logic/sort.js";
import { sortsOf, subterms } from "../../logic/term.js";
import { isUnbounded, WIDEST_SET } from "../layout.js";
import { type Bounds, localsOf, type Problem, termsOf } from "../problem.js";
import type { Random } from "../random.js";

/** The sizes of the main sorts, of the others, and the largest integer; cheapest first. */
const LADDER = [
  [1, 1, 1],
  [2, 2, 1],
  [2, 2, 2],
  [3, 2, 1],
  [3, 2, 2],
  [3, 1, 3],
  [2, 2, 4],
  [3, 1, 4],
  [3, 2, 3],
  [3, 3, 2],
  [4, 2, 1],
  [4, 2, 2],
  [3, 2, 5],
  [4, 3, 3],
  [4, 4, 4],
  [5, 2, 2],
  [6, 2, 3],
  [7, 3, 8],
];
const MAIN_SIZES = [1, 2, 2, 3, 3, 3, 3, 3, 4, 4];
const OTHER_SIZES = [1, 2, 2, 2, 3, 3, 3, 4];
const LARGEST_INTEGERS = [2, 3, 4, 6, undefined, undefined];
const MOST_ELEMENTS = 64;

export class Sizes {
  readonly sorts: readonly DeclaredSort[];
  /** Whether the state, or what a step picks, holds integers. */
  readonly hasIntegers: boolean;
  /** Those that look like the participants: they are counted, or most tables have them as their first key. */
  private readonly main: ReadonlySet<Sort>;
  /** Sizes that the model speaks of. */
  private readonly named: readonly number[];
  private readonly most: number;

  constructor(
    problem: Problem,
    private readonly given: Bounds,
  ) {
    const { fixed, state, init, actions } = problem;
    const terms = termsOf(problem);
    const symbols = [...fixed, ...state, ...[init, ...actions].flatMap(localsOf)];
    const held = symbols.flatMap(({ parameters, result }) => [...parameters, result]);
    const all = [...problem.sorts, ...sortsOf(terms), ...held];
    this.sorts = [
      ...new Set(all.flatMap((sort) => (sort.kind === "set" ? sort.element : sort.kind === "declared" ? sort : []))),
    ];
    this.hasIntegers = held.some(isUnbounded);
    const parts = subterms(terms);
    const counted = parts.flatMap(({ op, bound }) => (op === "count" ? [bound[0].sort] : []));
    const uses = (sort: Sort): number => state.filter(({ parameters }) => parameters[0] === sort).length;
    this.main = new Set(counted.length > 0 ? counted : this.sorts.toSorted((a, b) => uses(b) - uses(a)).slice(0, 1));
    this.most = all.some(({ kind }) => kind === "set") ? WIDEST_SET : MOST_ELEMENTS;
    const aboutSizes = [...problem.axioms, ...init.guards, ...problem.targets.map(({ condition }) => condition)];
    this.named = subterms([counted.length > 0 ? build.and(aboutSizes) : build.TRUE])
      .flatMap(({ op, value }) =>
        op === "literal" && typeof value === "bigint" ? [Number(value), Number(value) + 1] : [],
      )
      .filter((size) => size > 4 && size <= this.most);
  }

  /** Whether the user has left nothing to vary. */
  get areFixed(): boolean {
    return (
      this.sorts.every((sort) => this.given.sizes.has(sort)) && (!this.hasIntegers || this.given.largest !== undefined)
    );
  }

  /** For breadth-first search. */
  ladder(): Bounds[] {
    const rungs = LADDER.map(([main, other, largest]) =>
      this.bounds((sort) => (this.main.has(sort) ? main : other), largest),
    );
    return [...new Map(rungs.map((rung) => [[...rung.sizes.values(), rung.largest].join(), rung])).values()];
  }

  /** For a random run. `growth`, from 0 to 1, is the chance of larger sorts than usual. */
  sample(random: Random, growth: number): Bounds {
    const isLarge = random.chance(growth);
    const larger = (): number =>
      4 + Math.ceil(random.chance(growth ** 2) ? (this.most - 4) * random.fraction() ** 2 : 4 * random.fraction());
    const large =
      this.named.length > 0 && random.chance(0.3) ? random.pick(this.named) : isLarge ? larger() : undefined;
    const grown = random.chance(0.3) ? random.pick(this.sorts) : undefined;
    const sizeOf = (sort: DeclaredSort): number =>
      large && (grown ? sort === grown : this.main.has(sort))
        ? large
        : random.pick(this.main.has(sort) ? MAIN_SIZES : OTHER_SIZES);
    return this.bounds(sizeOf, random.pick(LARGEST_INTEGERS));
  }

  /** Room for these sizes, rounded up so that few machines serve all. */
  capacityFor({ sizes }: Bounds): Map<DeclaredSort, number> {
    const roomFor = (size: number): number => (size <= 4 ? 4 : size <= 8 ? 8 : Math.max(size, this.most));
    return new Map(this.sorts.map((sort) => [sort, this.given.sizes.get(sort) ?? roomFor(sizes.get(sort) ?? 1)]));
  }

  private bounds(sizeOf: (sort: DeclaredSort) => number, largest: number | undefined): Bounds {
    return {
      sizes: new Map(this.sorts.map((sort) => [sort, this.given.sizes.get(sort) ?? sizeOf(sort)])),
      largest: this.hasIntegers ? (this.given.largest ?? largest) : undefined,
    };
  }
}
