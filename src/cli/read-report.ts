import { readSource, startOf } from "../frontend/source.js";
import { messageOf, refuse } from "../logic/diagnostic.js";
import { LIMITS } from "../logic/limits.js";
import { type Report, reportSchema } from "../report/schema.js";

/** A report that this or any earlier release wrote. */
export function parseReport(text: string, file: string): Report {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const lines = text.slice(0, Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? 0)).split("\n");
    const location = { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
    refuse(
      `This is not JSON: ${messageOf(error).slice(0, 200)}.`,
      location,
      "Write a report with --report <file> or --json.",
    );
  }
  const version = (json as { version?: unknown } | null)?.version;
  if (typeof version === "number" && version > 1)
    refuse(
      `This report has format version ${version}, and this release reads up to 1.`,
      startOf(file),
      "Upgrade quorate.",
    );
  const parsed = reportSchema.safeParse(json);
  if (parsed.success) return json as Report;
  const [{ path, message }] = parsed.error.issues;
  return refuse(
    `This is not a report: at ${path.map(String).join(".") || "the top level"}: ${message}.`,
    startOf(file),
  );
}

export function readReport(file: string): Report {
  return parseReport(readSource(file, LIMITS.reportBytes).text, file);
}
