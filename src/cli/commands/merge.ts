import { merged } from "../../report/merge.js";
import { underStrictRule } from "../../report/status.js";
import { baselineOf, deliver } from "../deliver.js";
import type { OutputFlags } from "../flags.js";
import { readReport } from "../read-report.js";

export async function run(files: string[], flags: OutputFlags): Promise<number> {
  const baseline = await baselineOf(flags);
  const report = merged(files.map((file) => ({ file, report: readReport(file) })));
  return deliver(flags.strict ? underStrictRule(report) : report, flags, baseline);
}
