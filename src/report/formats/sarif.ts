import { digest } from "../../logic/fingerprint.js";
import { packageVersion } from "../../package.js";
import type { Report } from "../schema.js";
import { atMost, type Finding, findingsOf, RULES } from "./findings.js";

/** In a SARIF message, braces mark a placeholder and square brackets a link. */
const literally = (text: string): string => text.replace(/[{}]/g, "$&$&").replace(/[[\]\\]/g, "\\$&");

/** GitHub rejects a run with more. */
const MOST_RESULTS = 25_000;

export function sarif(report: Report, pathOf: (file: string) => string): string {
  // GitHub rejects the whole file for one result with no location, so what is about the run as a whole needs one too.
  const anchor = { file: report.models[0]?.file ?? "package.json", line: 1, column: 1 };
  const locationOf = ({ location: { file, line, column } = anchor }: Finding): object => ({
    physicalLocation: {
      artifactLocation: {
        uri: pathOf(file).toWellFormed().split("/").map(encodeURIComponent).join("/") || ".",
        uriBaseId: "%SRCROOT%",
      },
      region: { startLine: line, startColumn: column, endLine: line, endColumn: column + 1 },
    },
  });
  const occurrences = new Map<string, number>();
  // GitHub tells alerts apart by this field alone. Its own hash, of the line, would merge the obligations of one invariant.
  const identityOf = ({ title }: Finding): string => {
    occurrences.set(title, (occurrences.get(title) ?? 0) + 1);
    return `${digest(title).slice(0, 16)}:${occurrences.get(title)}`;
  };
  const results = atMost(MOST_RESULTS, findingsOf(report)).map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: Object.keys(RULES).indexOf(finding.rule),
    level: finding.level,
    message: {
      text: literally(finding.text.startsWith(finding.title) ? finding.text : `${finding.title}\n${finding.text}`),
    },
    locations: [locationOf(finding)],
    partialFingerprints: { "quorate/v1": digest(finding.title), primaryLocationLineHash: identityOf(finding) },
  }));
  const rules = Object.entries(RULES).map(([id, { summary, meaning, help }]) => ({
    id,
    shortDescription: { text: summary },
    fullDescription: { text: meaning },
    help: { text: help },
  }));
  const run = {
    tool: { driver: { name: "quorate", version: packageVersion(), rules } },
    invocations: [{ executionSuccessful: report.status !== "error" }],
    columnKind: "utf16CodeUnits",
    properties: { status: report.status },
    results,
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, undefined, 2)}\n`;
}
