/** Reads what a model assumes and claims. */
import * as build from "../../logic/build.js";
import { LIMITS } from "../../logic/limits.js";
import type { Assumption, Axiom, Claim, Liveness, Property, Scenario } from "../../logic/model.js";
import { BOOL } from "../../logic/sort.js";
import { locationOf, refuseAt, ts, withoutParentheses } from "./compiler.js";
import type { Globals } from "./globals.js";
import { abstract, invoke, boundParameters } from "./interpret/calls.js";
import type { Mode } from "./interpret/machine.js";
import { is } from "./interpret/values.js";
import type { Formed } from "./top-level.js";

const DEFAULT_SCENARIO_STEPS = 8;

function claimOf(globals: Globals, item: Formed, mode: Mode): Claim {
  const machine = globals.machine(mode);
  const { parameters, body } = abstract(globals.callOf(machine, item), globals.formulaOf(item), BOOL, undefined, mode);
  return {
    name: item.node.getText(),
    location: locationOf(item.node),
    variables: parameters,
    body,
    checks: machine.checks,
  };
}

/** The number in a second argument such as `{ layer: 1 }`. */
function numberOption({ call }: Formed, name: string, most: number): number | undefined {
  if (!call.arguments[1]) return undefined;
  const options = withoutParentheses(call.arguments[1]);
  const [only] = ts.isObjectLiteralExpression(options) && options.properties.length === 1 ? options.properties : [];
  const value =
    only && ts.isPropertyAssignment(only) && ts.isNumericLiteral(only.initializer)
      ? Number(only.initializer.text)
      : NaN;
  return Number.isInteger(value) && value <= most
    ? value
    : refuseAt(options, `Write { ${name}: n }, with n a whole number up to ${most}.`);
}

export function axiomOf(globals: Globals, item: Formed): Axiom {
  const [{ name, location, variables, body, checks }, relied] = globals.reliance.of(() =>
    claimOf(globals, item, { place: "an axiom", reads: false }),
  );
  return {
    name: item.declaration ? name : globals.owners.take("axiom"),
    location,
    formula: build.forall(variables, body),
    checks,
    presupposes: [...relied, ...checks],
  };
}

/** Named properties, and unnamed `invariant(aSafetyProperty)`, which makes that property a conjunct itself. */
export function propertiesOf(globals: Globals, items: readonly Formed[]): Property[] {
  const { errors } = globals.analysis;
  const layerOf = (item: Formed): number => numberOption(item, "layer", 1000) ?? 0;
  const promoted = new Map<string, number>();
  const safetyNames = items.flatMap(({ form, node }) => (form === "safety" ? [node.getText()] : []));
  for (const item of items.filter(({ declaration }) => !declaration)) {
    errors.attempt(() => {
      const named = globals.formulaOf(item);
      if (is(named, "property") && safetyNames.includes(named.name)) promoted.set(named.name, layerOf(item));
      else refuseAt(item.call, "An invariant must be bound to a top-level name.", "Write const aName = invariant(…);");
    });
  }
  const read = (item: Formed): Property => {
    const kind = item.form === "stepProperty" ? "step" : (item.form as Property["kind"]);
    const claim = claimOf(globals, item, { place: "a property", reads: true, looksAhead: kind === "step" });
    return { ...claim, kind, layer: kind === "invariant" ? layerOf(item) : promoted.get(claim.name) };
  };
  return items.flatMap((item) => (item.declaration && errors.attempt(() => read(item))) ?? []);
}

export function scenarioOf(globals: Globals, item: Formed): Scenario {
  const { name, location, variables, body, checks } = claimOf(globals, item, { place: "a scenario", reads: true });
  const length = numberOption(item, "steps", LIMITS.boundedSteps) ?? DEFAULT_SCENARIO_STEPS;
  const steps = Array.from({ length }, () => ({ kind: "step", optional: true }) as const);
  return {
    name,
    location,
    checks,
    possible: true,
    stages: [...steps, { kind: "holds", formula: build.exists(variables, body) }],
  };
}

export function livenessOf(globals: Globals, item: Formed): Liveness {
  const assumptions: Assumption[] = [];
  const machine = globals.machine({ place: "a liveness property, outside its conditions,", reads: false, assumptions });
  const call = globals.callOf(machine, item, 0);
  const parameters = boundParameters(call, call.args[0]).map(({ name, sort }) => machine.constant("proof", name, sort));
  const goal = invoke({ ...call, args: parameters.map((parameter) => build.apply(parameter)) }, call.args[0]);
  if (!is(goal, "goal")) refuseAt(item.call, "A liveness property returns eventually(…) or leadsTo(…).");
  return {
    name: item.node.getText(),
    location: locationOf(item.node),
    parameters,
    assumptions,
    from: goal.from,
    to: goal.to,
    checks: machine.checks,
  };
}
