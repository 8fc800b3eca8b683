import * as build from "../../logic/build.js";
import { baseSort, BOOL, INT, type Sort } from "../../logic/sort.js";
import { subterms, type Term } from "../../logic/term.js";
import { countedSet } from "../lower/counts.js";
import { someElement } from "../lower/theory.js";
import { type Candidate, Names } from "./candidate.js";
import { IntegerKinds, type Kind, type Kinds, resolved } from "./integer-kinds.js";
import type { Reader } from "./reader.js";

interface Offer {
  readonly term: Term;
  readonly depth: number;
  readonly kind?: Kind;
}

/** The ground terms met so far: what variables can be instantiated with. */
export class GroundTerms {
  /** Each with its depth. */
  readonly counts = new Map<Term, number>();
  readonly kinds = new IntegerKinds();
  private readonly givenKeys = new Map<Term, Kind>();
  private readonly seen = new Set<Term>();
  private readonly depths = new Map<Term, number>();
  /** Of two terms with one value, the shallower and then the earlier stands for it. */
  private readonly offers: Offer[] = [];
  private readonly namesByKind = new Map<Kind, Names>();

  /** If `isBounded`, the integers in range are all there is to try, and are offered without a kind. */
  constructor(
    private readonly depthOfCount: number,
    private readonly isBounded: boolean,
  ) {}

  /** The query's own terms have depth 0. Another is no deeper than the instance that brought it, nor much than its parts. */
  private depthOf(term: Term, generation: number): number {
    const known = this.depths.get(term);
    if (known !== undefined) return known;
    // Arithmetic on literals, and a fact about sizes, make new terms that have no parts.
    const isMade =
      term.op === "literal" ? term.sort === INT : term.args.length === 0 && term.symbol.role === "internal";
    const step = term.op === "apply" && countedSet(term.symbol) ? this.depthOfCount : 1;
    const parts = term.args.map((arg) => step + this.depthOf(arg, generation));
    const depth = isMade ? generation : Math.min(generation, Math.max(0, ...parts));
    this.depths.set(term, depth);
    return depth;
  }

  /** Takes note of an asserted formula, and returns the applications that are new. */
  record(formula: Term, generation: number): Term[] {
    const applications = subterms([formula], this.seen).filter((part) => part.op === "apply");
    for (const application of applications) {
      const [signature, depth] = [this.kinds.signature(application.symbol), this.depthOf(application, generation)];
      if (countedSet(application.symbol)) this.counts.set(application, depth);
      // An integer that is nobody's key is rarely the one that a quantifier needs.
      else if (baseSort(application.sort) === INT) this.offer(application, depth + 1, signature.at(-1));
      else if (application.sort !== BOOL) this.offer(application, depth);
      application.args.forEach((key, column) => {
        if (baseSort(key.sort) !== INT) return;
        this.offer(key, this.depthOf(key, generation), signature[column]);
        if (generation === 0) this.givenKeys.set(key, signature[column]);
      });
    }
    return applications;
  }

  /** Takes note of the ground integers that a clause compares its variables with. */
  recordBounds(clause: Term, kinds: Kinds): void {
    for (const part of subterms([clause])) {
      if (!part.free.some((variable) => variable.sort === INT)) continue;
      const kind = part.op === "apply" ? undefined : part.args.map((arg) => kinds.get(arg)).find(Boolean);
      part.args.forEach((arg, column) => {
        if (baseSort(arg.sort) === INT && arg.free.length === 0)
          this.offer(
            arg,
            arg.op === "literal" ? 1 : 0,
            part.op === "apply" ? this.kinds.signature(part.symbol)[column] : kind,
          );
      });
    }
  }

  /** A clause about `f(k + 1)` says something of `f(n)` at `k = n - 1`. */
  offerInverses(clause: Term, kinds: Kinds): void {
    for (const { op, args } of subterms([clause]).flatMap((part) => (part.op === "apply" ? part.args : []))) {
      if ((op !== "add" && op !== "sub") || args[0].op !== "variable" || args[1].free.length > 0) continue;
      for (const [key, kind] of this.givenKeys)
        if (resolved(kind) === resolved(kinds.get(args[0]) as Kind))
          this.offer(build.arithmetic(op === "add" ? "sub" : "add", key, args[1]), 1, kind);
    }
  }

  offer(term: Term, depth: number, kind?: Kind): void {
    if (!this.isBounded || !kind || baseSort(term.sort) !== INT) this.offers.push({ term, depth, kind });
  }

  namesOf(kind: Kind): Names {
    if (!this.namesByKind.has(resolved(kind))) this.namesByKind.set(resolved(kind), new Names());
    return this.namesByKind.get(resolved(kind)) as Names;
  }

  /** Gives each value of the candidate its term, and returns the greatest depth among them. */
  nameValues(candidate: Candidate, reader: Reader, sorts: ReadonlySet<Sort>): number {
    candidate.domain(BOOL).name(0, build.FALSE, 0);
    candidate.domain(BOOL).name(1, build.TRUE, 0);
    for (const names of this.namesByKind.values()) names.clear();
    for (const { term, depth, kind } of this.offers) {
      const value = reader.reading(term)();
      candidate.domain(term.sort).name(value, term, depth);
      if (kind) this.namesByKind.get(resolved(kind))?.name(value, term, depth);
    }
    for (const sort of sorts) {
      const domain = candidate.domain(sort);
      if (domain.named.length > 0) continue;
      if (!domain.indices.has(0)) domain.indices.set(0, domain.indices.size);
      domain.name(0, sort === INT ? build.ZERO : someElement(sort), 0);
    }
    candidate.isNamed = true;
    candidate.version++;
    const all = [...[...sorts].map((sort) => candidate.domain(sort)), ...this.namesByKind.values()];
    return Math.max(0, ...all.map((names) => names.sort()));
  }
}
