import * as build from "../../../logic/build.js";
import type { Layout } from "../../../logic/layout.js";
import { memoize, type Term } from "../../../logic/term.js";
import type { ts } from "../compiler.js";
import {
  ABSENT,
  type Contents,
  type Fresh,
  type ObjectValue,
  type Root,
  type Source,
  type Value,
} from "../interpret/values.js";
import { excludes, merge } from "./either.js";

/** A place in the state, whatever its keys. */
export interface Site {
  readonly root: Root;
  readonly path: readonly string[];
}

/** `changed`: an object at the site was changed in place. `replaced`: another was put there. */
export interface Change extends Site {
  readonly kind: "changed" | "replaced";
  readonly when: Term;
}

/** That an object from outside the state was stored into it. */
export interface Placement extends Site {
  readonly when: Term;
  readonly since: number;
  /** For a part of a parameter: which. */
  readonly part?: Layout;
}

export function encloses(outer: Site, inner: Site): boolean {
  return outer.root === inner.root && outer.path.every((step, index) => inner.path[index] === step);
}

export const isSameSite = (a: Site, b: Site): boolean => a.path.length === b.path.length && encloses(a, b);

function mergeContents(condition: Term, yes: Contents, no: Contents): Contents {
  if (yes.kind === "record" && no.kind === "record") {
    const field = (name: string): Value =>
      merge(condition, yes.fields.get(name) ?? ABSENT, no.fields.get(name) ?? ABSENT);
    return {
      kind: "record",
      fields: new Map([...yes.fields.keys(), ...no.fields.keys()].map((name) => [name, field(name)])),
    };
  }
  if (yes.kind === "array" && no.kind === "array") {
    const at = memoize((index: Term) => merge(condition, yes.at(index), no.at(index)));
    return { kind: "array", length: build.ite(condition, yes.length, no.length), at };
  }
  const [a, b] = [yes, no] as (Contents & { kind: "Set" | "Map" })[];
  return { ...a, at: memoize((key: Value) => merge(condition, a.at(key), b.at(key))) };
}

/** What one run of a declaration has done to objects. */
export class Heap {
  /** The objects that it made and then changed. */
  contents = new Map<Fresh, Contents>();
  readonly changes: Change[] = [];
  private readonly placements = new Map<Fresh | Source, Placement[]>();

  /** `owner` is the top-level constant that it computes. */
  constructor(readonly owner?: ts.Node) {}

  /** Those from `since` on that may have happened on this path. */
  changesOn(path: Term, since: number): Change[] {
    return this.changes.slice(since).filter(({ when }) => !excludes(path, when));
  }

  place(object: ObjectValue, site: Site, when: Term): void {
    const [key, part] = object.kind === "fresh" ? [object] : [object.source, object.layout];
    this.placements.set(key, [
      ...(this.placements.get(key) ?? []),
      { ...site, when, part, since: this.changes.length },
    ]);
  }

  placementsOn(path: Term, object: ObjectValue): Placement[] {
    const [key, part] = object.kind === "fresh" ? [object] : [object.source, object.layout];
    return (this.placements.get(key) ?? []).filter((one) => one.part === part && !excludes(path, one.when));
  }

  /** Joins the contents after another branch, in which `condition` held, with the present ones. */
  join(condition: Term, ifTrue: ReadonlyMap<Fresh, Contents>): void {
    for (const object of new Set([...ifTrue.keys(), ...this.contents.keys()])) {
      const [yes, no] = [ifTrue, this.contents].map((side) => side.get(object) ?? object.contents);
      if (yes !== no) this.contents.set(object, mergeContents(condition, yes, no));
    }
  }

  /** Makes the changes part of the objects, for other declarations to read. */
  seal(): void {
    for (const [object, contents] of this.contents) object.contents = contents;
  }
}
