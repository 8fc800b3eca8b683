/** The phrases that every output format shares. */
import type { Location } from "../logic/diagnostic.js";
import type {
  Comparison,
  Diagnosis,
  InferenceReport,
  ModelReport,
  ObligationReport,
  SimulationReport,
  TheoremReport,
} from "./schema.js";
import { type Foundations, isAdvisory } from "./status.js";

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function many(count: number, noun: string): string {
  return plural(count, noun).replace(/^\d+/, count.toLocaleString("en-US"));
}

export function place({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

/** Control characters could drive a terminal or break a file format, so they become visible. Newlines and tabs stay. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]|\p{Cs}|[\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function oneLine(text: string): string {
  return printable(text).replace(/\s*\n\s*/g, " ");
}

export function abridged(names: readonly string[]): string {
  return names.length > 8 ? `${names.slice(0, 6).join(", ")} and ${names.length - 6} more` : names.join(", ");
}

/** A theorem's status, with what keeps it from being proved if that is not its own obligations. */
export function statusText({ name, status }: TheoremReport, foundations: Foundations): string {
  const causes = foundations.causesOf(name);
  if (causes.length === 0 || (status !== "blocked" && status !== "partial")) return status;
  return `${status === "blocked" ? "blocked by" : "partial: it rests on the unchecked"} ${abridged(causes)}`;
}

export function problemsOf(model: ModelReport): ObligationReport[] {
  const order = ["failed", "unknown", "omitted"];
  const open = model.obligations.filter(
    (obligation) => obligation.status !== "proved" && !obligation.pending && !isAdvisory(obligation),
  );
  return open.sort((a, b) => order.indexOf(a.status) - order.indexOf(b.status));
}

function refutation(obligation: ObligationReport): string {
  const { id, kind, action, property, step, description, reason, countermodel, diagnosis, shortest } = obligation;
  if (kind === "consistency") return `The model has no initial state, since ${reason}.`;
  if (kind === "bounded") {
    const broken = id.includes("/assertion/") ? `this: ${description}` : property;
    const remark = shortest === undefined ? "" : shortest ? " No run is shorter." : " A shorter one was not ruled out.";
    return `A run of ${plural(countermodel?.steps.length ?? 0, "step")} violates ${broken}.${remark}`;
  }
  if (kind === "scenario")
    return countermodel
      ? `The run ${property} is said to be impossible, but it is not.`
      : `The scenario ${property} is unreachable: it is false that ${description}.`;
  if (description) return `It does not follow${action ? `, for ${action},` : ""} that ${description}.`;
  if (step) return `The step ${step} in the proof of ${property} does not follow.`;
  if (kind === "initiation") return `${property} is false in an initial state.`;
  if (kind === "consecution") return `${action} does not preserve ${property}.`;
  if (kind === "lemma") return `The lemma ${property} does not follow from the axioms and what its proof cites.`;
  if (diagnosis?.outcome === "violation") return `${property} is false in a reachable state.`;
  return `The invariants are too weak to imply ${property}. Strengthen them, or make it one of them with invariant(${property}).`;
}

/** One sentence on an obligation that is not proved. */
export function headline(obligation: ObligationReport): string {
  if (obligation.status === "failed") return refutation(obligation);
  if (obligation.countermodel && obligation.status === "unknown")
    return `${refutation(obligation).replace(/ Strengthen .*/, "")} Undecided: ${obligation.reason}.`;
  return obligation.status === "omitted"
    ? "The proof is omitted."
    : `Undecided: ${obligation.reason ?? "not solved yet"}.`;
}

export function diagnosisText(diagnosis: Diagnosis): string {
  if (diagnosis.outcome === "violation")
    return `A real violation: here is a ${diagnosis.shortest === false ? "" : "shortest "}run to it, of ${plural(diagnosis.run.steps.length, "step")}.`;
  return `No violation within ${plural(diagnosis.steps, "step")}; this state may be unreachable.`;
}

export function suggestionText({ others }: { readonly others?: number }): string {
  const whole =
    others === undefined
      ? ""
      : ` ${others > 0 ? `With ${others} more, it` : "It"} should complete the proof: try --infer.`;
  return `Suggestion, not proved: this invariant excludes the state.${whole}`;
}

const ENDINGS: Record<InferenceReport["outcome"], string> = {
  searching: "is still searching",
  found: "found a proof",
  "not needed": "had nothing to add",
  violation: "found that there is no proof",
  "out of time": "ran out of time",
  interrupted: "was interrupted",
  stuck: "has nothing left to try",
  "too large": "cannot write this model out on small sorts",
};

/** What stands before the inferred invariants, and after them. */
export function inferenceText(
  { outcome, invariants, file, written, seed, jobs }: InferenceReport,
  status: ModelReport["status"],
): {
  before: string;
  after: string[];
} {
  const size = plural(invariants.length, "invariant");
  const listing = outcome === "found" ? `, with ${size}:` : `. So far it has proved ${size}:`;
  const ending = outcome === "found" && status !== "proved" ? "did its part" : ENDINGS[outcome];
  const placed = written
    ? `Added to ${file}.`
    : `Pass --write to add ${invariants.length === 1 ? "it" : "them"} to ${file}.`;
  const isOpen = status === "unknown" && ["out of time", "interrupted", "stuck"].includes(outcome);
  return {
    before: `Inference ${outcome === "found" && invariants.length === 0 ? ENDINGS["not needed"] : ending}${invariants.length > 0 ? listing : "."}`,
    after: [
      ...(file ? [placed] : []),
      ...(isOpen ? ["Write an invariant that rules out the state at which it stuck, and run it again."] : []),
      ...(outcome === "not needed"
        ? ["To search afresh, name the file under models/."]
        : [`Repeat with --seed ${seed} --jobs ${jobs}.`]),
    ],
  };
}

export function verdictText({ status, bound, simulation, obligations }: ModelReport): string {
  const having = (wanted: string): number =>
    obligations.filter((obligation) => obligation.status === wanted && !isAdvisory(obligation)).length;
  const counts = (["failed", "unknown", "omitted"] as const)
    .flatMap((one) => (having(one) > 0 ? [`${having(one)} ${one}`] : []))
    .join(", ");
  if (status === "proved") return "proved, for any size of its sorts";
  if (simulation && (status === "bounded" || status === "partial"))
    return `no violation in ${many(simulation.states, "simulated state")}; this is not a proof`;
  if (status === "bounded") return `no violation within ${plural(bound ?? 0, "step")}; this is not a proof`;
  if (status === "partial") return "the selected obligations hold; this is not a whole proof";
  return `not proved: ${counts || "it rests on something unchecked"}`;
}

/** What a simulation covered and what it did not, a line each. */
export function simulationLines({ seed, jobs, exhausted, neverTaken, skipped }: SimulationReport): string[] {
  const largest = exhausted.filter(
    (one) =>
      !exhausted.some(
        (other) => other !== one && Object.keys(one.sizes).every((name) => one.sizes[name] <= other.sizes[name]),
      ),
  );
  const covered = largest.map(({ sizes, states }) => {
    const text = Object.entries(sizes).map(([name, size]) => `${name}=${size}`);
    return `exhausted: ${text.join(",") || "the whole model"} (${many(states, "state")})`;
  });
  return [
    ...(covered.length > 0 ? covered : ["exhausted: no size"]),
    ...(neverTaken.length > 0 ? [`never happened: ${neverTaken.join(", ")}`] : []),
    ...skipped.map(({ name, reason }) => `skipped at times: ${name}, since ${reason}`),
    `repeat with --seed ${seed} --jobs ${jobs}`,
  ];
}

export function changeText({ model, kind, name, change }: Comparison["claims"][number]): string {
  return kind === "model"
    ? `the model ${model} was ${change}`
    : `${model}: ${kind === "init" ? "the initial state" : `${kind} ${name}`} was ${change}`;
}
