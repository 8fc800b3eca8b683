/** Reads what a model assumes and claims. */
import * as build from "../../logic/build.js";
import { LIMITS } from "../../logic/limits.js";
import type { Assumption, Axiom, Claim, Liveness, Property, Scenario, Stage } from "../../logic/model.js";
import { upTo } from "../../logic/structure.js";
import { Term } from "../../logic/term.js";
import { asArray } from "./builtins/arrays.js";
import { stepsOf } from "./builtins/liveness.js";
import { refuseAt } from "./compiler.js";
import { declarationOf, type Globals } from "./globals.js";
import { boundParameters, constantsFor, predicateOf, type Schema, valuesOfSymbols } from "./interpret/binders.js";
import { invoke } from "./interpret/calls.js";
import type { Mode } from "./interpret/machine.js";
import { property } from "./interpret/members.js";
import { is, isObject } from "./interpret/values.js";
import type { Formed } from "./top-level.js";

const DEFAULT_SCENARIO_STEPS = 8;

function claimOf(globals: Globals, item: Formed, mode: Mode, schema?: Schema): Claim {
  const machine = globals.machine(mode);
  const { parameters, body } = predicateOf(globals.callOf(machine, item), globals.formulaOf(item), undefined, {
    mode,
    schema,
  });
  return { ...declarationOf(item), variables: parameters, body, checks: machine.checks };
}

/** The number in a second argument such as `{ layer: 1 }`. */
function numberOption(globals: Globals, item: Formed, name: string, most: number): number | undefined {
  const at = item.call.arguments[1];
  if (!at) return undefined;
  const { machine, args, scope } = globals.callOf(globals.machine({ place: "a declaration", reads: false }), item, 1);
  const given = isObject(args[0]) ? property(machine, args[0], name, at, scope) : undefined;
  const value =
    given instanceof Term && given.op === "literal" && typeof given.value === "bigint" ? Number(given.value) : NaN;
  return value >= 0 && value <= most
    ? value
    : refuseAt(at, `Write { ${name}: n }, with n a constant whole number up to ${most}.`);
}

export function axiomOf(globals: Globals, item: Formed): Axiom {
  const [{ name, variables, body, checks, ...declared }, relied] = globals.reliance.of(() =>
    claimOf(globals, item, { place: "an axiom", reads: false }),
  );
  return {
    name: item.declaration ? name : globals.owners.take("axiom"),
    ...declared,
    formula: build.forall(variables, body),
    checks,
    presupposes: [...relied, ...checks],
  };
}

/** Named properties, and unnamed `invariant(aSafetyProperty)`, which makes that property a conjunct itself. */
export function propertiesOf(globals: Globals, items: readonly Formed[]): Property[] {
  const { errors } = globals.analysis;
  const layerOf = (item: Formed): number => numberOption(globals, item, "layer", 1000) ?? 0;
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
    const schema: Schema = { functions: [], order: [] };
    const claim = claimOf(
      globals,
      item,
      { place: "a property", reads: true, looksAhead: kind === "step" },
      kind === "lemma" ? schema : undefined,
    );
    // No solver can try a lemma at every array, so one about arrays serves only where it is cited.
    const overArrays = schema.functions.length > 0 ? { ...schema, standalone: true } : {};
    return { ...claim, ...overArrays, kind, layer: kind === "invariant" ? layerOf(item) : promoted.get(claim.name) };
  };
  return items.flatMap((item) => (item.declaration && errors.attempt(() => read(item))) ?? []);
}

/** The list in a second argument such as `{ steps: [send, receive] }`. */
function orderOf(globals: Globals, item: Formed): Stage[] | undefined {
  const at = item.call.arguments[1];
  if (!at) return undefined;
  const { machine, args, scope } = globals.callOf(globals.machine({ place: "a declaration", reads: false }), item, 1);
  const list = isObject(args[0]) ? property(machine, args[0], "steps", at, scope) : undefined;
  if (!isObject(list)) return undefined;
  const { length, at: itemAt } = asArray(machine, list, at);
  if (!(length.op === "literal" && Number(length.value) <= LIMITS.boundedSteps))
    refuseAt(at, `Write { steps: [anAction, …] }, with a fixed list of up to ${LIMITS.boundedSteps}.`);
  return upTo(Number(length.value)).map((index) => ({
    kind: "step",
    optional: false,
    steps: stepsOf(itemAt(build.integer(index)), at),
  }));
}

export function scenarioOf(globals: Globals, item: Formed): Scenario {
  const { variables, body, ...declared } = claimOf(globals, item, { place: "a scenario", reads: true });
  const steps =
    orderOf(globals, item) ??
    upTo(numberOption(globals, item, "steps", LIMITS.boundedSteps) ?? DEFAULT_SCENARIO_STEPS).map((): Stage => ({
      kind: "step",
      optional: true,
    }));
  return {
    ...declared,
    possible: true,
    stages: [...steps, { kind: "holds", formula: build.exists(variables, body) }],
  };
}

export function livenessOf(globals: Globals, item: Formed): Liveness {
  const assumptions: Assumption[] = [];
  const machine = globals.machine({ place: "a liveness property, outside its conditions,", reads: false, assumptions });
  const call = globals.callOf(machine, item, 0);
  const parameters = constantsFor(machine, "proof", boundParameters(call, call.args[0]), item.call);
  const goal = invoke({ ...call, args: valuesOfSymbols(machine, parameters) }, call.args[0]);
  if (!is(goal, "goal")) refuseAt(item.call, "A liveness property returns eventually(…) or leadsTo(…).");
  return {
    ...declarationOf(item),
    parameters,
    assumptions,
    from: goal.from,
    to: goal.to,
    checks: machine.checks,
  };
}
