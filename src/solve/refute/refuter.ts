import { magnitude } from "../../logic/arithmetic.js";
import type { Sequent } from "../../logic/query.js";
import type { DeclaredSort } from "../../logic/sort.js";
import { integersOf, sizeOf, type Structure } from "../../logic/structure.js";
import type { Term } from "../../logic/term.js";
import { satisfies } from "./confirm.js";
import { extractStructures } from "./extract.js";
import { finiteInstance, type Shape, shapeOf, type Sizes } from "./finite.js";
import { sizeOfSort } from "../lower/counts.js";
import { formulasOf, type Problem } from "../lower/problem.js";
import { withFewFacts } from "./simplify.js";
import type { Workbench } from "../workbench.js";

const WORK_PER_SHRINK = 3_000_000;
const SMALL_INTEGERS = [1, 3, 10];

/** Finds, checks and shrinks countermodels of one query. */
export class Refuter {
  readonly shape: Shape;
  private readonly formulas: readonly Term[];

  constructor(
    private readonly bench: Workbench,
    private readonly query: Sequent,
  ) {
    this.shape = shapeOf(query);
    this.formulas = formulasOf(query);
  }

  /** The workbench's candidate, if it is a countermodel. */
  fromCandidate(problem: Problem): Structure | undefined {
    const guesses = extractStructures(this.bench.candidate, problem, this.shape.sorts);
    return (
      guesses.find((guess) => satisfies(guess, this.formulas)) ??
      guesses.find((guess) => satisfies(guess, this.formulas, this.bench))
    );
  }

  /** How large the workbench's candidate says that the counted sorts are, if there are any. */
  sizesOfCandidate({ symbols }: Problem): Sizes[] {
    const { candidate } = this.bench;
    const wanted = (sort: DeclaredSort): number => {
      const { symbol } = sizeOfSort(sort);
      const stated = symbols.includes(symbol) ? candidate.table(symbol).at(0) : NaN;
      return Math.max(1, Number.isNaN(stated) ? candidate.domain(sort).indices.size : stated);
    };
    return this.shape.exact.length > 0 ? [new Map(this.shape.exact.map((sort) => [sort, wanted(sort)]))] : [];
  }

  /** "paused" if the work ran out before the instance was settled. */
  within(
    sizes: Sizes,
    integerBound: number | undefined,
    work: number,
    deadline: number,
  ): Structure | "none" | "paused" {
    const problem = finiteInstance(this.query, this.shape, sizes);
    const search = this.bench.search(problem, { work, turn: 0, integerBound });
    const { state } = search.run(deadline);
    search.dispose();
    return state === "saturated" ? (this.fromCandidate(problem) ?? "none") : state === "paused" ? state : "none";
  }

  /** Few elements, then small integers, then few true facts. */
  shrink(countermodel: Structure, deadline: number): Structure {
    let smallest = countermodel;
    const sizes = new Map(this.shape.exact.map((sort) => [sort, sizeOf(smallest, sort)]));
    const largestInteger = (): bigint =>
      integersOf(smallest).reduce((most, value) => (magnitude(value) > most ? magnitude(value) : most), 0n);
    const improves = (tried: Sizes, integerBound?: number): boolean => {
      if (performance.now() > deadline) return false;
      const found = this.within(tried, integerBound, WORK_PER_SHRINK, deadline);
      if (typeof found !== "string") smallest = found;
      return typeof found !== "string";
    };
    const shrinkSort = (sort: DeclaredSort): void => {
      const bound = largestInteger() > 0n ? SMALL_INTEGERS.find((small) => small >= largestInteger()) : undefined;
      for (let size = 1; size < sizeOf(smallest, sort); size++)
        if (improves(new Map(sizes).set(sort, size), bound)) break;
      sizes.set(sort, sizeOf(smallest, sort));
    };
    for (const sort of this.shape.sorts) shrinkSort(sort);
    SMALL_INTEGERS.some((bound) => bound >= largestInteger() || improves(sizes, bound));
    return withFewFacts(smallest, this.formulas, deadline);
  }
}
