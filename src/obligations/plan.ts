import { refuse } from "../logic/diagnostic.js";
import { LIMITS } from "../logic/limits.js";
import type { Model, Refinement } from "../logic/model.js";
import type { Obligation, Plan, Theorem } from "../logic/obligation.js";
import type { Hypothesis } from "../logic/query.js";
import { memoize } from "../logic/term.js";
import { sideConditions } from "./assertions.js";
import { refuseCycles, safetyProperties } from "./citations.js";
import { consistency } from "./consistency.js";
import { consecution, initiation, lemmas, refuseStrayProofs, safety, stepProperties } from "./invariance.js";
import { liveness } from "./liveness/liveness.js";
import { refinement } from "./refinement.js";
import { scenario } from "./scenario.js";
import { System } from "./system.js";
import { gapOfConstants } from "./undefined.js";

const unique = (names: readonly string[]): string[] => [...new Set(names)];
const theoremsOf = (obligations: readonly Obligation[]): string[] => unique(obligations.map(({ theorem }) => theorem));

function refuseTooMany(count: number, model: Model): void {
  if (count > LIMITS.obligations) {
    refuse(
      `${model.name} has more than ${LIMITS.obligations} obligations.`,
      model.location,
      "Split the model, or join invariants with &&.",
    );
  }
}

/** Everything that there is to prove of a model, and what rests on what. */
export function planOf(model: Model): Plan {
  refuseTooMany((model.actions.length + 1) * model.properties.filter(({ kind }) => kind !== "lemma").length, model);
  const system = new System(model);
  refuseStrayProofs(system);
  refuseCycles(system);
  const side = sideConditions(system);
  const satisfiable = consistency(system);
  const others = [
    ...lemmas(system),
    ...initiation(system),
    ...consecution(system),
    ...stepProperties(system),
    ...safety(system),
    ...side.ofSteps,
    ...side.asserts,
    ...side.ofProperties,
    ...model.refinements.flatMap((declared) => refinement(system, declared)),
    ...model.liveness.flatMap((declared) => liveness(system, declared)),
    ...model.scenarios.map((declared) => scenario(system, declared)),
  ];
  const constants = gapOfConstants(model);
  const obligations = [
    satisfiable,
    ...side.timeless,
    ...(constants.length > 0 ? others.map((one) => ({ ...one, gaps: [...one.gaps, ...constants] })) : others),
  ];
  refuseTooMany(obligations.length, model);
  const abstracts = new Map(model.refinements.map((declared) => [declared.name, abstractPlan(declared)]));
  const lowest = Math.min(...system.conjuncts.map(({ layer = 0 }) => layer));
  const higher = system.conjuncts.flatMap(({ name, layer = 0 }) => (layer > lowest ? [name] : []));

  const groups = new Map<string, Obligation[]>();
  for (const obligation of obligations) {
    if (!groups.get(obligation.theorem)?.push(obligation)) groups.set(obligation.theorem, [obligation]);
  }
  const kinds = new Map<string, Theorem["kind"]>([
    ...model.properties.map(({ name, kind }) => [name, kind] as const),
    ...model.refinements.map(({ name }) => [name, "refinement"] as const),
    ...model.liveness.map(({ name }) => [name, "liveness"] as const),
    ...model.scenarios.map(({ name }) => [name, "scenario"] as const),
  ]);
  const locations = new Map(
    [...model.properties, ...model.refinements, ...model.liveness, ...model.scenarios].map(({ name, location }) => [
      name,
      location,
    ]),
  );
  const [timeless, ofSteps] = [theoremsOf(side.timeless), theoremsOf(side.ofSteps)];
  const sourcesOf = memoize((hypotheses: readonly Hypothesis[]) =>
    hypotheses.flatMap(({ source }) => (source !== undefined && kinds.has(source) ? [source] : [])),
  );
  const theorems = unique([...kinds.keys(), ...groups.keys()]).map((name): Theorem => {
    const own = groups.get(name) ?? [];
    const kind = kinds.get(name) ?? (own[0].kind as Theorem["kind"]);
    const isBasic = name === satisfiable.theorem || timeless.includes(name);
    const isOfAnyState = kind === "lemma" || kinds.get(own[0]?.property ?? "") === "lemma";
    const restsOn = [
      ...own.flatMap(({ query }) => sourcesOf(query.hypotheses)),
      ...(isBasic ? [] : [...timeless, satisfiable.theorem]),
      ...(isBasic || isOfAnyState ? [] : ofSteps),
      ...(groups.has(`checks of ${name}`) ? [`checks of ${name}`] : []),
      ...(abstracts.get(name)?.presupposed ?? []),
    ];
    // A low layer rests on side conditions, which are offered every invariant.
    const ifUsed = system.conjuncts.some((conjunct) => conjunct.name === name)
      ? []
      : higher.filter((other) => restsOn.includes(other));
    return {
      name,
      kind,
      location: locations.get(name) ?? own[0].location,
      restsOn: unique(restsOn).filter((other) => other !== name),
      ifUsed: ifUsed.length > 0 ? ifUsed : undefined,
    };
  });
  const inner = [...abstracts.values()];
  return {
    theorems: [...theorems, ...inner.flatMap((plan) => plan.theorems)],
    obligations: [...obligations, ...inner.flatMap((plan) => plan.obligations)],
    basics: [satisfiable.theorem, ...timeless, ...inner.flatMap((plan) => plan.basics)],
    ofSteps,
  };
}

/** The abstract model's own proof of its safety properties, and those properties as they carry over. */
function abstractPlan(declared: Refinement): Omit<Plan, "ofSteps"> & { presupposed: string[] } {
  const rename = (name: string): string => `${declared.name}.${name} (abstract)`;
  const plan = planOf({ ...declared.abstract, liveness: [], scenarios: [] });
  const theorems = plan.theorems.filter(({ kind }) => kind !== "consistency");
  const kept = new Set(theorems.map(({ name }) => name));
  const qualified = (name: string | undefined): string | undefined => name && `${declared.name}.${name}`;
  const basics = plan.basics.filter((name) => kept.has(name)).map(rename);
  const safety = safetyProperties(declared.abstract).map(({ name }) => name);
  return {
    basics,
    // The abstract steps mean what they say only given their side conditions, and a citation gives the safety properties.
    presupposed: [...basics, ...[...plan.ofSteps, ...safety].map(rename)],
    theorems: [
      ...safetyProperties(declared.abstract).map(({ name, location }): Theorem => ({
        name: `${declared.name}.${name}`,
        kind: "safety",
        location,
        restsOn: [declared.name, rename(name)],
      })),
      ...theorems.map(({ name, location, restsOn, ifUsed }): Theorem => ({
        name: rename(name),
        kind: "abstract",
        location,
        restsOn: restsOn.filter((other) => kept.has(other)).map(rename),
        ifUsed: ifUsed?.map(rename),
      })),
    ],
    obligations: plan.obligations
      .filter(({ theorem }) => kept.has(theorem))
      .map((obligation) => ({
        ...obligation,
        id: `refinement/${declared.name}/${obligation.id}`,
        action: qualified(obligation.action),
        property: qualified(obligation.property),
        theorem: rename(obligation.theorem),
        query: {
          ...obligation.query,
          hypotheses: obligation.query.hypotheses.map((given) => ({
            ...given,
            source: given.source && rename(given.source),
          })),
        },
      })),
  };
}
