/** A model as inference sees it, and what is found as the model's own language has it. */
import type { Editor } from "../../frontend/amendment.js";
import type { Findings, Proved, Task } from "../../infer/task.js";
import { type Invariant, invariantsOf } from "../../infer/wording/invariants.js";
import { FALSE, TRUE } from "../../logic/build.js";
import type { LogicSymbol } from "../../logic/symbol.js";
import type { Model, Property } from "../../logic/model.js";
import { relevanceIn } from "../../logic/parts.js";
import { symbolsOf } from "../../logic/term.js";
import { System } from "../../obligations/system.js";
import type { ObligationReport } from "../../report/schema.js";
import { groupBy } from "../../report/status.js";
import type { Job } from "../job.js";
import { Watcher } from "../simulation/watch.js";
import { isPyv } from "../syntax.js";

/** One declaration to add: a new invariant, or a safety property that is to serve as one. */
export interface Addition extends Pick<Invariant, "name" | "variables" | "body"> {
  readonly code: string;
  readonly isPromotion: boolean;
}

const isAboutStates = ({ kind }: Property): boolean => kind === "safety" || kind === "invariant";

const hasProof = ({ proofs }: Model, name: string, isWhole: boolean): boolean =>
  proofs.some(({ property, scope }) => property === name && (scope.kind === "all") === isWhole);

/** New invariants are in the first layer. A safety property serves as an invariant by its name, and only if it has no proof. */
function isApart({ name, kind, layer }: Property, model: Model, editor: Editor): boolean {
  return layer === undefined ? kind === "safety" && (hasProof(model, name, true) || !editor.canName(name)) : layer > 0;
}

/** The obligations of one claim and step, whether it has one or a proof in steps. */
function provedIn(model: Model, results: readonly ObligationReport[]): Proved[] {
  const doubtful = results.flatMap(({ kind, status, theorem }) =>
    kind === "lemma" && status !== "proved" ? [theorem] : [],
  );
  const keyOf = ({ id, kind, property, action }: ObligationReport): Pick<Proved, "claim" | "action"> | undefined => {
    if (id.startsWith("refinement/")) return undefined;
    if (kind === "assertion") return { claim: id.split("/").slice(0, 3).join("/") };
    const owner = model.properties.find(({ name }) => name === property);
    if (owner?.kind === "step" || (kind === "safety" && owner)) return { claim: owner.name };
    return owner && (kind === "initiation" || kind === "consecution")
      ? { claim: owner.name, action: action ?? model.init.name }
      : undefined;
  };
  return [...groupBy(results, (result) => JSON.stringify(keyOf(result) ?? "")).values()].flatMap((group) => {
    const key = keyOf(group[0]);
    return key &&
      group.every(({ status, used = [] }) => status === "proved" && !used.some((name) => doubtful.includes(name)))
      ? [{ ...key, used: group.flatMap(({ used }) => used ?? []) }]
      : [];
  });
}

export class Subject {
  readonly watcher: Watcher;

  private constructor(
    private readonly model: Model,
    readonly editor: Editor,
  ) {
    // What a refinement carries over needs no invariant of its own.
    this.watcher = new Watcher(
      new System(model),
      ({ theorem }) => !model.refinements.some(({ name }) => theorem.startsWith(`${name}.`)),
    );
  }

  static async of({ loaded: { model, target }, settings }: Job): Promise<Subject> {
    const editor = isPyv(target.path)
      ? (await import("../../frontend/mypyvy/editor.js")).pyvEditor(target.path, settings.traces)
      : (await import("../../frontend/typescript/writing/editor.js")).typeScriptEditor(target.path);
    return new Subject(model, editor);
  }

  /** `results` are those of the model as it is, as far as they are known. */
  task(results: readonly ObligationReport[]): Task {
    const { model, editor } = this;
    const symbols = [...model.fixed, ...model.state];
    const relevance = relevanceIn(symbols, model.shapes);
    const reads = (symbol: LogicSymbol): LogicSymbol[] => [symbol, ...symbolsOf(relevance.get(symbol)?.body ?? TRUE)];
    const [{ problem }, proved] = [this.watcher, provedIn(model, results)];
    const apart = model.properties.filter((property) => isApart(property, model, editor)).map(({ name }) => name);
    // What a later layer needs of the first is a goal anyway.
    const isSettled = (name: string): boolean =>
      model.properties.some((property) => property.name === name && (property.layer ?? 0) > 0) &&
      results.some(({ theorem }) => theorem === name) &&
      results.every(({ theorem, status }) => theorem !== name || status === "proved");
    return {
      problem: {
        ...problem,
        targets: problem.targets.map((target) => (isSettled(target.name) ? { ...target, condition: FALSE } : target)),
      },
      given: model.properties.filter(isAboutStates).map((property) => {
        const { name, variables, body, layer } = property;
        return { name, variables, body, isConjunct: layer === 0, isApart: isApart(property, model, editor) };
      }),
      proved: proved.filter(
        ({ claim, action, used }) => ![...(action ? [claim] : []), ...used].some((name) => apart.includes(name)),
      ),
      helpers: [...editor.helpers.values()],
      relevance,
      unsayable: symbols.filter((symbol) => !reads(symbol).every(editor.canSay)),
    };
  }

  async additions({ invariants, assumed }: Findings): Promise<Addition[]> {
    const { model, editor } = this;
    const named = invariantsOf(invariants, model, editor.helpers, {
      isPyv: isPyv(model.location.file),
      taken: editor.taken,
    });
    // With no invariant at all, the safety properties serve as such without a word.
    const hasInvariants = named.length > 0 || model.properties.some(({ layer }) => layer !== undefined);
    const promoted = model.properties.filter(
      ({ name, kind, layer }) =>
        hasInvariants &&
        layer === undefined &&
        kind === "safety" &&
        (assumed.includes(name) || hasProof(model, name, false)),
    );
    return Promise.all([
      ...named.map(async (one) => ({ ...one, code: await editor.codeOf(one), isPromotion: false })),
      ...promoted.map(async (one) => ({ ...one, code: await editor.promotionOf(one.name), isPromotion: true })),
    ]);
  }
}

/** The model with these additions, made from their terms and not from their text. */
export function withAdditions(model: Model, additions: readonly Addition[]): Model {
  const isPromoted = (name: string): boolean => additions.some((one) => one.isPromotion && one.name === name);
  const added = additions.flatMap(({ name, variables, body, isPromotion }): Property[] =>
    isPromotion ? [] : [{ name, variables, body, kind: "invariant", layer: 0, checks: [], location: model.location }],
  );
  return {
    ...model,
    properties: [...model.properties.map((one) => (isPromoted(one.name) ? { ...one, layer: 0 } : one)), ...added],
  };
}

/** A step that breaks a safety property tells more than a state that merely violates it. No invariant may rest on it. */
export function withSafetyAssumed(model: Model): Model {
  const isFree = ({ kind, name, layer }: Property): boolean =>
    kind === "safety" && layer === undefined && !hasProof(model, name, true);
  const layer = 1 + Math.max(0, ...model.properties.map((property) => property.layer ?? 0));
  return { ...model, properties: model.properties.map((one) => (isFree(one) ? { ...one, layer } : one)) };
}
