/** What a model assumes and claims, in a form that two reports can be compared by. Baselines store the fingerprints. */
import * as build from "../logic/build.js";
import { contentHash, digest } from "../logic/fingerprint.js";
import type { Action, Assumption, Check, Declaration, Liveness, Model, Refinement, Scenario } from "../logic/model.js";
import { partOf } from "../logic/parts.js";
import { printTerm } from "../logic/print.js";
import type { StepSet } from "../logic/proof.js";
import { withoutMeasures } from "../logic/recursion.js";
import { applyLambda, replaceSymbols, type Valuation } from "../logic/rewrite.js";
import type { Sort } from "../logic/sort.js";
import { type LogicSymbol, withRole } from "../logic/symbol.js";
import { contains, type Term } from "../logic/term.js";
import type { ClaimReport, SideCondition } from "./schema.js";

/** Closed formulas, and words to tell their roles apart. */
type Content = readonly (Term | string)[];

const text = (term: Term, { shapes }: Model): string => printTerm(term, { shapes, mostNodes: 300 });

/** Whether the term is about parts of values, or members of an `enum`, which only the source shows as they were written. */
function hasData(term: Term): boolean {
  const isData = (name: string, sort: Sort): boolean =>
    partOf(name) !== undefined || (sort.kind === "enum" && sort.names !== undefined);
  return contains(term, (part) =>
    part.op === "apply" ? isData(part.symbol.name, part.sort) : part.bound.some(({ name, sort }) => isData(name, sort)),
  );
}

function equations(valuation: Valuation): Term[] {
  return [...valuation]
    .sort(([a], [b]) => (a.name < b.name ? -1 : 1))
    .map(([symbol, value]) => {
      const keys = build.keyVariables(symbol);
      return build.forall(keys, build.eq(build.apply(withRole(symbol, "next"), keys), applyLambda(value, keys)));
    });
}

/** Parameters and choices count by position, so renaming one changes nothing. */
function fingerprintOf(content: Content, locals: readonly LogicSymbol[] = []): string {
  const numbered = new Map(
    locals.map((symbol, index) => [symbol, build.lambdaOf(withRole(symbol, "local", String(index)))]),
  );
  return digest(
    content
      .map((part) => (typeof part === "string" ? part : contentHash(withoutMeasures(replaceSymbols(part, numbered)))))
      .join("\n"),
  );
}

function actionContent({ guards, updates, checks }: Action): Content {
  const asserts = checks.filter(({ kind }) => kind === "assert");
  return [
    ...guards,
    ...equations(updates),
    ...asserts.flatMap(({ formula, guardsBefore }) => [`asserts, after ${guardsBefore} guards:`, formula]),
  ];
}

function stepsContent(steps: StepSet, variables: readonly Term[] = []): Content {
  return [...steps].flatMap(([action, condition]) => [action, build.forall(variables, condition)]);
}

function assumptionContent(assumption: Assumption): Content {
  const { kind, variables } = assumption;
  return [
    kind,
    ...("steps" in assumption
      ? stepsContent(assumption.steps, variables)
      : [build.forall(variables, assumption.formula)]),
  ];
}

function livenessContent({ assumptions, from, to }: Liveness): Content {
  return [...assumptions.flatMap(assumptionContent), ...(from ? [from, "leads to"] : ["eventually"]), to];
}

function scenarioContent({ stages, possible, start, ownSteps = [] }: Scenario): Content {
  const parts = stages.flatMap((stage) =>
    stage.kind === "holds" ? [stage.formula] : ["step", ...stepsContent(stage.steps ?? new Map())],
  );
  return [
    possible ? "possible:" : "impossible:",
    ...(start ? [start] : []),
    ...parts,
    ...ownSteps.flatMap(actionContent),
  ];
}

function refinementContent({ abstract, mapping }: Refinement): Content {
  const spec = claimsOf(abstract).filter(({ kind }) => ["axiom", "init", "action", "safety"].includes(kind));
  return [
    `refines ${abstract.name} ${digest(
      spec
        .map(({ fingerprint }) => fingerprint)
        .sort()
        .join(),
    )} with`,
    ...equations(mapping),
  ];
}

type Owner = Declaration & { readonly checks: readonly Check[] };

const localsOf = ({ parameters, choices }: Action): LogicSymbol[] => [
  ...parameters,
  ...choices.map(({ symbol }) => symbol),
];
/** Their checks hold in every state, from the axioms alone. */
const definitionsIn = (model: Model): Owner[] => [...model.axioms, ...model.constants, ...model.recursions];
const statementsIn = (model: Model): Owner[] => [
  ...model.properties,
  ...model.refinements,
  ...model.liveness,
  ...model.scenarios,
];

/**
 * Every check that no entry of `claimsOf` covers, of whatever kind. `path` leads to an abstract model, whose checks are
 * obligations of the model that refines it.
 */
export function sideConditionsOf(model: Model, path = ""): SideCondition[] {
  const definitions = new Set(definitionsIn(model));
  const locals = new Map<Owner, readonly LogicSymbol[]>([
    ...[model.init, ...model.actions].map((action) => [action, localsOf(action)] as const),
    ...model.liveness.map((liveness) => [liveness, liveness.parameters] as const),
  ]);
  const own = [...definitions, model.init, ...model.actions, ...statementsIn(model)].flatMap((owner) =>
    owner.checks
      .filter(({ kind }) => kind !== "assert" || path !== "")
      .map(({ kind, description, location, formula, guardsBefore }): SideCondition => {
        // What may be assumed is part of the claim. A definition's name is not, as unnamed axioms are numbered.
        const setting = definitions.has(owner) ? path : `${path}${owner.name}, after ${guardsBefore} guards`;
        return {
          ...{ kind, name: path + owner.name, location },
          fingerprint: fingerprintOf([setting, formula], locals.get(owner)),
          text: `${description}: ${text(formula, model)}`,
        };
      }),
  );
  return [...own, ...model.refinements.flatMap(({ name, abstract }) => sideConditionsOf(abstract, `${path}${name}.`))];
}

export function claimsOf(model: Model): ClaimReport[] {
  const claim = (
    kind: ClaimReport["kind"],
    { name, location, written }: Declaration,
    content: Content,
    locals?: readonly LogicSymbol[],
  ): ClaimReport => ({
    ...{ kind, name, location },
    fingerprint: fingerprintOf(content, locals),
    text:
      written !== undefined && content.some((part) => typeof part !== "string" && hasData(part))
        ? written
        : content.map((part) => (typeof part === "string" ? part : text(part, model))).join("\n"),
  });
  const updatesOf = ({ updates }: Action, ofHistory: boolean): Valuation =>
    new Map([...updates].filter(([symbol]) => model.history.includes(symbol) === ofHistory));
  const step = (kind: "init" | "action", action: Action): ClaimReport =>
    claim(kind, action, actionContent({ ...action, updates: updatesOf(action, false) }), localsOf(action));
  // History changes no run, but a property may be about it.
  const histories = [model.init, ...model.actions].flatMap((action) => {
    const content = equations(updatesOf(action, true));
    return content.length > 0 ? [claim("history", { ...action, written: undefined }, content, localsOf(action))] : [];
  });
  const asserted = [...definitionsIn(model), ...statementsIn(model)].flatMap((owner) => {
    const formulas = owner.checks.flatMap(({ kind, formula }) => (kind === "assert" ? [formula] : []));
    return formulas.length > 0 ? [claim("asserts", owner, formulas)] : [];
  });
  return [
    ...asserted,
    ...model.axioms.map((axiom) => claim("axiom", axiom, [axiom.formula])),
    step("init", model.init),
    ...model.actions.map((action) => step("action", action)),
    ...histories,
    ...model.properties.map((property) =>
      claim(property.kind, property, [build.forall(property.variables, property.body)], property.functions),
    ),
    ...model.refinements.map((refinement) => claim("refinement", refinement, refinementContent(refinement))),
    ...model.liveness.map((liveness) => claim("liveness", liveness, livenessContent(liveness), liveness.parameters)),
    ...model.scenarios.map((scenario) => claim("scenario", scenario, scenarioContent(scenario))),
  ];
}
