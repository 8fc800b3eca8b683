import { readFileSync } from "node:fs";
import { parse } from "node:path";
import type { Compiled } from "../frontend/compiled.js";
import { placeOf, probe } from "../frontend/layout.js";
import { withinSizeLimit } from "../frontend/size-guard.js";
import { readSource, startOf } from "../frontend/source.js";
import { InputError, isStackOverflow, refuse } from "../logic/diagnostic.js";
import { digest } from "../logic/fingerprint.js";
import type { Plan } from "../logic/obligation.js";
import { planOf } from "../obligations/plan.js";
import type { Store } from "../solve/cache/store.js";
import { isPyv } from "./syntax.js";
import { NothingToCheck, type Refusal, type Target } from "./targets.js";

export interface Loaded extends Compiled {
  readonly target: Target;
  readonly plan: Plan;
}

export interface LoadOptions {
  readonly store?: Store;
  readonly traces?: boolean;
  /** Called before slow work that the solver's start could overlap with. */
  readonly beforeCompiling?: () => Promise<void>;
}

interface Stored extends Compiled {
  readonly places: string;
}

/** Which files are models and which proofs can change with the folders around them. */
const placesOf = ({ inputs }: Compiled): string => JSON.stringify([...inputs.probes].flat().map(placeOf));

/** Whether the files that a model was read from are still as they were. */
export function isUnchanged({ inputs }: Compiled): boolean {
  try {
    return (
      [...inputs.probes].every(([path, real]) => probe(path) === real) &&
      [...inputs.hashes].every(([path, hash]) => digest(readFileSync(path)) === hash)
    );
  } catch {
    return false;
  }
}

const isCurrent = (stored: Stored): boolean => isUnchanged(stored) && placesOf(stored) === stored.places;

async function compile(path: string, { store, traces, beforeCompiling }: LoadOptions): Promise<Compiled> {
  if (isPyv(path)) {
    const { compilePyv } = await import("../frontend/mypyvy/compile.js");
    return withinSizeLimit(startOf(path), () => compilePyv(readSource(path), { traces }));
  }
  const stored = store?.read(`model ${path}`) as Stored | undefined;
  if (stored && isCurrent(stored)) return stored;
  // In this order, since a thread that has started retunes V8, which then refuses the compiler's bytecode.
  const { compileTypeScript } = await import("../frontend/typescript/compile.js");
  await beforeCompiling?.();
  const compiled = withinSizeLimit(startOf(path), () => compileTypeScript(path));
  store?.write(`model ${path}`, { ...compiled, places: placesOf(compiled) });
  return compiled;
}

export async function load(target: Target, options: LoadOptions): Promise<Loaded> {
  try {
    const compiled = await compile(target.path, options);
    return { ...compiled, target, plan: withinSizeLimit(startOf(target.path), () => planOf(compiled.model)) };
  } catch (error) {
    if (isStackOverflow(error))
      refuse(
        "The model's formulas are nested too deeply.",
        startOf(target.path),
        "Split the longest action or formula.",
      );
    throw error;
  }
}

const claimsAnything = ({ plan }: Loaded): boolean =>
  plan.obligations.some(
    ({ property, theorem, kind }) =>
      (property !== undefined && kind !== "termination") || theorem.startsWith("asserts"),
  );
const hasObligations = ({ plan }: Loaded): boolean => plan.obligations.some(({ kind }) => kind !== "consistency");

/** A file that was only found in a folder, and that is there to be imported: a part of a proof, or definitions. */
function mayBeHelper({ path, found }: Target, result: Loaded | InputError): boolean {
  const place = placeOf(path);
  const isLooseProof = place?.side === "proofs" && probe(place.counterpart) === "";
  return found && (isLooseProof || (!(result instanceof InputError) && !claimsAnything(result)));
}

/** Loads every target. A helper is passed over only if a model that is checked includes it. */
export async function loadAll(
  targets: readonly Target[],
  options: LoadOptions,
): Promise<{ models: Loaded[]; refusals: Refusal[] }> {
  const results = new Map<Target, Loaded | InputError>();
  for (const target of targets) {
    results.set(
      target,
      await load(target, options).catch((error: unknown) =>
        error instanceof InputError ? error : Promise.reject(error as Error),
      ),
    );
  }
  for (const [target, result] of results) {
    const includes = (other: Loaded | InputError): boolean =>
      other !== result && !(other instanceof InputError) && other.merged.includes(probe(target.path));
    if (mayBeHelper(target, result) && [...results.values()].some(includes)) results.delete(target);
  }
  const errors = [...results].flatMap(([{ path }, error]) =>
    error instanceof InputError ? [{ name: parse(path).name, error }] : [],
  );
  const loaded = [...results.values()].filter((result): result is Loaded => !(result instanceof InputError));
  const models = loaded.filter(hasObligations);
  const idle = loaded.filter(
    (one) => !models.includes(one) && (!one.target.found || models.length + errors.length === 0),
  );
  const hint = "Declare a safety property, an invariant or a lemma.";
  return {
    models,
    refusals: [
      ...errors,
      ...idle.map(({ model: { name, location } }) => ({
        name,
        error: new NothingToCheck([{ message: `${name} has nothing to prove.`, location, hint }]),
      })),
    ],
  };
}
