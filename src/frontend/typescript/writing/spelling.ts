/** The expression that reads a part of a record, union or array, such that TypeScript accepts it without narrowing. */
import { caseText, fieldAccess, type Layout, leavesUnder, partsOfLayout, spreadOf } from "../../../logic/layout.js";
import { partOf, type Shapes } from "../../../logic/parts.js";
import { shapeText } from "../../../logic/shape.js";
import type { Sort } from "../../../logic/sort.js";
import { testFor, testIn } from "./tags.js";

export function typedSpelling(
  name: string,
  keys: readonly string[],
  shapes: Shapes,
  sortName: (sort: Sort) => string,
): string | undefined {
  const [leaf, tag] = testIn(name);
  const part = partOf(leaf);
  const shape = part && shapes.get(part.shapeId);
  if (!part || !shape) return undefined;
  const { layout: whole, leaves } = spreadOf(shape);
  const holds = (layout: Layout): boolean => leavesUnder(layout).includes(part.leaf);
  const read = (layout: Layout, text: string, rest: readonly string[]): string | undefined => {
    const at = partsOfLayout(layout).findIndex(holds);
    const inner = partsOfLayout(layout)[at];
    switch (layout.kind) {
      case "record":
        return read(inner, text + fieldAccess(layout.fields[at].name), rest);
      case "tuple":
        return read(inner, `${text}[${at}]`, rest);
      case "array":
        return inner ? read(inner, `${text}[${rest[0]}]`, rest.slice(1)) : `${text}.length`;
      case "table": {
        const own = layout.cases[at].keys;
        const call = `${{ function: "", Set: ".has", Map: ".get" }[layout.form]}(${caseText(own.layout, rest, true).slice(1, -1)})`;
        return read(inner, text + call, rest.slice(own.leaves.length));
      }
      case "union": {
        if (!inner) return tag === undefined ? layout.spellTag(text) : testFor(layout, tag, text);
        const members = layout.members.map((member) => member.layout);
        const others = members.filter((member) => !holds(member));
        if (others.every(({ kind }) => kind === "unit"))
          return read(inner, others.length > 0 ? `${text}!` : text, rest);
        const type = members.filter(holds).map((member) => shapeText(member.shape, sortName));
        return read(inner, `(${text} as ${type.join(" | ")})`, rest);
      }
      default:
        return text;
    }
  };
  return leaves.length > 0 ? read(whole, part.whole, keys) : undefined;
}
