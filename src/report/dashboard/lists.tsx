import type { JSX } from "preact";
import type { ObligationReport } from "../schema.js";
import { groupBy } from "../status.js";
import { duration, place } from "../wording.js";
import { Badge, matches, type ModelProps, Paged, statusOf } from "./common.js";
import { columnOf } from "./matrix.js";
import { linkTo, type Route } from "./route.js";

export function ObligationTable({ model, route }: ModelProps): JSX.Element {
  const selected = model.obligations.filter((obligation) => matches(obligation, route));
  if (route.sort === "time") selected.sort((a, b) => b.milliseconds - a.milliseconds);
  return (
    <Paged items={selected} size={200}>
      {(shown) => (
        <table class="list">
          <thead>
            <tr>
              <th>Status</th>
              <th>Obligation</th>
              <th class="wide">Engine</th>
              <th class="number" aria-sort={route.sort ? "descending" : "none"}>
                <a href={linkTo({ ...route, sort: route.sort ? "" : "time" })} title="Sort by time">
                  Time {route.sort ? "▼" : "↕"}
                </a>
              </th>
            </tr>
          </thead>
          <tbody>
            {shown.map((obligation) => (
              <tr key={obligation.id}>
                <td>
                  <Badge status={statusOf(obligation)} />
                </td>
                <td>
                  <a href={linkTo({ ...route, obligation: obligation.id })}>{obligation.id}</a>
                </td>
                <td class="wide muted">{obligation.engine}</td>
                <td class="number muted">{obligation.cached ? "cached" : duration(obligation.milliseconds)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Paged>
  );
}

/** A step's id is that of its claim, then its own name. */
function Branch({
  under,
  all,
  route,
}: {
  under: string;
  all: Map<string, ObligationReport[]>;
  route: Route;
}): JSX.Element | null {
  const items = all.get(under)?.map((obligation) => (
    <li key={obligation.id}>
      <Badge status={statusOf(obligation)} />{" "}
      <a href={linkTo({ ...route, obligation: obligation.id })}>
        {under ? obligation.id.slice(under.length + 1) : obligation.id}
      </a>{" "}
      <span class="muted">{obligation.description ?? `line ${obligation.location.line}`}</span>
      <Branch under={obligation.id} all={all} route={route} />
    </li>
  ));
  return items ? <ul class="tree">{items}</ul> : null;
}

export function ProofTree({ model, route }: ModelProps): JSX.Element {
  const parentOf = ({ id }: ObligationReport): string => id.slice(0, id.lastIndexOf("/"));
  const withSteps = new Set(model.obligations.filter(({ step }) => step).map(parentOf));
  const structured = model.obligations.filter(
    (one) => (one.step || withSteps.has(one.id) || columnOf(one) === undefined) && matches(one, route),
  );
  const statuses = new Map(
    [...model.properties, ...model.supports].map(({ name, kind, status }) => [name, { kind, status }]),
  );
  return (
    <Paged items={[...groupBy(structured, ({ theorem }) => theorem)]} size={50}>
      {(shown) =>
        shown.map(([name, own]) => {
          const ids = new Set(own.map(({ id }) => id));
          return (
            <details key={name} open={own.length < 40} class="card">
              <summary>
                <strong>{name}</strong> <span class="muted">{statuses.get(name)?.kind}</span>{" "}
                <Badge status={statuses.get(name)?.status ?? "unknown"} />
              </summary>
              <Branch
                under=""
                all={groupBy(own, (one) => (ids.has(parentOf(one)) ? parentOf(one) : ""))}
                route={route}
              />
            </details>
          );
        })
      }
    </Paged>
  );
}

export function Claims({ model }: ModelProps): JSX.Element {
  const stated = [
    ...model.assumptions.map(({ property, text, location }) => ({
      kind: "assumed for",
      name: property,
      text,
      location,
    })),
    ...model.claims,
  ];
  return (
    <Paged items={stated} size={100}>
      {(shown) =>
        shown.map(({ kind, name, text, location }, index) => (
          <section key={index} class="card">
            <p>
              <span class="muted">{kind}</span> <strong>{name}</strong> <span class="muted">{place(location)}</span>
              {model.unused?.includes(name) && <em> · never needed</em>}
            </p>
            {text && <pre class="wrap">{text}</pre>}
          </section>
        ))
      }
    </Paged>
  );
}
