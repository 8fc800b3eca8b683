/** How the claims of one model differ from those that a baseline has for it. */
import type { ClaimReport, Comparison, ModelReport, SideCondition } from "./schema.js";
import { groupBy, isSearch } from "./status.js";

export type Change = Comparison["claims"][number];

/** Whether a change can turn a check green while proving less. */
function weakens(kind: ClaimReport["kind"], change: Change["change"]): boolean {
  return change === "changed" || (change === "added") === (kind === "axiom");
}

function statedChanges(before: ModelReport, after: ModelReport): Change[] {
  const keyOf = ({ kind, name }: ClaimReport): string => `${kind} ${name}`;
  // Unnamed axioms are numbered, so moving them shifts their names. What counts is that each is still there.
  const isKept = (claim: ClaimReport, others: readonly ClaimReport[]): boolean =>
    others.some(
      (other) =>
        other.kind === claim.kind &&
        other.fingerprint === claim.fingerprint &&
        (other.name === claim.name || claim.kind === "axiom"),
    );
  const gone = new Map(
    before.claims.filter((claim) => !isKept(claim, after.claims)).map((claim) => [keyOf(claim), claim]),
  );
  const come = new Map(
    after.claims.filter((claim) => !isKept(claim, before.claims)).map((claim) => [keyOf(claim), claim]),
  );
  return [...new Map([...gone, ...come])].map(([key, { kind, name }]) => {
    const [old, current] = [gone.get(key), come.get(key)];
    const change = old && current ? "changed" : old ? "removed" : "added";
    return {
      model: after.name,
      kind,
      name,
      change,
      weakens: weakens(kind, change),
      before: old?.text,
      after: current?.text,
      location: current?.location,
    };
  });
}

type CheckChange = Omit<Change, "model" | "kind">;

/** One change for each declaration that lost or gained a side condition. */
function recordedChanges(before: readonly SideCondition[], after: readonly SideCondition[]): CheckChange[] {
  const onlyIn = (own: readonly SideCondition[], others: readonly SideCondition[]): Map<string, SideCondition[]> => {
    const shared = new Set(others.map(({ fingerprint }) => fingerprint));
    return groupBy(
      own.filter(({ fingerprint }) => !shared.has(fingerprint)),
      ({ name }) => name,
    );
  };
  const [lost, gained] = [onlyIn(before, after), onlyIn(after, before)];
  const textOf = (conditions?: SideCondition[]): string | undefined => conditions?.map(({ text }) => text).join("\n");
  return [...new Set([...lost.keys(), ...gained.keys()])].map((name) => ({
    name,
    change: !lost.has(name) ? "added" : after.some((one) => one.name === name) ? "changed" : "removed",
    weakens: lost.has(name),
    before: textOf(lost.get(name)),
    after: textOf(gained.get(name)),
    location: gained.get(name)?.[0].location,
  }));
}

/** A report of the first release tells only how many side conditions each declaration has, and a bounded one not that. */
function countedChanges(before: ModelReport, after: ModelReport): CheckChange[] {
  if (isSearch(before) || isSearch(after)) return [];
  const counts = new Map(after.supports.map(({ name, obligations }) => [name, obligations]));
  return before.supports.flatMap(({ name, obligations }): CheckChange[] => {
    const owner = name.replace("checks of ", "").replace(/ \(abstract\)$/, "");
    const count = counts.get(name) ?? 0;
    return name.includes("checks of ") && count < obligations
      ? [{ name: owner, change: count > 0 ? "changed" : "removed", weakens: true }]
      : [];
  });
}

export function claimChanges(before: ModelReport, after: ModelReport): Change[] {
  const stated = statedChanges(before, after);
  const checks =
    before.sideConditions && after.sideConditions
      ? recordedChanges(before.sideConditions, after.sideConditions)
      : countedChanges(before, after);
  // A declaration that comes, goes or changes takes its side conditions along, and is listed once.
  const isListed = ({ name, weakens: isLoss }: CheckChange): boolean =>
    stated.some(
      (owner) => owner.name === name && owner.change !== (isLoss ? "added" : "removed") && owner.kind !== "asserts",
    );
  return [
    ...stated,
    ...checks.filter((one) => !isListed(one)).map((one) => ({ model: after.name, kind: "checks", ...one })),
  ];
}
