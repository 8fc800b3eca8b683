import * as build from "../../logic/build.js";
import { baseSort, BOOL, INT, type Sort } from "../../logic/sort.js";
import { memoize, subterms, type Term } from "../../logic/term.js";
import { countedSet } from "../lower/counts.js";
import { someElement } from "../lower/theory.js";
import type { Candidate } from "./candidate.js";
import type { Reader } from "./reader.js";

/** How many functions are nested in a ground term. */
export const depthOf: (term: Term) => number = memoize((term: Term): number =>
  term.args.length === 0 ? 0 : 1 + Math.max(...term.args.map(depthOf)),
);

/** The ground terms met so far: what variables can be instantiated with. */
export class GroundTerms {
  readonly counts: Term[] = [];
  private readonly givenKeys = new Set<Term>();
  private readonly seen = new Set<Term>();
  /** Each with its depth. Of two terms with one value, the shallower and then the earlier stands for it. */
  private readonly usable = new Map<Term, number>();

  /**
   * Takes note of an asserted formula, and returns the applications that are new. Its integers count as at least
   * `generation` deep, since arithmetic on literals makes a new term with nothing nested.
   */
  record(formula: Term, generation: number): Term[] {
    const applications = subterms([formula], this.seen).filter((part) => part.op === "apply");
    for (const application of applications) {
      const isCount = countedSet(application.symbol) !== undefined;
      if (isCount) this.counts.push(application);
      // An integer that is nobody's key is rarely the one that a quantifier needs.
      else if (baseSort(application.sort) === INT)
        this.offer(application, Math.max(generation, depthOf(application) + 1));
      else if (application.sort !== BOOL) this.offer(application);
      for (const key of application.args) {
        if (baseSort(key.sort) !== INT) continue;
        this.offer(key, Math.max(generation, depthOf(key)));
        if (generation === 0) this.givenKeys.add(key);
      }
    }
    return applications;
  }

  /** Takes note of the ground integers that a clause compares its variables with. */
  recordBounds(clause: Term): void {
    for (const part of subterms([clause])) {
      if (!part.free.some((variable) => variable.sort === INT)) continue;
      for (const arg of part.args) if (baseSort(arg.sort) === INT && arg.free.length === 0) this.offer(arg);
    }
  }

  /** A clause about `f(k + 1)` says something of `f(n)` at `k = n - 1`. */
  offerInverses(clause: Term): void {
    for (const { op, args } of subterms([clause]).flatMap((part) => (part.op === "apply" ? part.args : []))) {
      if ((op !== "add" && op !== "sub") || args[0].op !== "variable" || args[1].free.length > 0) continue;
      for (const key of this.givenKeys) this.offer(build.arithmetic(op === "add" ? "sub" : "add", key, args[1]));
    }
  }

  offer(term: Term, depth: number = depthOf(term)): void {
    if (depth < (this.usable.get(term) ?? Infinity)) this.usable.set(term, depth);
  }

  /** Gives each value of the candidate its term, and returns the greatest depth among them. */
  nameValues(candidate: Candidate, reader: Reader, sorts: ReadonlySet<Sort>): number {
    candidate.domain(BOOL).name(0, build.FALSE, 0);
    candidate.domain(BOOL).name(1, build.TRUE, 0);
    for (const [term, depth] of this.usable) candidate.domain(term.sort).name(reader.reading(term)(), term, depth);
    let deepest = 0;
    for (const sort of sorts) {
      const domain = candidate.domain(sort);
      if (domain.named.length === 0) {
        if (!domain.indices.has(0)) domain.indices.set(0, domain.indices.size);
        domain.name(0, sort === INT ? build.ZERO : someElement(sort), 0);
      }
      const depth = (value: number): number => domain.depths.get(value) as number;
      domain.named.sort((a, b) => depth(a) - depth(b));
      deepest = Math.max(deepest, depth(domain.named[domain.named.length - 1]));
    }
    candidate.isNamed = true;
    candidate.version++;
    return deepest;
  }
}
