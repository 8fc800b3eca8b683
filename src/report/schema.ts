/** The JSON report. Its types, its reader and its published schema all come from here. Fields are only ever added. */
import { z } from "zod";
import { OBLIGATION_KINDS, PROPERTY_KINDS, SUPPORT_KINDS } from "../logic/obligation.js";

const count = z.int().nonnegative();
const names = z.array(z.string());

const location = z.object({ file: z.string(), line: z.int().positive(), column: z.int().positive() });

const diagnostic = z.object({
  message: z.string(),
  location: location.nullable(),
  hint: z.string().optional(),
  frame: z.string().optional().describe("The source lines around the location."),
});

const written = z
  .object({
    text: z.string().describe("As a model would write it."),
    value: z.unknown().optional().describe("As JSON, in which `undefined` is left out, and a Set or a Map is a list."),
    itf: z.unknown().describe("As ITF has it, which tells sets from lists, and the members of a union apart."),
  })
  .describe("A record, tuple, array, Set, Map, string, or value of a union.");

const value = z
  .union([z.boolean(), z.number(), z.string(), names, z.null(), written])
  .describe(
    "An element or a literal by name, a set as its members, a huge integer as digits, or null if it could not be computed.",
  );

const table = z.object({
  entries: z.array(z.object({ keys: z.array(value), value })),
  otherwise: value.optional().describe("The value at every key that is not listed: false for most relations."),
  partial: z.boolean().optional().describe("Nothing is said of the keys that are not listed."),
});

const values = z.record(z.string(), value);
const interpretation = z.record(z.string(), z.union([value, table]));

const countermodel = z.object({
  sorts: z.record(z.string(), names).describe("The elements of each sort, in their order if it has one."),
  ordered: names,
  constants: interpretation,
  arguments: values.describe("Those of the last step."),
  chosen: values.optional().describe("What the initialisation chose, beyond the first state."),
  states: z.array(interpretation),
  steps: z
    .array(z.object({ action: z.string(), arguments: values, chosen: values.optional() }))
    .describe("Step n leads from state n to state n + 1."),
  interrupted: interpretation
    .optional()
    .describe("If a check fails in the last step, which then has no state of its own: the state at that check."),
  variables: values.describe("The values at which the claim fails."),
  falsePart: z.string().optional().describe("The part of the claim that is false there, if it has several."),
  signatures: z.record(z.string(), z.object({ keys: names, value: z.string() })),
  relevant: names.describe("The symbols that the claim or the step reads or changes."),
  abstract: z.array(interpretation).optional().describe("The states under a refinement mapping."),
});

const diagnosis = z.discriminatedUnion("outcome", [
  z.object({
    outcome: z.literal("violation"),
    run: countermodel,
    shortest: z.boolean().optional().describe("False if a shorter run could not be ruled out."),
  }),
  z.object({
    outcome: z.literal("unreached"),
    steps: count.describe("No run of at most this many steps violates the claim."),
    suggestion: z
      .object({
        code: z.string(),
        steps: count,
        others: count.optional().describe("If inference found a whole proof: how many more invariants that has."),
      })
      .optional()
      .describe("An invariant that excludes the countermodel, and holds for so many steps. It is not proved."),
  }),
]);

const obligation = z.object({
  id: z.string(),
  kind: z.enum(OBLIGATION_KINDS),
  action: z.string().optional(),
  property: z.string().optional(),
  step: z.string().optional(),
  description: z.string().optional(),
  theorem: z.string().describe("The entry of `properties` or `supports` that it belongs to."),
  status: z.enum(["proved", "failed", "unknown", "omitted"]),
  position: count.optional().describe("In a shard: its place among the model's obligations."),
  pending: z.boolean().optional().describe("Only in a live dashboard: not solved yet."),
  cached: z.boolean(),
  slow: z.boolean().optional().describe("When it was last solved, that took over half of the time allowed."),
  milliseconds: z.number().nonnegative(),
  location,
  frame: z.string().optional(),
  engine: z.string().optional(),
  used: names.optional().describe("The axioms and properties that the proof used."),
  reason: z.string().optional(),
  causes: z.array(diagnostic).optional().describe("What may have kept the solver from an answer."),
  countermodel: countermodel.optional(),
  shortest: z.boolean().optional().describe("After --bounded: whether no shorter run violates anything."),
  witness: countermodel.optional().describe("The run of a scenario."),
  diagnosis: diagnosis.optional(),
  secondOpinion: z.object({ solver: z.string(), answer: z.enum(["agrees", "disagrees", "no answer"]) }).optional(),
  detail: z
    .object({ hypotheses: z.array(count), goal: count, smtlib: z.array(count) })
    .optional()
    .describe("Positions in the model's `texts`."),
});

const theorem = z.object({
  name: z.string(),
  kind: z.enum([...PROPERTY_KINDS, ...SUPPORT_KINDS]),
  status: z.enum(["proved", "bounded", "partial", "blocked", "failed", "unknown", "omitted"]),
  location,
  obligations: count.describe("How many it has, checked here or not."),
  restsOn: names.describe("What its obligations may assume."),
  ifUsed: names.optional().describe("Those of `restsOn` that count only if its proof used them."),
  uses: names.optional().describe("What its proof did use, directly or not."),
});

const claim = z.object({
  kind: z.enum(["axiom", "init", "action", "asserts", "history", ...PROPERTY_KINDS]),
  name: z.string(),
  fingerprint: z.string().describe("Changes just when the logical content does."),
  text: z.string(),
  location,
});

const sideCondition = claim.extend({
  kind: z.string().describe("Such as range, divisor or defined."),
  name: z.string().describe("The declaration that it stands in."),
});

const status = z.enum(["proved", "bounded", "partial", "failed", "unknown", "error"]);

const simulation = z.object({
  seed: count,
  jobs: count.describe("The seed repeats the search on this many threads."),
  states: count.describe("One that two parts of the search both meet counts twice."),
  steps: count,
  exhausted: z
    .array(z.object({ sizes: z.record(z.string(), count), states: count }))
    .describe("The sizes, as --size takes them, at which every reachable state was seen."),
  neverTaken: names.describe("The actions that never happened."),
  skipped: z
    .array(z.object({ name: z.string(), reason: z.string() }))
    .describe("The actions and claims that could not always be computed exactly."),
});

const inference = z.object({
  seed: count,
  jobs: count.describe("The seed repeats the search on this many threads."),
  outcome: z
    .enum(["searching", "found", "not needed", "violation", "out of time", "interrupted", "stuck", "too large"])
    .describe("How the search ended. Only the model's status says whether it is proved."),
  samples: count,
  invariants: z
    .array(z.object({ name: z.string(), code: z.string() }))
    .describe("The declarations that the model was checked with, besides its own."),
  file: z.string().optional().describe("Where they belong. Locations in the report count them as added."),
  written: z.boolean(),
});

const model = z.object({
  name: z.string(),
  file: z.string(),
  bundled: z.boolean().optional(),
  status,
  milliseconds: z.number().nonnegative(),
  bound: count.optional().describe("After --bounded: the number of steps searched."),
  simulation: simulation.optional().describe("After --simulate: what was covered."),
  inference: inference.optional().describe("After --infer: what was found."),
  unsearched: names
    .optional()
    .describe("After --bounded or --simulate: the properties that such a search says nothing of."),
  properties: z.array(theorem),
  supports: z.array(theorem).describe("Side conditions that properties rest on."),
  obligations: z.array(obligation),
  assumptions: z
    .array(z.object({ property: z.string(), text: z.string(), location }))
    .describe("What liveness properties assume."),
  claims: z.array(claim),
  sideConditions: z
    .array(sideCondition)
    .optional()
    .describe("The claims that types and partial operations make. The first release did not record them."),
  unused: names
    .optional()
    .describe("Axioms, invariants and lemmas that no safety, step, refinement or liveness property needed."),
  texts: names.optional(),
  sources: z.record(z.string(), z.string()).optional(),
});

const reference = z.object({ model: z.string(), id: z.string() });

const comparison = z.object({
  newlyFailing: z.array(reference),
  fixed: z.array(reference),
  removed: z.array(reference),
  claims: z.array(
    z.object({
      model: z.string(),
      kind: z.string(),
      name: z.string(),
      change: z.enum(["added", "changed", "removed", "not compared"]),
      weakens: z.boolean().describe("It can turn a check green while proving less."),
      before: z.string().optional(),
      after: z.string().optional(),
      location: location.optional(),
    }),
  ),
});

const unread = z.object({
  name: z.string().describe("That of a model, a target or a commit."),
  cause: z
    .enum(["absent", "refused", "unavailable"])
    .describe("There is nothing that claims anything; a model could not be read; a commit could not be had."),
  reason: z.string(),
});

export const reportSchema = z.object({
  version: z.literal(1),
  status,
  errors: z.array(diagnostic),
  warnings: z.array(diagnostic),
  rejections: z.array(diagnostic).optional().describe("Why the status is `failed` though nothing may be refuted."),
  models: z.array(model),
  unread: z.array(unread).optional().describe("What was asked for and is not among the models. Each is an error too."),
  filtered: z.boolean().optional(),
  shard: z
    .object({ index: z.int().positive(), count: z.int().positive(), sources: z.string(), total: count })
    .optional(),
  comparison: comparison.optional(),
});

export type Report = z.infer<typeof reportSchema>;
export type ModelReport = z.infer<typeof model>;
export type ObligationReport = z.infer<typeof obligation>;
export type SimulationReport = z.infer<typeof simulation>;
export type InferenceReport = z.infer<typeof inference>;
export type TheoremReport = z.infer<typeof theorem>;
export type ClaimReport = z.infer<typeof claim>;
export type SideCondition = z.infer<typeof sideCondition>;
export type Unread = z.infer<typeof unread>;
export type Comparison = z.infer<typeof comparison>;
export type Countermodel = z.infer<typeof countermodel>;
export type Diagnosis = z.infer<typeof diagnosis>;
export type DiagnosticReport = z.infer<typeof diagnostic>;
export type Interpretation = z.infer<typeof interpretation>;
export type ShownValue = z.infer<typeof value>;
export type WrittenValue = z.infer<typeof written>;
export type ShownTable = z.infer<typeof table>;
