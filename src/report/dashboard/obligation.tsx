import type { JSX } from "preact";
import type { ModelReport, ObligationReport } from "../schema.js";
import { diagnosisText, duration, headline, place, suggestionText } from "../wording.js";
import { Badge, Notice, statusOf } from "./common.js";
import { CountermodelView, TraceView } from "./countermodel.js";

interface Props {
  readonly model: ModelReport;
  readonly obligation: ObligationReport;
}

const [LINES_ABOVE, LINES_BELOW] = [2, 6];

function Source({ model: { sources = {} }, obligation: { location, frame } }: Props): JSX.Element {
  const first = Math.max(1, location.line - LINES_ABOVE);
  const lines = Object.hasOwn(sources, location.file)
    ? sources[location.file].split("\n").slice(first - 1, location.line + LINES_BELOW)
    : undefined;
  const numbered = lines?.map((text, offset) => {
    const isHere = first + offset === location.line;
    return (
      <span
        key={offset}
        class={isHere ? "here" : ""}
      >{`${isHere ? ">" : " "} ${String(first + offset).padStart(3)}  ${text}\n`}</span>
    );
  });
  return (
    <>
      <h2>
        Source <span class="muted">{place(location)}</span>
      </h2>
      {(numbered ?? frame) && <pre tabIndex={0}>{numbered ?? frame}</pre>}
    </>
  );
}

function Query({ model: { texts = [] }, obligation: { detail, used = [] } }: Props): JSX.Element {
  if (!detail) return <p class="muted">Hypotheses and SMT-LIB are in reports made with --details.</p>;
  const hypotheses = detail.hypotheses.map((position) => /^(.*?): (.*)$/s.exec(texts[position]) ?? []);
  return (
    <>
      <h2>Goal</h2>
      <pre class="wrap">{texts[detail.goal]}</pre>
      <h2>Hypotheses</h2>
      <dl class="hypotheses">
        {hypotheses.flatMap(([, name = "", formula], index) => [
          <dt key={index}>
            {name} {used.includes(name) && <span class="badge proved">used</span>}
          </dt>,
          <dd key={`of ${index}`}>
            <code>{formula}</code>
          </dd>,
        ])}
      </dl>
      {hypotheses.length === 0 && <p class="muted">None.</p>}
      <details>
        <summary>SMT-LIB</summary>
        <pre tabIndex={0}>{detail.smtlib.map((position) => texts[position]).join("\n")}</pre>
      </details>
    </>
  );
}

export function ObligationView({ model, obligation }: Props): JSX.Element {
  const {
    id,
    kind,
    status,
    pending,
    engine,
    cached,
    milliseconds,
    description,
    countermodel,
    witness,
    diagnosis,
    causes = [],
    secondOpinion,
  } = obligation;
  const figures = [
    engine && `${engine} engine`,
    cached ? "cached" : duration(milliseconds),
    secondOpinion && `${secondOpinion.solver}: ${secondOpinion.answer}`,
  ];
  const isRun = kind === "bounded" || kind === "scenario";
  return (
    <article key={id}>
      <h1 tabIndex={-1}>
        {id} <Badge status={statusOf(obligation)} />
      </h1>
      <p class="lead">
        {status === "proved" || pending ? description && `Claim: ${description}.` : headline(obligation)}
      </p>
      {!pending && <p class="muted">{figures.filter(Boolean).join(" · ")}</p>}
      {causes.map((cause, index) => (
        <Notice key={index} level="warning" diagnostic={cause} />
      ))}
      {countermodel && (
        <>
          <h2>{isRun ? "Run" : "Countermodel"}</h2>
          {isRun ? <TraceView run={countermodel} /> : <CountermodelView countermodel={countermodel} />}
        </>
      )}
      {witness && (
        <>
          <h2>Witness</h2>
          <TraceView run={witness} />
        </>
      )}
      {diagnosis && (
        <>
          <h2>Diagnosis</h2>
          <p>{diagnosisText(diagnosis)}</p>
        </>
      )}
      {diagnosis?.outcome === "violation" && <TraceView run={diagnosis.run} />}
      {diagnosis?.outcome === "unreached" && diagnosis.suggestion && (
        <>
          <p>{suggestionText(diagnosis.suggestion)}</p>
          <pre class="wrap">{diagnosis.suggestion.code}</pre>
        </>
      )}
      <Source model={model} obligation={obligation} />
      <Query model={model} obligation={obligation} />
    </article>
  );
}
