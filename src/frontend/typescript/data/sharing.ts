/**
 * The state holds copies, where JavaScript holds references. The two agree unless an object that is in two places is
 * changed in place, by any action. That is refused.
 */
import * as build from "../../../logic/build.js";
import type { Diagnostic } from "../../../logic/diagnostic.js";
import type { Term } from "../../../logic/term.js";
import { locationOf, type ts } from "../compiler.js";
import type { Machine } from "../interpret/machine.js";
import type { Root } from "../interpret/values.js";
import type { Placed } from "./fit.js";
import { encloses, isSameSite, type Site } from "./heap.js";
import { isAt } from "./objects.js";

type Noted = Site & { readonly at: ts.Node };

export class Sharing {
  readonly shared: Noted[] = [];
  readonly changed: Noted[] = [];
  /** Objects taken from one state, and read inside `after`. `isWhole`: with the objects inside them. */
  readonly readAhead: (Noted & { readonly isWhole?: boolean })[] = [];

  get errors(): Diagnostic[] {
    return [...this.sharedAndChanged(), ...this.changedMeanwhile()];
  }

  private changedMeanwhile(): Diagnostic[] {
    return this.readAhead.flatMap((read) =>
      this.changed
        .filter((changed) => (read.isWhole ? encloses : isSameSite)(read, changed))
        .slice(0, 1)
        .map(({ at, root }) => ({
          message: `This object is from the state before the step, and line ${locationOf(at).line} changes ${root.name} in place.`,
          location: locationOf(read.at),
          hint: "For its next value, read it from the state inside after. For its old one, take a copy outside.",
        })),
    );
  }

  private sharedAndChanged(): Diagnostic[] {
    const conflicts = this.shared.flatMap((shared) => {
      const change = this.changed.find((changed) => encloses(shared, changed));
      return change ? [[shared.at, change] as const] : [];
    });
    return [...new Map(conflicts.toReversed())].map(([at, change]) => ({
      message: `This stores an object that is also held elsewhere, and line ${locationOf(change.at).line} changes ${change.root.name} in place. JavaScript would show that change in both.`,
      location: locationOf(at),
      hint: "Store a copy, such as [...list] or { ...record }, of each object that is changed in place.",
    }));
  }
}

const isFreeOf = (term: Term, variables: readonly Term[]): boolean => !term.free.some((one) => variables.includes(one));

/** Whether the term takes another value for each value of the variable, whatever the others that `vary` with it are. */
function tellsApart(term: Term, variable: Term, vary: readonly Term[]): boolean {
  const isShift = (term.op === "add" || term.op === "sub") && isFreeOf(term.args[1], vary);
  return term === variable || (isShift && tellsApart(term.args[0], variable, vary));
}

/** Whether the condition holds for at most one value of the variable, given those before it. */
function pins(condition: Term, variable: Term, later: readonly Term[]): boolean {
  return build
    .conjuncts(condition)
    .some(
      ({ op, args }) =>
        op === "eq" &&
        args.some((side, index) => tellsApart(side, variable, later) && isFreeOf(args[1 - index], later)),
    );
}

/** Takes note of the objects that a value brings when it is stored into `root` at `keys`. */
export function adopt(
  machine: Machine,
  root: Root,
  keys: readonly Term[],
  placed: readonly Placed[],
  at: ts.Node,
): void {
  const { heap } = machine;
  const share = (...sites: Site[]): number =>
    machine.globals.sharing.shared.push(...sites.map((site) => ({ ...site, at })));
  for (const { object, layout, indices, when: own } of placed) {
    const [site, when] = [{ root, path: layout.path }, build.and([machine.path, own])];
    const home = object.kind === "stored" ? object.source : undefined;
    if (object.kind === "stored" && home && "root" in home) {
      if (!isAt(machine, object, root, layout, [...keys, ...indices]))
        share(site, { root: home.root, path: object.layout.path });
      continue;
    }
    const born = object.kind === "fresh" ? object.heap === heap && object.born : home?.origin === "given" && home.born;
    const repeated = [...machine.bound, ...indices].filter((variable) => !born || !born.includes(variable));
    const isOnce = (variable: Term, index: number): boolean =>
      pins(when, variable, repeated.slice(index)) ||
      (object.kind === "stored" && object.keys.some((key) => tellsApart(key, variable, repeated)));
    const earlier = heap.placementsOn(when, object);
    if (!born || !repeated.every(isOnce) || earlier.length > 0) share(site, ...earlier);
    // A condition on the variables holds for some of their values, and so excludes nothing.
    heap.place(object, site, build.and(build.conjuncts(when).filter(({ free }) => free.length === 0)));
  }
}
