/** What differs from an earlier report: in the verdicts and, above all, in what is claimed. */
import { type Change, claimChanges } from "./claim-changes.js";
import type { Comparison, DiagnosticReport, ModelReport, Report } from "./schema.js";
import { concludeReport, groupBy } from "./status.js";
import { type Gap, gapsIn } from "./unread.js";
import { changeText, problemsOf } from "./wording.js";

/** Models go by name, and by file where a name is not enough. */
function counterpart(model: ModelReport, own: Report, other: Report): ModelReport | undefined {
  const namesakes = (report: Report): ModelReport[] => groupBy(report.models, ({ name }) => name).get(model.name) ?? [];
  return namesakes(own).length === 1 && namesakes(other).length === 1
    ? namesakes(other)[0]
    : namesakes(other).find(({ file }) => file === model.file);
}

const ofModel = (name: string, change: Change["change"]): Change => ({
  model: name,
  kind: "model",
  name,
  change,
  weakens: change !== "added",
});
const topOf = ({ file }: ModelReport): Change["location"] => ({ file, line: 1, column: 1 });

function comparisonOf(report: Report, baseline: Report, gaps: readonly Gap[]): Comparison {
  const comparison: Comparison = { newlyFailing: [], fixed: [], removed: [], claims: [] };
  const ids = (obligations: ModelReport["obligations"] = []): Set<string> => new Set(obligations.map(({ id }) => id));
  for (const model of report.models) {
    const old = counterpart(model, report, baseline);
    const [failing, failedBefore, present] = [
      ids(problemsOf(model)),
      ids(old && problemsOf(old)),
      ids(model.obligations),
    ];
    const those = (candidates: Set<string>, test: (id: string) => boolean): Comparison["fixed"] =>
      [...candidates].filter(test).map((id) => ({ model: model.name, id }));
    comparison.newlyFailing.push(...those(failing, (id) => !failedBefore.has(id)));
    comparison.fixed.push(...those(failedBefore, (id) => present.has(id) && !failing.has(id)));
    if (!report.filtered && !report.shard)
      comparison.removed.push(...those(ids(old?.obligations), (id) => !present.has(id)));
    const isNew = !gaps.some(({ model: name }) => name === undefined || name === model.name);
    // What has no place any more is shown at the top of its model.
    const changes = old ? claimChanges(old, model) : [ofModel(model.name, isNew ? "added" : "not compared")];
    comparison.claims.push(...changes.map((change) => ({ ...change, location: change.location ?? topOf(model) })));
  }
  // A model that could not be read is an error already, and has not gone anywhere.
  for (const old of report.errors.length > 0
    ? []
    : baseline.models.filter((model) => !counterpart(model, baseline, report))) {
    comparison.claims.push({ ...ofModel(old.name, "removed"), location: topOf(old) });
    comparison.removed.push(...old.obligations.map(({ id }) => ({ model: old.name, id })));
  }
  for (const { model } of gaps) {
    const isListed = comparison.claims.some((change) => change.model === model && change.change === "not compared");
    if (model !== undefined && !isListed) comparison.claims.push(ofModel(model, "not compared"));
  }
  comparison.claims.sort((a, b) => Number(b.weakens) - Number(a.weakens));
  return comparison;
}

const CLAIM_DIFFERS = "What is claimed differs from the baseline";
const NOT_COMPARED = "Cannot compare with the baseline";

export function compared(report: Report, baseline: Report, failOnClaimChange: boolean): Report {
  const gaps = gapsIn(baseline);
  const comparison = comparisonOf(report, baseline, gaps);
  // A stored report may hold the objections of an earlier comparison. Only those that are still true stay.
  const isOwn = ({ message }: DiagnosticReport): boolean =>
    [CLAIM_DIFFERS, NOT_COMPARED].some((start) => message.startsWith(start));
  const wasRaised = new Set(report.rejections?.map(({ message }) => message));
  const rejections = (report.rejections ?? []).filter((rejection) => !isOwn(rejection));
  const warnings = report.warnings.filter((warning) => !isOwn(warning));
  for (const change of comparison.claims.filter(({ weakens, change }) => weakens && change !== "not compared")) {
    const message = `${CLAIM_DIFFERS}: ${changeText(change)}.`;
    if (failOnClaimChange || wasRaised.has(message)) rejections.push({ message, location: change.location ?? null });
  }
  for (const { model, reason, isFatal } of gaps) {
    const message = `${NOT_COMPARED}${model === undefined ? "" : `, where ${model} could not be read`}: ${reason}`;
    const current = report.models.find(({ name }) => name === model);
    const objects = failOnClaimChange || isFatal || wasRaised.has(message);
    (objects ? rejections : warnings).push({ message, location: (current && topOf(current)) ?? null });
  }
  return concludeReport({
    ...report,
    warnings,
    comparison,
    rejections: rejections.length > 0 ? rejections : undefined,
  });
}
