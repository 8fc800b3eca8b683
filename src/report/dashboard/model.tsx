import type { JSX } from "preact";
import { Foundations } from "../status.js";
import { abridged, problemsOf, statusText, simulationLines } from "../wording.js";
import { Badge, Counts, type ModelProps, modelStatus } from "./common.js";
import { Dependencies } from "./dependencies.js";
import { Inferred } from "./inferred.js";
import { Claims, ObligationTable, ProofTree } from "./lists.js";
import { Matrix } from "./matrix.js";
import { Verdict } from "./overview.js";
import { amend, linkTo } from "./route.js";

const VIEWS = [
  { view: "", title: "Matrix", View: Matrix, filters: true },
  { view: "proofs", title: "Lemmas and steps", View: ProofTree, filters: true },
  { view: "obligations", title: "All obligations", View: ObligationTable, filters: true },
  { view: "graph", title: "What rests on what", View: Dependencies, filters: false },
  { view: "claims", title: "Claims", View: Claims, filters: false },
];
const LISTED_PROBLEMS = 5;

export function ModelView({ model, route }: ModelProps): JSX.Element {
  const selected = VIEWS.find(({ view }) => view === route.view) ?? VIEWS[0];
  const problems = problemsOf(model);
  const foundations = new Foundations(model);
  // While the run is under way, nearly everything rests on something unsolved.
  const blocked = problems.length > 0 ? model.properties.filter(({ status }) => status === "blocked") : [];
  return (
    <>
      <h1 tabIndex={-1}>
        {model.name} <Badge status={modelStatus(model)} />
      </h1>
      <Verdict model={model} />
      <Counts obligations={model.obligations} />
      <ul class="tree problems">
        {problems.slice(0, LISTED_PROBLEMS).map(({ id, status }) => (
          <li key={id}>
            <Badge status={status} /> <a href={linkTo({ ...route, obligation: id })}>{id}</a>
          </li>
        ))}
        {problems.length > LISTED_PROBLEMS && <li class="muted">and {problems.length - LISTED_PROBLEMS} more</li>}
        {blocked.slice(0, LISTED_PROBLEMS).map((property) => (
          <li key={property.name}>
            <Badge status="blocked" /> {property.name} is {statusText(property, foundations)}
          </li>
        ))}
      </ul>
      {model.simulation &&
        simulationLines(model.simulation).map((line) => (
          <p class="muted" key={line}>
            {line}
          </p>
        ))}
      {model.inference && <Inferred inference={model.inference} status={model.status} />}
      {model.unsearched && <p class="muted">Not searched: {abridged(model.unsearched)}</p>}
      <nav class="tabs" aria-label="Views">
        {VIEWS.map(({ view, title }) => (
          <a key={view} href={linkTo({ ...route, view })} aria-current={view === selected.view && "page"}>
            {title}
          </a>
        ))}
      </nav>
      {selected.filters && (
        <div class="filters">
          <input
            type="search"
            aria-label="Search obligations"
            placeholder="Search obligations"
            value={route.search ?? ""}
            onInput={({ currentTarget }) => amend({ search: currentTarget.value })}
          />
          <select
            aria-label="Filter by status"
            value={route.status ?? ""}
            onChange={({ currentTarget }) => amend({ status: currentTarget.value })}
          >
            <option value="">Any status</option>
            {["proved", "failed", "unknown", "omitted"].map((status) => (
              <option key={status}>{status}</option>
            ))}
          </select>
        </div>
      )}
      <selected.View model={model} route={route} />
    </>
  );
}
