import { digest } from "../../logic/fingerprint.js";
import { packageVersion } from "../../package.js";
import type { Report } from "../schema.js";
import { type Finding, findingsOf, RULES } from "./findings.js";

/** In a SARIF message, braces mark a placeholder and square brackets a link. */
const literally = (text: string): string => text.replace(/[{}]/g, "$&$&").replace(/[[\]\\]/g, "\\$&");

export function sarif(report: Report, pathOf: (file: string) => string): string {
  const locationsOf = ({ location }: Finding): object[] | undefined =>
    location && [
      {
        physicalLocation: {
          artifactLocation: {
            uri: pathOf(location.file).toWellFormed().split("/").map(encodeURIComponent).join("/"),
            uriBaseId: "%SRCROOT%",
          },
          region: { startLine: location.line, startColumn: location.column },
        },
      },
    ];
  const results = findingsOf(report).map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: Object.keys(RULES).indexOf(finding.rule),
    level: finding.level,
    message: {
      text: literally(finding.text.startsWith(finding.title) ? finding.text : `${finding.title}\n${finding.text}`),
    },
    locations: locationsOf(finding),
    partialFingerprints: { "quorate/v1": digest(finding.title) },
  }));
  const rules = Object.entries(RULES).map(([id, text]) => ({ id, shortDescription: { text } }));
  const run = {
    tool: { driver: { name: "quorate", version: packageVersion(), rules } },
    invocations: [{ executionSuccessful: report.status !== "error" }],
    columnKind: "utf16CodeUnits",
    properties: { status: report.status },
    results,
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, undefined, 2)}\n`;
}
