/** From the verdicts of obligations to the status of properties, models and the run. */
import type { ModelReport, ObligationReport, Report, TheoremReport } from "./schema.js";

type Status = Report["status"];

export const EXIT_CODES: Record<Status, number> = {
  proved: 0,
  bounded: 0,
  partial: 0,
  failed: 1,
  error: 2,
  unknown: 3,
};

/** Undecided consistency is a warning, and changes no status. */
export function isAdvisory({ kind, status, pending }: ObligationReport): boolean {
  return kind === "consistency" && status === "unknown" && !pending;
}

/** It looked for runs, and proves nothing. */
export function isSearch({ bound, simulation }: ModelReport): boolean {
  return bound !== undefined || simulation !== undefined;
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

function ownStatus(theorem: TheoremReport, obligations: readonly ObligationReport[]): TheoremReport["status"] {
  const counted = obligations.filter((obligation) => !isAdvisory(obligation));
  const worst = (["failed", "unknown", "omitted"] as const).find((status) =>
    counted.some((obligation) => obligation.status === status),
  );
  return worst ?? (obligations.length < theorem.obligations ? "partial" : "proved");
}

/** The names reachable from `start`, itself included. */
export function closureOf(start: Iterable<string>, next: (name: string) => Iterable<string>): Set<string> {
  const reached = new Set(start);
  for (const name of reached) for (const further of next(name)) reached.add(further);
  return reached;
}

/** The theorems of a model, with what each one's own obligations say and what it rests on. */
export class Foundations {
  readonly own: ReadonlyMap<string, TheoremReport["status"]>;
  private readonly used: ReadonlyMap<string, ReadonlySet<string>>;
  /** For each theorem, those that it rests on, directly or not, and that are refuted, undecided or omitted. */
  readonly blockers: ReadonlyMap<string, string[]>;
  /** Likewise, those that were not wholly checked. */
  readonly unchecked: ReadonlyMap<string, string[]>;

  constructor({ properties, supports, obligations }: Pick<ModelReport, "properties" | "supports" | "obligations">) {
    const theorems = [...properties, ...supports];
    const groups = groupBy(obligations, ({ theorem }) => theorem);
    this.own = new Map(theorems.map((theorem) => [theorem.name, ownStatus(theorem, groups.get(theorem.name) ?? [])]));
    this.used = new Map(
      theorems.map(({ name }) => [name, new Set(groups.get(name)?.flatMap(({ used }) => used ?? []))]),
    );
    const edges = theorems.flatMap(({ name, restsOn, ifUsed = [] }) => {
      const isUnused = (base: string): boolean =>
        this.own.get(name) === "proved" && ifUsed.includes(base) && !this.used.get(name)?.has(base);
      return restsOn.flatMap((base) => (isUnused(base) ? [] : [{ base, name }]));
    });
    const dependents = groupBy(edges, ({ base }) => base);
    const restingOn = (test: (status: TheoremReport["status"] | undefined) => boolean): Map<string, string[]> => {
      const causes = new Map<string, string[]>();
      for (const base of [...dependents.keys()].filter((name) => test(this.own.get(name)))) {
        for (const name of closureOf([base], (below) => dependents.get(below)?.map((edge) => edge.name) ?? []))
          if (!causes.get(name)?.push(base)) causes.set(name, [base]);
      }
      return causes;
    };
    this.blockers = restingOn((status) => status !== "proved" && status !== "partial");
    this.unchecked = restingOn((status) => status === "partial");
  }

  usedBy(names: Iterable<string>): Set<string> {
    return closureOf(names, (name) => this.used.get(name) ?? []);
  }

  /** Why a theorem is blocked or partial, besides its own obligations. */
  causesOf(name: string): string[] {
    return (this.blockers.get(name) ?? this.unchecked.get(name) ?? []).filter((base) => base !== name);
  }
}

/** Works out every status in a model from its obligations. `whole`: neither a filter nor a shard was applied. */
export function concludeModel(model: ModelReport, whole: boolean): ModelReport {
  const foundations = new Foundations(model);
  const { own, blockers, unchecked } = foundations;
  const best = isSearch(model) ? "bounded" : "proved";
  const endless = new Set(
    model.obligations.flatMap(({ kind, status, theorem }) =>
      kind === "termination" && status === "failed" ? [theorem] : [],
    ),
  );

  const conclude = (theorem: TheoremReport): TheoremReport => {
    const { name } = theorem;
    let status = own.get(name) as TheoremReport["status"];
    // A claim about a function that does not end has no meaning to be decided.
    if (status === "unknown" && blockers.get(name)?.some((base) => endless.has(base))) status = "blocked";
    if (status === "proved") status = blockers.has(name) ? "blocked" : unchecked.has(name) ? "partial" : best;
    return {
      ...theorem,
      status,
      uses: status === "proved" ? [...foundations.usedBy([name])].filter((other) => other !== name) : undefined,
    };
  };
  const [properties, supports] = [model.properties.map(conclude), model.supports.map(conclude)];
  const statuses = new Set([...properties, ...supports].map(({ status }) => status));
  const counted = model.obligations.filter((obligation) => !isAdvisory(obligation));
  let status: Status = !whole || statuses.has("partial") ? "partial" : best;
  if (statuses.has("blocked") || counted.some((obligation) => obligation.status !== "proved")) status = "unknown";
  if (counted.some((obligation) => obligation.status === "failed")) status = "failed";

  const means = model.claims
    .filter(({ kind }) => kind === "axiom" || kind === "invariant" || kind === "lemma")
    .map(({ name }) => name);
  const ends = properties
    .filter(({ name, kind }) => kind !== "scenario" && !means.includes(name))
    .map(({ name }) => name);
  const needed = foundations.usedBy([
    ...(ends.length > 0 ? ends : properties.map(({ name }) => name)),
    ...supports.map(({ name }) => name),
  ]);
  return {
    ...model,
    status,
    properties,
    supports,
    unused: status === "proved" ? means.filter((name) => !needed.has(name)) : undefined,
  };
}

export function concludeReport(report: Omit<Report, "status">): Report {
  const statuses = new Set<Status>(report.models.map(({ status }) => status));
  if (report.errors.length > 0 || report.models.length === 0) statuses.add("error");
  if (report.rejections?.length) statuses.add("failed");
  const status =
    (["error", "failed", "unknown", "partial", "bounded"] as const).find((worst) => statuses.has(worst)) ?? "proved";
  // The first object only fixes the order of the fields.
  return { ...{ version: 1, status }, ...report, status };
}

/** Under `--strict`, a warning fails the run. */
export function underStrictRule(report: Report): Report {
  const message = "There are warnings, and --strict makes them fail the check.";
  const others = (report.rejections ?? []).filter((rejection) => rejection.message !== message);
  return report.warnings.length === 0
    ? report
    : concludeReport({ ...report, rejections: [...others, { message, location: null }] });
}

export function withoutRepeats<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
