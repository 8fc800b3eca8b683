import type { Location } from "../../logic/diagnostic.js";
import type { DiagnosticReport, ModelReport, ObligationReport, Report } from "../schema.js";
import { Terminal } from "../terminal.js";
import { changeText, printable, problemsOf } from "../wording.js";

/** One thing to tell a reviewer, at a place in the source. */
export interface Finding {
  readonly rule: keyof typeof RULES;
  readonly level: "error" | "warning";
  /** The same from commit to commit. */
  readonly title: string;
  readonly text: string;
  readonly location?: Location;
}

const MOST_TITLES = 30;

export const RULES = {
  failed: {
    summary: "A proof obligation is refuted.",
    meaning:
      "There is a countermodel to one of the obligations that a property rests on, so the property is not proved.",
    help: "Read the countermodel. If a run reaches its state, mend the protocol or the claim. If none does, add an invariant that excludes it.",
  },
  unknown: {
    summary: "A proof obligation is undecided.",
    meaning: "The solver found neither a proof nor a countermodel, so what rests on the obligation is not proved.",
    help: "The message names what the solver finds hard. Write proof steps for the obligation, or raise the timeout.",
  },
  omitted: {
    summary: "A proof is omitted.",
    meaning: "A proof holds omitted(), so its claim is not checked, and what rests on it is not proved.",
    help: "Replace omitted() by proof steps.",
  },
  error: {
    summary: "The input is refused.",
    meaning: "A model, a target, a flag or an output could not be used, so the run is not complete.",
    help: "Mend what the message names, and check again.",
  },
  rejected: {
    summary: "A rule of the pre-merge check is broken.",
    meaning:
      "The check fails though nothing may be refuted: less may be claimed than in the baseline, the baseline could not be read, or there are warnings under --strict.",
    help: "Undo the change or mend the warning. A change of claims that is meant needs a reviewer who may merge past the check.",
  },
  warning: {
    summary: "Something may make a proof say less than it seems to.",
    meaning:
      "The proof may be true and say little, as when an action is never possible or the axioms may contradict each other.",
    help: "Make sure that the model says what is meant. A scenario shows that a state can be reached.",
  },
  "claim-changed": {
    summary: "Less may be claimed than in the baseline.",
    meaning:
      "An axiom was added or changed, or a model, a property, an action or a side condition was changed, removed or could not be compared.",
    help: "Review the change to the claim itself. That it is proved says nothing of the claim that it replaces.",
  },
} as const;

/** The standard library is not in the repository, so a step of it is shown at the property whose proof calls it. */
export function placeInProject(model: ModelReport, { location, theorem }: ObligationReport): Location {
  const isInLibrary = ({ file }: Location): boolean => file.startsWith("quorate/std/");
  if (!isInLibrary(location)) return location;
  const owner = [...model.properties, ...model.supports].find(({ name }) => name === theorem)?.location;
  return owner && !isInLibrary(owner) ? owner : { file: model.file, line: 1, column: 1 };
}

/** For a reader that takes only so many: the last one that fits stands for all the rest. */
export function atMost(most: number, findings: readonly Finding[]): readonly Finding[] {
  if (findings.length <= most) return findings;
  const rest = findings.slice(most - 1);
  const title = `${rest.length} more findings`;
  const listed = rest.slice(0, MOST_TITLES).map((finding) => finding.title);
  const text = [`${title}:`, ...listed, ...(rest.length > MOST_TITLES ? ["…"] : [])].join("\n");
  return [...findings.slice(0, most - 1), { ...rest[0], title, text }];
}

export function findingsOf(report: Report): Finding[] {
  const terminal = new Terminal();
  const stated = (rule: Finding["rule"], diagnostics: readonly DiagnosticReport[] = []): Finding[] =>
    diagnostics.map(({ message, hint, location }) => ({
      ...{ rule, level: rule === "warning" ? "warning" : "error", title: printable(message.split("\n")[0]) },
      text: printable(hint ? `${message}\n${hint}` : message),
      location: location ?? undefined,
    }));
  const changes = (report.comparison?.claims ?? []).filter(({ weakens }) => weakens);
  return [
    ...stated("error", report.errors),
    ...report.models.flatMap((model) =>
      problemsOf(model).map((problem): Finding => ({
        ...{
          rule: problem.status as Finding["rule"],
          level: "error",
          title: printable(`${model.name}: ${problem.id}`),
        },
        text: terminal.details(problem).join("\n"),
        location: placeInProject(model, problem),
      })),
    ),
    ...stated("rejected", report.rejections),
    ...changes.map((change): Finding => ({
      rule: "claim-changed",
      level: "warning",
      title: printable(changeText(change)),
      text: printable(changeText(change)),
      location: change.location,
    })),
    ...stated("warning", report.warnings),
  ];
}
