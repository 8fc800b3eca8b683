import type { JSX } from "preact";
import type { Comparison, ModelReport, Report } from "../schema.js";
import { changeText, duration, plural, verdictText } from "../wording.js";
import { Badge, Counts, modelStatus, Notice, Paged } from "./common.js";
import { keyOf, linkTo } from "./route.js";

export function Verdict({ model }: { model: ModelReport }): JSX.Element {
  const text = modelStatus(model) === "pending" ? "being checked" : verdictText(model);
  return (
    <p>
      {text[0].toUpperCase() + text.slice(1)}.{" "}
      <span class="muted figures">
        {plural(model.obligations.length, "obligation")}, {duration(model.milliseconds)}
      </span>
    </p>
  );
}

function ModelCard({ report, model }: { report: Report; model: ModelReport }): JSX.Element {
  const axioms = model.claims.filter(({ kind }) => kind === "axiom").map(({ name }) => name);
  const premises = [...new Set(model.assumptions.map(({ property }) => `the premises of ${property}`))];
  const omitted = model.obligations.filter(({ status }) => status === "omitted").map(({ id }) => id);
  return (
    <article class="card">
      <h2>
        <a href={linkTo({ model: keyOf(report, model) })}>{model.name}</a> <Badge status={modelStatus(model)} />
      </h2>
      <Verdict model={model} />
      <Counts obligations={model.obligations} />
      <dl>
        <dt>Assumes</dt>
        <dd>{[...axioms, ...premises].join(", ") || "nothing"}</dd>
        <dt>Omits</dt>
        <dd>{omitted.join(", ") || "nothing"}</dd>
      </dl>
    </article>
  );
}

function Differences({
  comparison: { claims, newlyFailing, fixed, removed },
}: {
  comparison: Comparison;
}): JSX.Element {
  const listed = (label: string, references: Comparison["fixed"]): string[] =>
    references.map(({ model, id }) => `${label}: ${model}: ${id}`);
  const lines = [
    ...claims.map((change) => (change.weakens ? "⚠ May prove less: " : "") + changeText(change)),
    ...listed("✗ Newly failing", newlyFailing),
    ...listed("✓ Fixed", fixed),
    ...listed("Removed", removed),
  ];
  return (
    <section class="card">
      <h2>Compared with the baseline</h2>
      <Paged items={lines} size={50}>
        {(shown) => (
          <ul>
            {shown.map((line) => (
              <li key={line}>{line}</li>
            ))}
          </ul>
        )}
      </Paged>
    </section>
  );
}

export function Overview({ report }: { report: Report }): JSX.Element {
  return (
    <>
      <h1 tabIndex={-1}>Models</h1>
      {report.comparison && <Differences comparison={report.comparison} />}
      <div class="cards">
        {report.models.map((model) => (
          <ModelCard key={model.file} report={report} model={model} />
        ))}
      </div>
      {report.warnings.map((warning, index) => (
        <Notice key={index} level="warning" diagnostic={warning} />
      ))}
    </>
  );
}
