/** What differs from an earlier report: in the verdicts and, above all, in what is claimed. */
import { claimChanges } from "./claim-changes.js";
import type { Comparison, ModelReport, Report } from "./schema.js";
import { concludeReport, groupBy } from "./status.js";
import { changeText, problemsOf } from "./wording.js";

/** Models go by name, and by file where a name is not enough. */
function counterpart(model: ModelReport, own: Report, other: Report): ModelReport | undefined {
  const namesakes = (report: Report): ModelReport[] => groupBy(report.models, ({ name }) => name).get(model.name) ?? [];
  return namesakes(own).length === 1 && namesakes(other).length === 1
    ? namesakes(other)[0]
    : namesakes(other).find(({ file }) => file === model.file);
}

function comparisonOf(report: Report, baseline: Report): Comparison {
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
    comparison.claims.push(
      ...(old
        ? claimChanges(old, model)
        : [{ model: model.name, kind: "model", name: model.name, change: "added", weakens: false } as const]),
    );
  }
  // A model that could not be read is an error already, and has not gone anywhere.
  for (const old of report.errors.length > 0
    ? []
    : baseline.models.filter((model) => !counterpart(model, baseline, report))) {
    comparison.claims.push({ model: old.name, kind: "model", name: old.name, change: "removed", weakens: true });
    comparison.removed.push(...old.obligations.map(({ id }) => ({ model: old.name, id })));
  }
  comparison.claims.sort((a, b) => Number(b.weakens) - Number(a.weakens));
  return comparison;
}

const CLAIM_DIFFERS = "What is claimed differs from the baseline";

export function compared(report: Report, baseline: Report, failOnClaimChange: boolean): Report {
  const comparison = comparisonOf(report, baseline);
  const objections = comparison.claims
    .filter((change) => change.weakens)
    .map((change) => ({ message: `${CLAIM_DIFFERS}: ${changeText(change)}.`, location: change.location ?? null }));
  // A stored report may hold the objections of an earlier comparison. Only those that are still true stay.
  const earlier = report.rejections ?? [];
  const wasRaised = new Set(earlier.map(({ message }) => message));
  const rejections = [
    ...earlier.filter(({ message }) => !message.startsWith(CLAIM_DIFFERS)),
    ...objections.filter(({ message }) => failOnClaimChange || wasRaised.has(message)),
  ];
  const gap = {
    message: "The baseline's run ended in an error, so models that it could not read are not compared.",
    location: null,
  };
  const warnings = baseline.errors.length > 0 ? [...report.warnings, gap] : report.warnings;
  return concludeReport({
    ...report,
    warnings,
    comparison,
    rejections: rejections.length > 0 ? rejections : undefined,
  });
}
