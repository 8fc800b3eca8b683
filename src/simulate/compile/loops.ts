/** Code that visits the values of some variables at which some conditions hold, and as few others as it can. */
import * as build from "../../logic/build.js";
import { BOOL } from "../../logic/sort.js";
import type { Term } from "../../logic/term.js";
import { isUnbounded, type Region } from "../layout.js";
import { horizonOf } from "./horizon.js";
import { conjunctsOf, disjunctsOf, plainFirst } from "./junctions.js";
import { MOST_ELEMENTS_FOR_SUBSETS } from "./runtime.js";
import type { Unit } from "./unit.js";

const MOST_BRANCHES = 24;
const LONGEST_RANGE = 4_096;
/** How much of a range that is too long is tried. */
const GLANCE = 64;

export interface Visit {
  /** Code for whether a variable stands for infinitely many values here. */
  readonly atEdge: string;
  /** The same values may be visited again. */
  readonly repeats: boolean;
}

export interface Enumeration {
  readonly variables: readonly Term[];
  readonly conditions: readonly Term[];
  /** Arguments of a step, for which likely values will do. For the others the answer is exact, or `unsure` is set. */
  readonly picked?: ReadonlySet<Term>;
  /** Terms that tell which integers are likely, besides the conditions. */
  readonly hints?: readonly Term[];
  /** Even a variable that no condition mentions takes all of its values. */
  readonly isExhaustive?: boolean;
  readonly visit: (where: Visit) => string;
}

interface Place {
  readonly open: readonly Term[];
  readonly conditions: readonly Term[];
  readonly edges: readonly string[];
  readonly branches: number;
}

const isReady = (term: Term, open: readonly Term[]): boolean => !term.free.some((one) => open.includes(one));

class Loops {
  constructor(
    private readonly unit: Unit,
    private readonly task: Enumeration,
  ) {}

  from(place: Place): string {
    const { open, conditions, edges, branches } = place;
    const ready = conditions.filter((condition) => isReady(condition, open));
    const rest = { ...place, conditions: conditions.filter((condition) => !ready.includes(condition)) };
    const inner =
      open.length === 0
        ? this.task.visit({ atEdge: edges.join("||") || "false", repeats: branches > 1 })
        : (this.byEquation(rest) ?? this.byEntries(rest) ?? this.byCases(rest) ?? this.byTrying(rest));
    return `if(${
      plainFirst(ready)
        .map((condition) => this.unit.expression(condition))
        .join("&&") || "true"
    }){${inner}}`;
  }

  private after(place: Place, bound: readonly Term[], met?: Term): string {
    return this.from({
      ...place,
      open: place.open.filter((variable) => !bound.includes(variable)),
      conditions: place.conditions.filter((condition) => condition !== met),
    });
  }

  private equation(condition: Term, open: readonly Term[]): readonly Term[] | undefined {
    if (open.includes(condition)) return [condition, build.TRUE];
    if (condition.op === "not" && open.includes(condition.body)) return [condition.body, build.FALSE];
    if (condition.op !== "eq") return undefined;
    return [condition.args, condition.args.toReversed()].find(([a, b]) => open.includes(a) && isReady(b, open));
  }

  private byEquation(place: Place): string | undefined {
    for (const condition of place.conditions) {
      const [variable, value] = this.equation(condition, place.open) ?? [];
      if (!variable) continue;
      const [name, fits] = [variable, build.sortCondition(variable, variable.sort)].map((term) =>
        this.unit.expression(term),
      );
      return `const ${name}=${this.unit.expression(value)};if(${fits}){${this.after(place, [variable], condition)}}`;
    }
    return undefined;
  }

  /** The variables that the entries of a relation would give values to, if that beats trying each. */
  private drivenBy(condition: Term, open: readonly Term[]): Term[] {
    if (condition.op !== "apply" || !this.unit.isListed(condition.symbol)) return [];
    const given = open.filter((variable) => condition.args.includes(variable));
    const isWorthIt = given.some(({ sort }) => isUnbounded(sort)) || 2 * given.length > condition.args.length;
    return isWorthIt ? given : [];
  }

  private byEntries(place: Place): string | undefined {
    const { unit } = this;
    const [best] = place.conditions
      .map((atom) => ({ atom, given: this.drivenBy(atom, place.open) }))
      .sort((a, b) => b.given.length - a.given.length);
    if (!best?.given.length) return undefined;
    const { atom, given } = best;
    const { id, base, columns } = unit.layout.regionOf(atom.symbol) as Region;
    const [index, offset] = [unit.fresh(), unit.fresh()];
    const values = given.map((variable) => {
      const key = unit.keyAt(columns[atom.args.indexOf(variable)], offset);
      return `const ${unit.expression(variable)}=${variable.sort === BOOL ? `${key}!==0` : key};`;
    });
    // Entries that differ only in a column which is still open would give the same values again.
    const stillOpen = place.open.filter((variable) => !given.includes(variable));
    const isWhole = isReady(atom, stillOpen);
    const tests = [
      ...given.map((variable) => unit.expression(build.sortCondition(variable, variable.sort))),
      ...(isWhole ? [`${unit.cellOf(atom)}===${base}+${offset}`] : []),
    ];
    const inner = this.after(
      { ...place, branches: place.branches * (isWhole ? 1 : 2) },
      given,
      isWhole ? atom : undefined,
    );
    const body = `const ${offset}=U[${base}+${index}]-${base};${values.join("")}if(${tests.join("&&")}){${inner}}`;
    return this.counting(index, `C[${id}]`, body, given);
  }

  /** Each side of a disjunction may give values in its own way. */
  private byCases(place: Place): string | undefined {
    const { open, conditions, branches } = place;
    const gives = (side: Term): boolean =>
      conjunctsOf(side).some((part) => this.equation(part, open) || this.drivenBy(part, open).length > 0) ||
      (side.treeSize < 200 && disjunctsOf(side).length > 1 && disjunctsOf(side).every(gives));
    for (const condition of conditions) {
      const sides = disjunctsOf(condition);
      const isWanted =
        this.task.isExhaustive || condition.free.some((one) => open.includes(one) && isUnbounded(one.sort));
      if (!isWanted || sides.length < 2 || branches * sides.length > MOST_BRANCHES || !sides.every(gives)) continue;
      const others = conditions.filter((other) => other !== condition);
      return sides
        .map((side) =>
          this.from({ ...place, conditions: [...conjunctsOf(side), ...others], branches: branches * sides.length }),
        )
        .join("");
    }
    return undefined;
  }

  private byTrying(place: Place): string {
    const { unit } = this;
    const { open, conditions } = place;
    const merit = (variable: Term): number => {
      const others = open.filter((other) => other !== variable);
      const about = conditions.filter(({ free }) => free.includes(variable));
      const isEndless = isUnbounded(variable.sort) && this.limitsOf(variable, place).highs.length === 0;
      if (about.length === 0) return -100;
      return 4 * about.filter((condition) => isReady(condition, others)).length + about.length - (isEndless ? 6 : 0);
    };
    const [[, variable]] = open.map((one) => [merit(one), one] as const).sort(([a], [b]) => b - a);
    const { sort } = variable;
    const [name, isPicked] = [unit.expression(variable), this.task.picked?.has(variable)];
    const inner = (): string => this.after(place, [variable]);
    if (!isPicked && !this.task.isExhaustive && !conditions.some(({ free }) => free.includes(variable)))
      return `const ${name}=${unit.firstOf(sort)};${inner()}`;
    if (isUnbounded(sort)) return this.overIntegers(variable, place);
    if (sort.kind === "enum") return this.overList(variable, unit.listOf(sort.values), inner());
    if (sort.kind === "set") {
      const size = unit.sizeOf(sort.element);
      const doubt = isPicked ? "" : `if(${size}>${MOST_ELEMENTS_FOR_SUBSETS})unsure=true;`;
      return doubt + this.overList(variable, `R.subsets(${size})`, inner());
    }
    const { strings, pickableStrings } = unit.layout;
    const count = sort.kind === "label" ? `${isPicked ? pickableStrings : strings.length}` : unit.sizeOf(sort);
    const index = unit.fresh();
    const doubt = sort.kind === "label" && isPicked ? "R.sampled=true;" : "";
    const value = sort === BOOL ? `${index}!==0` : index;
    return doubt + this.counting(index, count, `const ${name}=${value};${inner()}`, [variable]);
  }

  private counting(index: string, count: string, body: string, given: readonly Term[]): string {
    const [total, left] = [this.unit.fresh(), this.unit.fresh()];
    const start = `const ${total}=${count};if((R.work+=${total})>R.deadline)R.fail("work");`;
    return given.some((variable) => this.task.picked?.has(variable))
      ? `${start}for(let ${left}=${total},${index}=R.spin(${total});${left}>0;${left}--,${index}=${index}+1===${total}?0:${index}+1){${body}}`
      : `${start}for(let ${index}=0;${index}<${total};${index}++){${body}}`;
  }

  private overList(variable: Term, values: string, inner: string): string {
    const [list, index] = [this.unit.fresh(), this.unit.fresh()];
    const body = `const ${this.unit.expression(variable)}=${list}[${index}];${inner}`;
    return `const ${list}=${values};${this.counting(index, `${list}.length`, body, [variable])}`;
  }

  /** What the conditions say outright of an integer's range. */
  private limitsOf(variable: Term, { open, conditions }: Place): { lows: Term[]; highs: Term[] } {
    const lows = variable.sort.kind === "nat" ? [build.ZERO] : [];
    const highs: Term[] = [];
    const shiftOf = (term: Term): Term | undefined => {
      if (term === variable) return build.ZERO;
      if ((term.op !== "add" && term.op !== "sub") || term.args[0] !== variable) return undefined;
      return isReady(term.args[1], open) ? build.arithmetic(term.op, build.ZERO, term.args[1]) : undefined;
    };
    for (const condition of conditions) {
      const isStrict = condition.op === "not";
      const comparison = isStrict ? condition.body : condition;
      if (comparison.op !== "le") continue;
      const [small, large] = isStrict ? comparison.args.toReversed() : comparison.args;
      const gap = isStrict ? build.ONE : build.ZERO;
      const [below, above] = [shiftOf(small), shiftOf(large)];
      if (below && isReady(large, open)) highs.push(build.arithmetic("sub", large, build.sum([below, gap])));
      if (above && isReady(small, open)) lows.push(build.arithmetic("sub", build.sum([small, gap]), above));
    }
    return { lows, highs };
  }

  private overIntegers(variable: Term, place: Place): string {
    const { unit, task } = this;
    const { lows, highs } = this.limitsOf(variable, place);
    const tightest = (pick: string, terms: Term[]): string | undefined =>
      terms.length > 0 ? `Math.${pick}(${terms.map((term) => unit.expression(term)).join()})` : undefined;
    const [least, most] = [tightest("max", lows), tightest("min", highs)];
    const isPicked = task.picked?.has(variable);
    const formulas = [...place.conditions, ...((isPicked && task.hints) || [])];
    const known = new Set(formulas.flatMap(({ free }) => free).filter((one) => !place.open.includes(one)));
    const horizon = least && most && !isPicked ? undefined : horizonOf(unit, variable, formulas, known);
    const anchors = horizon?.anchors ?? [];
    if (isPicked) {
      const range = `${least ?? "-Infinity"},${most ?? "Infinity"}`;
      const values = `m[${unit.layout.bound.base}]>0?R.within(${range}):R.near(${range},[${anchors.join()}])`;
      return this.overList(variable, values, this.after(place, [variable]));
    }
    const [name, low, high] = [unit.expression(variable), unit.fresh(), unit.fresh()];
    const beyond = (pick: string, sign: string): string =>
      `Math.${pick}(${["0", ...anchors].join()})${sign}${horizon?.slack}`;
    const edges = [...place.edges, ...(least ? [] : [`${name}===${low}`]), ...(most ? [] : [`${name}===${high}`])];
    return [
      `let ${low}=${least ?? beyond("min", "-")},${high}=${most ?? beyond("max", "+")};`,
      horizon && !horizon.isExact ? `unsure=true;${most ? "" : `${high}+=8;`}${least ? "" : `${low}-=8;`}` : "",
      `if(${high}-${low}>${LONGEST_RANGE}){unsure=true;${low}=Math.max(${low},Math.min(${high},0)-${GLANCE});${high}=Math.min(${high},${low}+${2 * GLANCE});}`,
      `if(${low}<=${high}&&(R.work+=${high}-${low}+1)>R.deadline)R.fail("work");`,
      `for(let ${name}=${low};${name}<=${high};${name}++){${this.after({ ...place, edges }, [variable])}}`,
    ].join("");
  }
}

/** Statements. Unless a visit returns, they end by throwing if values may have been missed. */
export function enumerate(unit: Unit, task: Enumeration): string {
  const conditions = task.conditions.flatMap((condition) => conjunctsOf(condition));
  const loops = new Loops(unit, task).from({ open: task.variables, conditions, edges: [], branches: 1 });
  return `{let unsure=false;${loops}if(unsure)R.fail("quantifier");}`;
}
