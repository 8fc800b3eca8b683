/** The rules that derive "leads to". docs/liveness.md says why each is sound. */
import * as build from "../../logic/build.js";
import { type Location, refuse } from "../../logic/diagnostic.js";
import { partOf } from "../../logic/parts.js";
import type { Progress } from "../../logic/proof.js";
import { quantifyConstants, substitute } from "../../logic/rewrite.js";
import { isSubset, sameMembers } from "../../logic/sets.js";
import { baseSort, type Sort } from "../../logic/sort.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { weakFairness } from "./fairness.js";
import type { Runs } from "./runs.js";

/** Whenever `from` holds, `to` holds then or later. */
export interface LeadsTo {
  readonly from: Term;
  readonly to: Term;
}

export function derive(runs: Runs, progress: Progress): LeadsTo {
  switch (progress.rule) {
    case "fairness":
      weakFairness(runs, progress);
      return progress;
    case "ranking":
      return ranking(runs, progress);
    case "assumption":
      return assumption(runs, progress);
    case "chain":
      return transitivity(runs, progress.parts);
    case "cases": {
      const parts = progress.parts.map((part) => derive(runs, part));
      return { from: build.or(parts.map((part) => part.from)), to: build.or(parts.map((part) => part.to)) };
    }
    case "some":
      return quantified(
        "exists",
        progress.parameters,
        inScope(runs, progress.parameters, () => derive(runs, progress.each)),
      );
    case "all":
      return eventuallyAll(runs, progress);
  }
}

function inScope<T>(runs: Runs, constants: readonly LogicSymbol[], work: () => T): T {
  runs.scope.push(...constants);
  const result = work();
  runs.scope.length -= constants.length;
  return result;
}

function quantified(op: "forall" | "exists", constants: readonly LogicSymbol[], { from, to }: LeadsTo): LeadsTo {
  return { from: quantifyConstants(op, constants, from), to: quantifyConstants(op, constants, to) };
}

function stable(runs: Runs, name: string, formula: Term, location: Location): void {
  runs.inEveryStep(
    { name: `${name}/stable`, location, description: "once the condition holds, it holds for good" },
    ({ after }) => build.implies(formula, after(formula)),
  );
}

function transitivity(runs: Runs, parts: readonly Progress[]): LeadsTo {
  const name = runs.name("chain");
  const links = parts.map((part) => derive(runs, part));
  const { to } = links[links.length - 1];
  links.slice(1).forEach(({ from }, index) => {
    const part = {
      name: `${name}/link${index + 1}`,
      location: parts[index + 1].location,
      description: "this link starts where the one before ends",
    };
    runs.inEveryState(part, build.implies(links[index].to, build.or([from, to])));
  });
  return { from: links[0].from, to };
}

/** The rank cannot fall forever: it is a natural number, or a subset of a finite sort. */
function ranking(runs: Runs, { from, to, rank, level, descent, location }: Progress & { rule: "ranking" }): LeadsTo {
  const name = runs.name("ranking");
  const [value, isSet] = [build.apply(level), rank.sort.kind === "set"];
  const atLevel = isSet ? sameMembers(rank, value) : build.eq(rank, value);
  const below = isSet ? build.and([isSubset(rank, value), build.not(atLevel)]) : build.lt(rank, value);
  const waiting = build.and([from, build.not(to)]);
  if (!isSet) {
    const part = { name: `${name}/bounded`, location, description: "the rank is not negative" };
    runs.inEveryState(part, build.implies(waiting, build.le(build.ZERO, rank)));
  }
  inScope(runs, [level], () => {
    const step = derive(runs, descent);
    runs.inEveryState(
      { name: `${name}/covers`, location, description: "the descent starts at every rank" },
      build.implies(build.and([waiting, atLevel]), step.from),
    );
    runs.inEveryState(
      { name: `${name}/descends`, location, description: "the descent ends at the goal or at a lower rank" },
      build.implies(step.to, build.or([to, build.and([from, below])])),
    );
  });
  return { from, to };
}

function isFinite(sort: Sort): boolean {
  return sort.kind === "declared" ? sort.finite : ["bool", "enum", "set"].includes(sort.kind);
}

/** Finitely many goals that each come to hold for good come to hold together. */
function eventuallyAll(runs: Runs, { parameters, each, location }: Progress & { rule: "some" | "all" }): LeadsTo {
  const infinite = parameters.find((parameter) => !isFinite(parameter.result));
  if (infinite) {
    refuse(
      `"Each eventually" gives "eventually all" only over a finite sort, and that of ${partOf(infinite.name)?.whole ?? infinite.name} may be infinite.`,
      location,
      "Declare the sort as Finite<…>.",
    );
  }
  const name = runs.name("all");
  return inScope(runs, parameters, () => {
    const one = derive(runs, each);
    stable(runs, name, one.to, location);
    return quantified("forall", parameters, one);
  });
}

/** What holds at some time and then for good is always still to come. */
function assumption(runs: Runs, { label, args, location }: Progress & { rule: "assumption" }): LeadsTo {
  const assumed = runs.assumed("eventually").find((candidate) => candidate.label === label);
  if (!assumed) refuse(`${runs.property.name} has no assumeEventually(${JSON.stringify(label)}, …).`, location);
  const sorts = assumed.variables.map((variable) => variable.sort);
  if (args.length !== sorts.length || args.some((arg, index) => baseSort(arg.sort) !== baseSort(sorts[index]))) {
    refuse("These values do not fit the parameters of the assumption.", location);
  }
  const to = substitute(assumed.formula, assumed.variables, args);
  stable(runs, runs.name("assumption"), to, location);
  return { from: build.sortConditions(args, sorts), to };
}
