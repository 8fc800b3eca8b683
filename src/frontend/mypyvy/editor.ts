import * as build from "../../logic/build.js";
import { replaceSymbols, type Valuation } from "../../logic/rewrite.js";
import { withRole } from "../../logic/symbol.js";
import type { Term } from "../../logic/term.js";
import { appended, type Editor, exactText } from "../amendment.js";
import { readSource, sourceOf } from "../source.js";
import { compilePyv } from "./compile.js";
import { printPyv } from "./print.js";

function expanded(term: Term, definitions: Valuation): Term {
  const once = replaceSymbols(term, definitions);
  return once === term ? term : expanded(once, definitions);
}

/** Invariants go at the end of the file. */
export function pyvEditor(file: string, traces?: boolean): Editor {
  const source = readSource(file);
  const { definitions } = compilePyv(source, { keepDefinitions: true });
  return {
    file,
    helpers: new Map(
      [...definitions].map(([symbol, value]) => [
        withRole(symbol, "state"),
        { ...value, body: expanded(value.body, definitions) },
      ]),
    ),
    taken: takenIn(source.text),
    canName: () => true,
    canSay: () => true,
    codeOf: async ({ name, variables, written }) => `invariant [${name}] ${printPyv(build.forall(variables, written))}`,
    promotionOf: async () => "",
    async amended(declarations) {
      const before = exactText(file) ?? "";
      return { file, before, after: appended(before, declarations.join("\n")) };
    },
    compile: ({ after }) => compilePyv(sourceOf(file, Buffer.from(after)), { traces }),
  };
}

/** Every word that follows a declaring keyword or stands in a label. */
function takenIn(text: string): Set<string> {
  const declared = /\b(?:sort|relation|constant|function|definition|transition)\s+(\w+)|\[\s*(\w+)\s*\]/g;
  return new Set([...text.matchAll(declared)].map(([, name, label]) => name ?? label));
}
