import type { Comparison, ModelReport, Report } from "../schema.js";
import { changeText, duration, oneLine, printable, verdictText } from "../wording.js";
import { findingsOf } from "./findings.js";

/** GitHub cuts a comment at 65,536 characters. */
const [MOST_FINDINGS, MOST_LINES, LONGEST_BLOCK] = [8, 30, 1_500];
const MARKS: Record<Report["status"], string> = {
  proved: "✅",
  bounded: "🔎",
  partial: "🔎",
  failed: "❌",
  unknown: "⚠️",
  error: "❌",
};

const fenceFor = (text: string, least: number): string =>
  "`".repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map(({ length }) => length + 1)));

/** In a code span nothing is markup, a link or a mention. */
function code(text: string): string {
  const content = oneLine(text).slice(0, 300);
  return `${fenceFor(content, 1)} ${content} ${fenceFor(content, 1)}`;
}

function block(text: string, language = "text"): string {
  const content = printable(text.length > LONGEST_BLOCK ? `${text.slice(0, LONGEST_BLOCK)}\n…` : text);
  return `${fenceFor(content, 3)}${language}\n${content}\n${fenceFor(content, 3)}`;
}

function bullets(lines: readonly string[]): string {
  return [
    ...lines.slice(0, MOST_LINES),
    ...(lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more`] : []),
  ]
    .map((line) => `- ${line}`)
    .join("\n");
}

function table(models: readonly ModelReport[]): string[] {
  const rows = models.map(
    (model) =>
      `| ${code(model.name).replaceAll("|", "\\|")} | ${MARKS[model.status]} ${verdictText(model)} | ${model.obligations.length} | ${duration(model.milliseconds)} |`,
  );
  return models.length > 0
    ? [["| Model | Verdict | Obligations | Time |", "| --- | --- | ---: | ---: |", ...rows].join("\n")]
    : [];
}

function comparison({ claims, newlyFailing, fixed, removed }: Comparison): string[] {
  const prefixed = (sign: string, text: string | undefined): string[] =>
    text?.split("\n").map((line) => `${sign} ${line}`) ?? [];
  const differences = claims
    .filter(({ weakens, before, after }) => weakens && (before ?? after) !== undefined)
    .slice(0, MOST_FINDINGS);
  const listed = (title: string, references: Comparison["fixed"]): string[] =>
    references.length > 0 ? [`### ${title}`, bullets(references.map(({ model, id }) => code(`${model}: ${id}`)))] : [];
  return [
    "### Changes in what is claimed",
    claims.length > 0
      ? bullets(claims.map((change) => `${change.weakens ? "⚠️ **may prove less:** " : ""}${code(changeText(change))}`))
      : "None.",
    ...differences.map((change) =>
      block([changeText(change), ...prefixed("-", change.before), ...prefixed("+", change.after)].join("\n"), "diff"),
    ),
    ...listed("Newly failing", newlyFailing),
    ...listed("Fixed", fixed),
    ...listed("Removed", removed),
  ];
}

export function markdown(report: Report): string {
  const findings = findingsOf(report).filter(({ rule }) => rule !== "claim-changed");
  const assumptions = report.models.flatMap((model) =>
    model.assumptions.map(({ property, text }) => `${code(`${model.name}: ${property}`)} assumes ${code(text)}`),
  );
  const sections = [
    `## ${MARKS[report.status]} Quorate: ${report.status}`,
    ...table(report.models),
    ...(report.comparison ? comparison(report.comparison) : []),
    ...(findings.length > 0 ? ["### Findings"] : []),
    ...findings
      .slice(0, MOST_FINDINGS)
      .flatMap(({ rule, title, text }) => [`**${rule}** ${code(title)}`, ...(text === title ? [] : [block(text)])]),
    ...(findings.length > MOST_FINDINGS
      ? [bullets(findings.slice(MOST_FINDINGS).map(({ rule, title }) => `**${rule}** ${code(title)}`))]
      : []),
    ...(assumptions.length > 0 ? ["### Liveness assumptions", bullets(assumptions)] : []),
  ];
  return `${sections.join("\n\n")}\n`;
}
