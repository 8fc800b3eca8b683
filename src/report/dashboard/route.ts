import { useEffect, useState } from "preact/hooks";
import type { ModelReport, Report } from "../schema.js";

/** Where the page is. It all lives in the address, so any view can be linked to. */
export interface Route {
  readonly model?: string;
  readonly view?: string;
  readonly obligation?: string;
  readonly status?: string;
  readonly search?: string;
  readonly sort?: string;
}

export function linkTo(route: Route): string {
  return `#${new URLSearchParams(Object.entries(route).filter(([, value]) => value)).toString()}`;
}

/** A model's name, or its file where two share a name. */
export function keyOf(report: Report, model: ModelReport): string {
  return report.models.filter(({ name }) => name === model.name).length === 1 ? model.name : model.file;
}

const current = (): Route => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** Changes the route without a new entry in the history, as typing in a search box should. */
export function amend(changes: Route): void {
  location.replace(linkTo({ ...current(), ...changes }));
}

export function useRoute(): Route {
  const [route, setRoute] = useState(current);
  useEffect(() => {
    const follow = (): void => setRoute(current());
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  return route;
}
