import { Term } from "../../../logic/term.js";
import type { ts } from "../compiler.js";
import type { Builtin } from "../interpret/calls.js";
import { type Contents, is, type ObjectValue, type Value } from "../interpret/values.js";
import { arrayMethods } from "./arrays.js";
import { collectionMethods } from "./collections.js";
import { EFFECTS } from "./effects.js";
import { FORMULAS, setMethods } from "./formulas.js";
import { refuseLibrary } from "./library.js";
import { LIVENESS, stepsMethods } from "./liveness.js";
import { PROOF_STEPS } from "./proofs.js";
import { tableMethods } from "./tables.js";

const among = (group: Record<string, Builtin> | undefined, name: string): Builtin | undefined =>
  group && Object.hasOwn(group, name) ? group[name] : undefined;

export function builtinNamed(name: string): Builtin | undefined {
  return [FORMULAS, EFFECTS, PROOF_STEPS, LIVENESS].map((group) => among(group, name)).find(Boolean);
}

export function methodOf(owner: Value, name: string): Builtin | undefined {
  if (is(owner, "table")) return among(tableMethods(owner.root), name);
  if (is(owner, "steps")) return among(stepsMethods(owner.steps), name);
  return owner instanceof Term && owner.sort.kind === "set" ? among(setMethods(owner), name) : undefined;
}

/** Nothing for a record, whose field may be a function. */
export function methodOfObject(
  object: ObjectValue,
  contents: Contents,
  name: string,
  at: ts.Node,
): Builtin | undefined {
  if (contents.kind === "record") return undefined;
  const methods = contents.kind === "array" ? arrayMethods(object, contents) : collectionMethods(object, contents);
  return among(methods, name) ?? refuseLibrary(`.${name}`, at);
}
