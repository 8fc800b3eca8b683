/** Which obligations a run checks. */
import { refuse } from "../logic/diagnostic.js";
import { contentHash, digest } from "../logic/fingerprint.js";
import type { Model } from "../logic/model.js";
import type { Obligation, Plan } from "../logic/obligation.js";
import type { Hypothesis } from "../logic/query.js";
import { memoize } from "../logic/term.js";
import { searchesAt } from "../obligations/bounded.js";
import { System } from "../obligations/system.js";
import { Run } from "../obligations/unroll.js";
import type { Report } from "../report/schema.js";
import { closureOf } from "../report/status.js";
import type { Loaded } from "./load.js";
import type { Settings } from "./options.js";
import { suggestName } from "./suggest-name.js";

type Named = Pick<Obligation, "action" | "property">;

export interface Selection {
  readonly includes: (obligation: Named) => boolean;
  readonly filtered: boolean;
  readonly shard?: Report["shard"];
}

function refuseUnknownNames(
  what: "action" | "property",
  wanted: readonly string[],
  obligations: readonly Obligation[],
): void {
  const known = [...new Set(obligations.flatMap((obligation) => obligation[what] ?? []))];
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined)
    refuse(`No obligation has the ${what} ${unknown}.`, undefined, suggestName(unknown, known));
}

/** What a bounded search looks at, at any depth. */
function searchedIn(model: Model): Obligation[] {
  const system = new System(model);
  const start = Run.fromInitialState(system);
  return [...searchesAt(system, [start]), ...searchesAt(system, [start, start.extended(false)])].map(
    ({ obligation }) => obligation,
  );
}

/** An omitted proof is known to be open without being checked, so no filter hides it from what rests on it. */
function omissionsUnder({ theorems, obligations }: Plan, isNamed: (obligation: Obligation) => boolean): Obligation[] {
  const bases = new Map(theorems.map(({ name, restsOn }) => [name, restsOn]));
  const reached = closureOf(
    obligations.filter(isNamed).map(({ theorem }) => theorem),
    (name) => bases.get(name) ?? [],
  );
  return obligations.filter(({ omitted, theorem }) => omitted && reached.has(theorem));
}

const hypothesesHash = memoize((hypotheses: readonly Hypothesis[]) =>
  digest(hypotheses.map(({ formula }) => contentHash(formula)).join()),
);

export function selectionOf(
  models: readonly Loaded[],
  { actions = [], properties = [], shard, bounded, simulate }: Settings,
): Selection {
  const all = models.flatMap(({ model, plan }) =>
    bounded === undefined && !simulate ? plan.obligations : searchedIn(model),
  );
  if (all.length === 0)
    refuse(
      `${simulate ? "A simulation" : "A bounded search"} needs a safety property, an invariant, a step property or an assertion, and there is none.`,
    );
  refuseUnknownNames("action", actions, all);
  refuseUnknownNames("property", properties, all);
  const passes = (wanted: readonly string[], name: string | undefined): boolean =>
    wanted.length === 0 || wanted.some((one) => one === name);
  const isNamed = ({ action, property }: Named): boolean => passes(actions, action) && passes(properties, property);
  const filtered = actions.length + properties.length > 0;
  if (filtered && !all.some(isNamed))
    refuse("No obligation has both one of those actions and one of those properties.");
  const omissions = new Set<Named>(filtered ? models.flatMap(({ plan }) => omissionsUnder(plan, isNamed)) : []);
  const matches = (obligation: Named): boolean => isNamed(obligation) || omissions.has(obligation);
  if (!shard) return { includes: matches, filtered };

  // Dealt out in the order of a hash of the id: even, the same on every machine, and with the slow ones spread.
  const dealt = models
    .flatMap(({ model, plan }, index) =>
      plan.obligations
        .filter(matches)
        .map((obligation) => ({ obligation, key: digest(`${index} ${model.name} ${obligation.id}`) })),
    )
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  const own = new Set<Named>(
    dealt.filter((_, position) => position % shard.count === shard.index - 1).map(({ obligation }) => obligation),
  );
  const content = dealt.map(
    ({ key, obligation: { query, omitted } }) =>
      `${key} ${omitted} ${hypothesesHash(query.hypotheses)} ${contentHash(query.goal)}`,
  );
  const files = models.flatMap(({ inputs }) => [...inputs.hashes.values()]);
  return {
    includes: (obligation) => own.has(obligation),
    filtered,
    shard: { ...shard, sources: digest([...content, ...files].join()), total: dealt.length },
  };
}
