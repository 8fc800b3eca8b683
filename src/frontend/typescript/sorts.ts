import {
  baseSort,
  BOOL,
  type DeclaredSort,
  declaredSort,
  enumSort,
  INT,
  NAT,
  setSort,
  type Sort,
} from "../../logic/sort.js";
import { refuseAt, ts } from "./compiler.js";
import { isLanguage } from "./project/files.js";

/** What the type parameters of the generic helpers being inlined stand for. */
export type TypeArguments = ReadonlyMap<ts.Type, Sort | undefined>;

const HINT = 'Use a Sort<"…">, boolean, number, Nat, a union of literals, or a SetOf a Finite sort.';

const kindOf = ({ finite, ordered }: DeclaredSort): string =>
  [finite && "Finite", ordered && "Ordered"].filter(Boolean).join(" and ") || "a plain Sort";

/** Reads TypeScript types as sorts. The checker says what was declared; whether values fit is proved, not trusted. */
export class Sorts {
  /** Each sort by name, and the places that mention it. */
  readonly declared = new Map<string, { sort: DeclaredSort; mentions: Set<ts.Node> }>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** For a symbol or a bound variable, whose range must be exactly the type. */
  required(type: ts.Type, types: TypeArguments, at: ts.Node): Sort {
    const sort = this.read(type, types, at);
    if (sort) return sort;
    if (type.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any))
      refuseAt(at, "The type of this value is not known.", "Write it, as in (n: Node) => … or choose<Node>().");
    return refuseAt(at, `The type ${this.checker.typeToString(type)} cannot be used here.`, HINT);
  }

  /** Nothing if the type is not exactly a sort. */
  read(type: ts.Type, types: TypeArguments, at: ts.Node): Sort | undefined {
    if (type.flags & ts.TypeFlags.Boolean) return BOOL;
    if (type.flags & ts.TypeFlags.Number) return INT;
    if (type.flags & ts.TypeFlags.TypeParameter) return types.get(type);
    if (type.isUnion() || type.isStringLiteral() || type.isNumberLiteral())
      return this.union(type.isUnion() ? type.types : [type], types, at);
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return undefined;
    if (type.symbol?.name === "SetOf" && type.symbol.declarations?.every(isLanguage)) {
      const element = this.read(this.checker.getTypeArguments(type as ts.TypeReference)[0], types, at);
      return element?.kind === "declared" && element.finite ? setSort(element) : undefined;
    }
    return this.branded(type, at);
  }

  /** The widest member's sort, if it holds every other member. */
  private union(members: readonly ts.Type[], types: TypeArguments, at: ts.Node): Sort | undefined {
    const sorts = members.map((member) => {
      if (member.isStringLiteral()) return enumSort([member.value]);
      if (!member.isNumberLiteral()) return this.read(member, types, at);
      return Number.isSafeInteger(member.value) ? enumSort([BigInt(member.value)]) : undefined;
    });
    if (!sorts.every((sort) => sort !== undefined)) return undefined;
    if (sorts.some((sort) => baseSort(sort) !== baseSort(sorts[0]))) return undefined;
    if (sorts.every((sort) => sort.kind === "enum")) return enumSort(sorts.flatMap(({ values }) => values));
    if (sorts.includes(INT)) return INT;
    const isNegative = (sort: Sort): boolean =>
      sort.kind === "enum" && sort.values.some((value) => (value as bigint) < 0n);
    return sorts.some(isNegative) ? undefined : sorts.find((sort) => sort.kind !== "enum");
  }

  private branded(type: ts.Type, at: ts.Node): Sort | undefined {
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
      refuseAt(
        at,
        `The sort ${sort.name} is ${kindOf(sort)} here, but ${kindOf(known.sort)} elsewhere.`,
        "Declare it once, and import that type.",
      );
    }
    known.mentions.add(at);
    this.declared.set(sort.name, known);
    return sort;
  }
}
