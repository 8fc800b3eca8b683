/** The dashboard's entry point in the browser. The report is in the page or, when it is served, fetched on each change. */
import { type JSX, render } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Report } from "../schema.js";
import { Badge, modelStatus, Notice } from "./common.js";
import { ModelView } from "./model.js";
import { ObligationView } from "./obligation.js";
import { Overview } from "./overview.js";
import { keyOf, linkTo, type Route, useRoute } from "./route.js";

const embedded = JSON.parse(document.getElementById("report")?.textContent ?? "null") as Report | null;

function useReport(): { report: Report | null; connection?: string } {
  const [report, setReport] = useState(embedded);
  const [connection, setConnection] = useState<string>();
  useEffect(() => {
    if (embedded) return;
    let latest = 0;
    const events = new EventSource("events");
    events.onerror = () => setConnection("○ disconnected: this may be out of date");
    events.onmessage = async () => {
      const request = ++latest;
      const fetched = (await (await fetch("report.json")).json()) as Report | null;
      if (request !== latest) return;
      setReport(fetched);
      setConnection("● live");
    };
  }, []);
  return { report, connection };
}

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function Content({ report, route }: { report: Report; route: Route }): JSX.Element {
  const model = report.models.find((candidate) => keyOf(report, candidate) === route.model);
  const obligation = model?.obligations.find(({ id }) => id === route.obligation);
  const isMissing = (route.model && !model) || (route.obligation && !obligation);
  return (
    <>
      {[...report.errors, ...(report.rejections ?? [])].map((error, index) => (
        <Notice key={index} level="error" diagnostic={error} />
      ))}
      {isMissing && <p class="muted">This report has no {model ? route.obligation : route.model}.</p>}
      {!model ? (
        <Overview report={report} />
      ) : obligation ? (
        <ObligationView model={model} obligation={obligation} />
      ) : (
        <ModelView model={model} route={route} />
      )}
    </>
  );
}

function App(): JSX.Element {
  const [{ report, connection }, route] = [useReport(), useRoute()];
  const isFirst = useRef(true);
  useEffect(() => {
    if (!isFirst.current) document.querySelector("h1")?.focus();
    isFirst.current = false;
    scrollTo(0, 0);
  }, [route.model, route.obligation]);
  const status =
    !report || (report.status === "unknown" && report.models.some((model) => modelStatus(model) === "pending"))
      ? "pending"
      : report.status;
  return (
    <>
      <header>
        <nav aria-label="Breadcrumb">
          <a href="#" class="brand">
            Quorate
          </a>
          {route.model && (
            <>
              {" "}
              / <a href={linkTo({ ...route, obligation: "" })}>{route.model}</a>
            </>
          )}
        </nav>
        <span class="muted">{connection}</span>
        <span role="status" class="muted">
          {report && report.models.length > 1 && "all models "}
          <Badge status={status} />
        </span>
        <button onClick={toggleTheme} aria-label="Switch between light and dark">
          ◐
        </button>
      </header>
      <main>{report ? <Content report={report} route={route} /> : <p class="muted">Reading the models…</p>}</main>
    </>
  );
}

render(<App />, document.body);
