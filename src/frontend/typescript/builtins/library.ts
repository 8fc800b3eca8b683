/** What a model can use of JavaScript's library, and what to write for the rest. */
import * as build from "../../../logic/build.js";
import type { Term } from "../../../logic/term.js";
import { refuseAt, type ts } from "../compiler.js";
import { asInteger } from "../data/scalars.js";
import { argumentNode, type Builtin, type Call } from "../interpret/calls.js";
import { rounded } from "../interpret/fractions.js";
import { is, NOTHING } from "../interpret/values.js";

/** At least one: the function may have been passed where its type promises fewer arguments. */
const integers = (call: Call): Term[] =>
  (call.args.length > 0 ? call.args : [NOTHING]).map((arg, index) =>
    asInteger(call.machine, arg, argumentNode(call, index)),
  );

const rounding =
  (how: "floor" | "ceil" | "trunc"): Builtin =>
  (call) =>
    is(call.args[0], "fraction")
      ? rounded(how, call.args[0])
      : asInteger(call.machine, call.args[0], argumentNode(call, 0));

export const LIBRARY = new Map<string, Builtin>([
  ["Math.min", (call) => integers(call).reduce((a, b) => build.ite(build.le(a, b), a, b))],
  ["Math.max", (call) => integers(call).reduce((a, b) => build.ite(build.le(a, b), b, a))],
  [
    "Math.abs",
    (call) =>
      integers(call).map((a) => build.ite(build.le(build.ZERO, a), a, build.arithmetic("sub", build.ZERO, a)))[0],
  ],
  ["Math.floor", rounding("floor")],
  ["Math.ceil", rounding("ceil")],
  ["Math.trunc", rounding("trunc")],
]);

const INSTEAD: [names: RegExp, hint: string][] = [
  [/^Math\.random$/, "Write choose<number>((n) => …)."],
  [/^Date\b/, "Keep the time in a state variable that an action advances."],
  [/^JSON\b/, "Compare with equals(a, b), and copy with { ...a }."],
  [/^Object\.(assign|freeze)$/, "Write { ...a, ...b }, or a readonly type."],
  [/^(Infinity|NaN|Number\b)/, "Numbers are integers without bound. For no value, use undefined."],
  [
    /^\.(find|findIndex|findLast|findLastIndex|indexOf|lastIndexOf)$/,
    "Test with some(…), and take an index with choose<number>((i) => …).",
  ],
  [/^\.filter$/, "Test with some or every, and count with reduce((n, x) => n + (… ? 1 : 0), 0)."],
  [/^\.(map|flatMap)$/, "Read the field where the element is used, as in a.some((x) => x.id === id)."],
  [/^\.(forEach|keys|values|entries)$/, "Write for (const x of …)."],
  [/^\.(unshift|splice|with|toSpliced)$/, "Build the new array, as in a = [...a.slice(0, i), x, ...a.slice(i)]."],
];

export function refuseLibrary(name: string, at: ts.Node): never {
  const hint =
    INSTEAD.find(([names]) => names.test(name))?.[1] ??
    "docs/language.md lists what a model can use of JavaScript's library.";
  return refuseAt(at, `${name} is not supported in a model.`, hint);
}
