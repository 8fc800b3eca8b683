import { dirname, relative } from "node:path";
import { partOf } from "../../../logic/parts.js";
import { printTerm } from "../../../logic/print.js";
import { type Sort, sortText } from "../../../logic/sort.js";
import type { LogicSymbol } from "../../../logic/symbol.js";
import { appended, type Editor, exactText } from "../../amendment.js";
import { placeOf, probe } from "../../layout.js";
import { compileTypeScript, readTypeScript } from "../compile.js";
import type { Item } from "../top-level.js";
import { formatterFor } from "./format.js";
import { identifiersIn, importedNames, type Wanted, withImports } from "./imports.js";
import { typedSpelling } from "./spelling.js";
import { type Declared, declaredIn, helperOf } from "./surface.js";
import { isHiddenTag, nameOfTest, withTagTests } from "./tags.js";

const LANGUAGE = ["count", "exists", "forall", "iff", "implies", "invariant", "setOf", "sum"];
const LANGUAGE_TYPES = ["Nat", "SetOf", "Sort", "Finite", "Ordered"];
const KEYWORDS = [
  "do",
  "if",
  "in",
  "for",
  "let",
  "new",
  "try",
  "var",
  "case",
  "else",
  "enum",
  "null",
  "this",
  "true",
  "void",
  "with",
  "class",
  "default",
  "delete",
  "function",
  "undefined",
];

const wholeOf = ({ name }: LogicSymbol): string => partOf(name)?.whole ?? name;

function specifierOf(file: string, from: string): string {
  const path = relative(dirname(from), file).replaceAll("\\", "/").replace(/ts$/, "js");
  return path.startsWith("../") ? path : `./${path}`;
}

/** Invariants go into the model's file under proofs/. Without such a folder, or without exports, they go into the model. */
export function typeScriptEditor(path: string): Editor {
  const { compiled, extent, top } = readTypeScript(path);
  const { model } = compiled;
  const declared = new Map<string, Declared>(extent.files.flatMap((file) => [...declaredIn(file)]));
  for (const name of LANGUAGE) declared.delete(name);
  // Of several declarations of one name, the state's is the one that invariants need.
  for (const [symbol, origin] of model.origins) {
    const source = extent.files.find(({ fileName }) => fileName === origin.file);
    const declaration = source && declaredIn(source).get(wholeOf(symbol));
    if (declaration) declared.set(wholeOf(symbol), declaration);
  }
  const entry = extent.entry.fileName;
  const place = placeOf(entry);
  const proof = place?.side === "models" ? place.counterpart : entry;
  const canImport = (name: string, into: string): boolean =>
    declared.get(name)?.isExported === true || declared.get(name)?.file === into;
  const needed = [...model.state.map(wholeOf), ...model.fixed.map(wholeOf), ...model.aliases.values()];
  const missing = (into: string): number => needed.filter((name) => !canImport(name, into)).length;
  const main = extent.files.findLast((one) => !extent.proofSide.has(one))?.fileName ?? entry;
  const file = missing(main) < missing(proof) ? main : proof;
  const ofProof = new Set([...extent.proofSide].map(({ fileName }) => fileName));
  const isVisible = (name: string): boolean =>
    canImport(name, file) && !(file === main && ofProof.has(declared.get(name)?.file ?? ""));

  const isOwnName = ({ node }: Item): boolean =>
    isVisible(node.getText()) && declared.get(node.getText())?.file === node.getSourceFile().fileName;
  const helpers = top?.items.filter(isOwnName).flatMap((item) => helperOf(top.globals, item) ?? []) ?? [];
  const shapes = new Map([...model.shapes, ...helpers.flatMap(({ shape }) => (shape ? [shape] : []))]);
  const format = formatterFor(file);
  const sortName = (sort: Sort): string =>
    model.aliases.get(sort) ??
    (sort.kind === "declared"
      ? `${sort.ordered ? "Ordered" : sort.finite ? "Finite" : "Sort"}<${JSON.stringify(sort.name)}>`
      : sort.kind === "set"
        ? `SetOf<${sortName(sort.element)}>`
        : sortText(sort));
  // In its own file, TypeScript takes a variable that nothing assigns to have the type of its first value.
  const unassigned = model.state.filter(
    (symbol) =>
      symbol.result.kind === "enum" &&
      symbol.parameters.length === 0 &&
      !model.actions.some(({ updates }) => updates.has(symbol)),
  );
  const spell = (name: string, keys: readonly string[]): string | undefined => {
    const narrowed = unassigned.find((symbol) => symbol.name === name && declared.get(name)?.file === file);
    return narrowed ? `(${name} as ${sortName(narrowed.result)})` : typedSpelling(name, keys, shapes, sortName);
  };
  const own = extent.files.find(({ fileName }) => fileName === file)?.text;
  return {
    file,
    isApart: own === undefined && probe(file) !== "",
    helpers: new Map(helpers.map(({ symbol, value }) => [symbol, value])),
    taken: new Set([...declared.keys(), ...importedNames(own ?? ""), ...LANGUAGE, ...KEYWORDS]),
    canName: isVisible,
    canSay(symbol) {
      const { name, result, parameters } = symbol;
      const tags = result.kind === "enum" && isHiddenTag(name, shapes) ? result.values : [];
      return (
        isVisible(wholeOf(symbol)) &&
        tags.every(
          (tag) =>
            spell(
              nameOfTest(name, tag),
              parameters.map(() => ""),
            ) !== undefined,
        )
      );
    },
    codeOf({ name, variables, written }) {
      const parameters = variables.map((variable) => `${variable.name}: ${sortName(variable.sort)}`);
      return format(
        `export const ${name} = invariant((${parameters.join(", ")}) => ${printTerm(withTagTests(written, shapes), { sortName, shapes, spell, countsFirst: true })});`,
      );
    },
    promotionOf: (name) => format(`invariant(${name});`),
    async amended(declarations) {
      const before = own === undefined ? undefined : exactText(file);
      const present = new Set(importedNames(before ?? ""));
      const wanted = [...new Set(declarations.flatMap(identifiersIn))].flatMap((name): Wanted[] => {
        const origin = declared.get(name);
        if (present.has(name) || origin?.file === file) return [];
        if (origin) return [{ name, isType: origin.isType, from: specifierOf(origin.file, file) }];
        return [...LANGUAGE, ...LANGUAGE_TYPES].includes(name)
          ? [{ name, isType: LANGUAGE_TYPES.includes(name), from: "quorate" }]
          : [];
      });
      wanted.sort((a, b) => Number(b.from === "quorate") - Number(a.from === "quorate"));
      return {
        file,
        before,
        after: appended(await withImports(before ?? "", wanted, format), declarations.join("\n\n")),
      };
    },
    compile: ({ after }) => compileTypeScript(own === undefined ? file : path, new Map([[file, after]])),
  };
}
