import type { Location } from "../../logic/diagnostic.js";
import type { DiagnosticReport, Report } from "../schema.js";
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

export const RULES = {
  failed: "A proof obligation is refuted.",
  unknown: "A proof obligation is undecided.",
  omitted: "A proof is omitted.",
  error: "The input is refused.",
  rejected: "A rule of the pre-merge check is broken.",
  warning: "Something may make a proof say less than it seems to.",
  "claim-changed": "Less may be claimed than in the baseline.",
} as const;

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
        location: problem.location,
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
