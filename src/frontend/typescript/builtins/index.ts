import { Term } from "../../../logic/term.js";
import type { Builtin } from "../interpret/calls.js";
import { is, type Value } from "../interpret/values.js";
import { EFFECTS, tableMethods } from "./effects.js";
import { FORMULAS, setMethods } from "./formulas.js";
import { LIVENESS, stepsMethods } from "./liveness.js";
import { PROOF_STEPS } from "./proofs.js";

export { LAZY_BUILTINS } from "./formulas.js";

export function builtinNamed(name: string): Builtin | undefined {
  return [FORMULAS, EFFECTS, PROOF_STEPS, LIVENESS].find((group) => Object.hasOwn(group, name))?.[name];
}

export function methodsOf(owner: Value): ReadonlyMap<string, Builtin> | undefined {
  if (is(owner, "table")) return new Map(Object.entries(tableMethods(owner.symbol)));
  if (is(owner, "steps")) return new Map(Object.entries(stepsMethods(owner.steps)));
  return owner instanceof Term && owner.sort.kind === "set" ? new Map(Object.entries(setMethods(owner))) : undefined;
}
