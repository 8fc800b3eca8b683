import { XMLBuilder } from "fast-xml-parser";
import type { ModelReport, ObligationReport, Report } from "../schema.js";
import { isAdvisory } from "../status.js";
import { Terminal } from "../terminal.js";
import { headline, oneLine } from "../wording.js";
import { findingsOf, placeInProject } from "./findings.js";

interface Case {
  readonly $name: string;
  readonly $classname: string;
  readonly $time: string;
  readonly $file?: string;
  readonly $line?: number;
  readonly failure?: object;
  readonly error?: object;
  readonly skipped?: object;
}

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

/** Undecided and omitted obligations are errors: a skipped test would look green. */
function caseOf(model: ModelReport, obligation: ObligationReport, pathOf: (file: string) => string): Case {
  const { id, status, milliseconds } = obligation;
  const location = placeInProject(model, obligation);
  const subject = {
    $name: oneLine(id),
    $classname: oneLine(model.name),
    $time: seconds(milliseconds),
    $file: oneLine(pathOf(location.file)),
    $line: location.line,
  };
  if (status === "proved") return subject;
  const $message = oneLine(headline(obligation));
  if (isAdvisory(obligation)) return { ...subject, skipped: { $message } };
  return {
    ...subject,
    [status === "failed" ? "failure" : "error"]: {
      $message,
      $type: status,
      "#text": new Terminal().details(obligation).join("\n"),
    },
  };
}

function counts(cases: readonly Case[]): Record<string, number> {
  const having = (outcome: keyof Case): number => cases.filter((one) => one[outcome]).length;
  return { $tests: cases.length, $failures: having("failure"), $errors: having("error"), $skipped: having("skipped") };
}

export function junit(report: Report, pathOf = (file: string): string => file): string {
  const general = findingsOf(report).flatMap(({ rule, title, text }): Case[] =>
    rule === "error" || rule === "rejected"
      ? [
          {
            $name: oneLine(title),
            $classname: "quorate",
            $time: "0",
            [rule === "error" ? "error" : "failure"]: { $message: oneLine(title), $type: rule, "#text": text },
          },
        ]
      : [],
  );
  const suites = [
    ...report.models.map((model) => ({
      $name: oneLine(model.name),
      $time: seconds(model.milliseconds),
      testcase: model.obligations.map((obligation) => caseOf(model, obligation, pathOf)),
    })),
    ...(general.length > 0 ? [{ $name: "quorate", $time: "0", testcase: general }] : []),
  ];
  const testsuites = {
    $name: "quorate",
    ...counts(suites.flatMap(({ testcase }) => testcase)),
    testsuite: suites.map((suite) => ({ ...counts(suite.testcase), ...suite })),
  };
  const builder = new XMLBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: "$",
    format: true,
    suppressEmptyNode: true,
    suppressBooleanAttributes: false,
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${builder.build({ testsuites })}`;
}
