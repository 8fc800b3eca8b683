import { type DeclaredSort, declaredSort, NAT, type Sort } from "../../logic/sort.js";
import { refuseAt, ts } from "./compiler.js";
import { isLanguage } from "./project/program.js";

const kindOf = ({ finite, ordered }: DeclaredSort): string =>
  [finite && "Finite", ordered && "Ordered"].filter(Boolean).join(" and ") || "a plain Sort";

/** Reads the language's branded types as sorts. */
export class Sorts {
  /** Each sort by name, and the places that mention it. */
  readonly declared = new Map<string, { sort: DeclaredSort; mentions: Set<ts.Node> }>();
  /** The first place of each, so that it is reported once. */
  private readonly conflicts = new Map<DeclaredSort, ts.Node>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** Nothing if the type is not exactly `Nat` or a declared sort. */
  branded(type: ts.Type, at: ts.Node): Sort | undefined {
    const parts = type.isIntersection() ? type.types : [type];
    const objects = parts.filter((part) => part.flags & ts.TypeFlags.Object);
    const brands = new Map<string, ts.Symbol>();
    for (const property of objects.flatMap((object) => object.getProperties())) {
      const brand = /^__@(\w+)@/.exec(property.escapedName as string)?.[1];
      if (!brand || !property.declarations?.every(isLanguage)) return undefined;
      brands.set(
        brand,
        this.checker.getPropertiesOfType(type).find(({ escapedName }) => escapedName === property.escapedName) ??
          property,
      );
    }
    const rest = parts.filter((part) => !objects.includes(part));
    if (brands.has("natural"))
      return brands.size === 1 && rest.length === 1 && rest[0].flags & ts.TypeFlags.Number ? NAT : undefined;
    const name = brands.has("sortName") && this.checker.getTypeOfSymbol(brands.get("sortName") as ts.Symbol);
    if (!name || !name.isStringLiteral() || rest.length > 0) return undefined;
    return this.register(
      declaredSort(name.value, { finite: brands.has("finite"), ordered: brands.has("ordered") }),
      at,
    );
  }

  private register(sort: DeclaredSort, at: ts.Node): DeclaredSort {
    const known = this.declared.get(sort.name) ?? { sort, mentions: new Set() };
    if (known.sort !== sort) {
      this.conflicts.set(sort, this.conflicts.get(sort) ?? at);
      refuseAt(
        this.conflicts.get(sort) as ts.Node,
        `The sort ${sort.name} is ${kindOf(sort)} here, but ${kindOf(known.sort)} elsewhere.`,
        "Declare it once, and import that type.",
      );
    }
    known.mentions.add(at);
    this.declared.set(sort.name, known);
    return sort;
  }
}
