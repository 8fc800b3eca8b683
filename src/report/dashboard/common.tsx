import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { DiagnosticReport, ModelReport, ObligationReport } from "../schema.js";
import { groupBy } from "../status.js";
import { place } from "../wording.js";
import type { Route } from "./route.js";

export interface ModelProps {
  readonly model: ModelReport;
  readonly route: Route;
}

/** Every status has a sign and a word, so none depends on colour. */
export const SIGNS: Record<string, string> = {
  proved: "✓",
  failed: "✗",
  error: "✗",
  unknown: "?",
  omitted: "∅",
  blocked: "⊘",
  bounded: "~",
  partial: "~",
  pending: "…",
};

const WORST_FIRST = ["failed", "unknown", "omitted", "pending", "proved"];

export const statusOf = ({ status, pending }: ObligationReport): string => (pending ? "pending" : status);

export function worstOf(obligations: readonly ObligationReport[]): ObligationReport {
  // The last of a structured proof is the claim itself.
  return obligations.reduce((worst, next) =>
    WORST_FIRST.indexOf(statusOf(next)) <= WORST_FIRST.indexOf(statusOf(worst)) ? next : worst,
  );
}

export function modelStatus({ status, obligations }: ModelReport): string {
  return status === "unknown" && obligations.some(({ pending }) => pending) ? "pending" : status;
}

export function matches(obligation: ObligationReport, { status, search = "" }: Route): boolean {
  const text = `${obligation.id} ${obligation.description ?? ""}`.toLowerCase();
  return (
    (!status || statusOf(obligation) === status) &&
    search
      .toLowerCase()
      .split(/\s+/)
      .every((word) => text.includes(word))
  );
}

export function Badge({ status }: { status: string }): JSX.Element {
  return (
    <span class={`badge ${status}`}>
      <span aria-hidden="true">{SIGNS[status]}</span> {status}
    </span>
  );
}

export function Counts({ obligations }: { obligations: readonly ObligationReport[] }): JSX.Element {
  const groups = groupBy(obligations, statusOf);
  const present = WORST_FIRST.toReversed().flatMap((status) =>
    groups.has(status) ? [[status, groups.get(status)?.length] as const] : [],
  );
  return (
    <>
      <div class="bar" aria-hidden="true">
        {present.map(([status, count]) => (
          <span key={status} class={status} style={{ flexGrow: count }} />
        ))}
      </div>
      <p class="muted">{present.map(([status, count]) => `${count} ${status}`).join(" · ")}</p>
    </>
  );
}

export function Notice({
  level,
  diagnostic,
}: {
  level: "error" | "warning";
  diagnostic: DiagnosticReport;
}): JSX.Element {
  const { message, location, frame, hint } = diagnostic;
  return (
    <div class={`notice ${level === "error" ? "failed" : "unknown"}`}>
      <p>
        <strong>{level === "error" ? "✗ Error" : "⚠ Warning"}</strong> {message}
      </p>
      {location && <p class="muted">{place(location)}</p>}
      {frame && <pre tabIndex={0}>{frame}</pre>}
      {hint && <p>{hint}</p>}
    </div>
  );
}

/** Draws the first items only, which keeps the page quick however many there are. */
export function Paged<T>({
  items,
  size,
  children,
}: {
  items: readonly T[];
  size: number;
  children: (shown: readonly T[]) => ComponentChildren;
}): JSX.Element {
  const [pages, setPages] = useState(1);
  const hidden = items.length - pages * size;
  return (
    <>
      {items.length > 0 ? children(items.slice(0, pages * size)) : <p class="muted">Nothing to show.</p>}
      {hidden > 0 && (
        <p>
          <button onClick={() => setPages(pages + 1)}>Show more ({hidden} left)</button>
        </p>
      )}
    </>
  );
}
