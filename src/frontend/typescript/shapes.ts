import { isPlain, namedLeaves, shapeId } from "../../logic/parts.js";
import {
  countCases,
  hasPart,
  membersOf,
  scalarShape,
  type Shape,
  shapeKey,
  type ShapeOf,
  unionShape,
} from "../../logic/shape.js";
import { baseSort, BOOL, enumSort, INT, LABEL, setSort, type Sort } from "../../logic/sort.js";
import { refuseAt, ts } from "./compiler.js";
import { isLanguage, isLibrary } from "./project/program.js";
import { Sorts } from "./sorts.js";

/** What the type parameters of the generic helpers being inlined stand for. */
export type TypeArguments = ReadonlyMap<ts.Type, Shape | undefined>;

const { TypeFlags } = ts;
const HINT =
  'Use a Sort<"…">, boolean, number, Nat, string, a SetOf a Finite sort, or objects, arrays and unions of those.';
const MOST_KEY_CASES = 256;
const MOST_LEAVES = 2_000;
const DEEPEST = 20;

/** A type that has no shape. It is an error only where one is needed. */
class Shapeless {
  constructor(
    readonly message: string,
    readonly hint: string = HINT,
  ) {}
}

const UNDEFINED_SHAPE: Shape = { kind: "unit", unit: "undefined" };

function sortOfLeaf(shape: Shape): Sort | undefined {
  if (shape.kind === "literal") return typeof shape.value === "boolean" ? BOOL : enumSort([shape.value]);
  return shape.kind === "scalar" ? shape.sort : undefined;
}

/** Whether the content of a value tells which of the two it has. */
function areDisjoint(a: Shape, b: Shape): boolean {
  if (a.kind === "union" || b.kind === "union")
    return membersOf(a).every((x) => membersOf(b).every((y) => areDisjoint(x, y)));
  if (a.kind === "literal" && b.kind === "literal") return a.value !== b.value;
  const [x, y] = [a, b].map(sortOfLeaf);
  if (x && y)
    return (
      baseSort(x) !== baseSort(y) ||
      (x.kind === "enum" && y.kind === "enum" && !x.values.some((value) => y.values.includes(value)))
    );
  if (a.kind === "unit" && b.kind === "unit") return a.unit !== b.unit;
  if (a.kind === "table" && b.kind === "table") return a.form !== b.form;
  if (a.kind === "tuple" && b.kind === "tuple")
    return a.items.length !== b.items.length || a.items.some((item, at) => areDisjoint(item, b.items[at]));
  if (a.kind !== "record" || b.kind !== "record")
    return [a, b].some(({ kind }) => kind !== "array" && kind !== "tuple");
  const fieldOf = ({ fields }: ShapeOf<"record">, name: string): Shape =>
    fields.find((field) => field.name === name)?.shape ?? UNDEFINED_SHAPE;
  return [...a.fields, ...b.fields].some(({ name }) => areDisjoint(fieldOf(a, name), fieldOf(b, name)));
}

/** The widest of some sorts with one base, if it holds all the others. */
function widest(sorts: readonly Sort[]): Sort | undefined {
  if (sorts.every((sort) => sort.kind === "enum")) {
    const names = sorts.flatMap(({ values, names: own }) => own?.map((name, at) => [values[at], name] as const) ?? []);
    return enumSort(
      sorts.flatMap(({ values }) => values),
      new Map(names),
    );
  }
  if (sorts.includes(INT)) return INT;
  const isNegative = (sort: Sort): boolean =>
    sort.kind === "enum" && sort.values.some((value) => typeof value === "bigint" && value < 0n);
  return sorts.some(isNegative) ? undefined : sorts.find((sort) => sort.kind !== "enum");
}

/** Inside another shape, a type with one value needs no leaf. */
function asPart(shape: Shape): Shape {
  if (shape.kind !== "scalar" || shape.sort.kind !== "enum" || shape.sort.values.length > 1) return shape;
  return { kind: "literal", value: shape.sort.values[0], name: shape.sort.names?.[0] };
}

/** Of `Record<keyof T, V>` or `Partial<T>`, the checker gives only the fields that the constraint on `T` has. */
function hasOpenKeys(type: ts.Type): boolean {
  if (!((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped)) return false;
  const { constraintType: keys } = type as { constraintType?: ts.Type };
  return !keys || !(keys.isUnion() ? keys.types : [keys]).every((key) => key.isLiteral());
}

/** Reads TypeScript types as shapes. The checker says what was declared; whether values fit is proved, not trusted. */
export class ShapeReader {
  readonly sorts: Sorts;
  /** Each that a name may refer to. */
  readonly known = new Map<string, Shape>();
  private readonly interned = new Map<string, Shape>();
  private readonly open: ts.Type[] = [];

  constructor(private readonly checker: ts.TypeChecker) {
    this.sorts = new Sorts(checker);
  }

  /** For a symbol or a bound variable, whose range must be exactly the type. */
  required(type: ts.Type, types: TypeArguments, at: ts.Node): Shape {
    const shape = this.attempt(type, types, at);
    return shape instanceof Shapeless ? refuseAt(at, shape.message, shape.hint) : shape;
  }

  read(type: ts.Type, types: TypeArguments, at: ts.Node): Shape | undefined {
    const shape = this.attempt(type, types, at);
    return shape instanceof Shapeless ? undefined : shape;
  }

  /** A relation, a mapping or a fixed function. */
  table(keys: readonly Shape[], value: Shape, at: ts.Node): Shape {
    if (keys.some((key) => hasPart(key, "array", "table")))
      refuseAt(
        at,
        "A key cannot hold an array, a Set or a Map.",
        "Let it hold one element and its index, or keep such objects in an array.",
      );
    if (countCases({ kind: "tuple", items: keys }) > MOST_KEY_CASES)
      refuseAt(
        at,
        `The unions and optional fields in these keys have more than ${MOST_KEY_CASES} combinations.`,
        "Split it into several.",
      );
    return this.intern({ kind: "table", form: "function", keys, value });
  }

  /** The leaves of a value of this shape, named so that a report can put them together again. */
  leaves(name: string, shape: Shape, at: ts.Node): ReturnType<typeof namedLeaves> {
    const leaves = namedLeaves(name, shape);
    if (leaves.length > MOST_LEAVES)
      refuseAt(at, `This type has more than ${MOST_LEAVES} parts.`, "Split it into several.");
    if (!isPlain(shape)) this.known.set(shapeId(shape), shape);
    return leaves;
  }

  private intern(shape: Shape): Shape {
    if (!this.interned.has(shapeKey(shape))) this.interned.set(shapeKey(shape), shape);
    return this.interned.get(shapeKey(shape)) as Shape;
  }

  private attempt(type: ts.Type, types: TypeArguments, at: ts.Node): Shape | Shapeless {
    try {
      const shape = this.shape(type, types, at);
      return shape.kind === "literal" ? this.cannot(type) : shape.kind === "scalar" ? shape : this.intern(shape);
    } catch (error) {
      if (error instanceof Shapeless) return error;
      throw error;
    } finally {
      this.open.length = 0;
    }
  }

  /** The text of a type is costly, and rarely shown. */
  private cannot(type: ts.Type, why = "cannot be used here", hint?: string): never {
    const { checker } = this;
    throw Object.defineProperty(new Shapeless("", hint), "message", {
      get: () => `The type ${checker.typeToString(type)} ${why}.`,
    });
  }

  private shape(type: ts.Type, types: TypeArguments, at: ts.Node): Shape {
    const { flags } = type;
    if (flags & (TypeFlags.Unknown | TypeFlags.Any))
      throw new Shapeless(
        "The type of this value is not known.",
        "Write it, as in (n: Node) => … or choose<Node>(). Remove any cast through unknown.",
      );
    if (flags & TypeFlags.Boolean) return scalarShape(BOOL);
    if (flags & TypeFlags.Number) return scalarShape(INT);
    if (flags & TypeFlags.String) return scalarShape(LABEL);
    if (flags & (TypeFlags.Undefined | TypeFlags.Null))
      return flags & TypeFlags.Null ? { kind: "unit", unit: "null" } : UNDEFINED_SHAPE;
    if (flags & TypeFlags.BooleanLiteral) return { kind: "literal", value: this.checker.typeToString(type) === "true" };
    if (flags & TypeFlags.TypeParameter) return types.get(type) ?? this.cannot(type);
    if (flags & TypeFlags.Never)
      throw new Shapeless("The type of what this holds is not known.", "Write it, as in const log: Entry[] = [].");
    if (type.isStringLiteral() || (type.isNumberLiteral() && Number.isSafeInteger(type.value))) {
      const value = typeof type.value === "number" ? BigInt(type.value) : type.value;
      return scalarShape(
        enumSort([value], new Map(flags & TypeFlags.EnumLiteral ? [[value, this.checker.typeToString(type)]] : [])),
      );
    }
    if (type.isUnion()) return this.union(type, types, at);
    if (!(flags & (TypeFlags.Object | TypeFlags.Intersection))) return this.cannot(type);
    if (this.open.includes(type) || this.open.length > DEEPEST)
      this.cannot(
        this.open.find((one) => one === type) ?? this.open[0],
        "contains itself",
        "Declare a Sort for its values, with a mapping for each field.",
      );
    this.open.push(type);
    const shape = this.object(type, types, at);
    this.open.pop();
    return shape;
  }

  private union(type: ts.UnionType, types: TypeArguments, at: ts.Node): Shape {
    const isFraction = (member: ts.Type): boolean => member.isNumberLiteral() && !Number.isSafeInteger(member.value);
    if (type.types.some(isFraction)) this.cannot(type);
    // The checker has removed repeated members, but a type argument may bring one again.
    const all = membersOf(unionShape(type.types.map((member) => this.shape(member, types, at))));
    const sortOf = (shape: Shape): Sort | undefined =>
      shape.kind === "literal" && shape.name
        ? enumSort([shape.value as string], new Map([[shape.value, shape.name]]))
        : sortOfLeaf(shape);
    const bases = new Set(all.flatMap((shape) => sortOf(shape) ?? []).map(baseSort));
    const scalars = [...bases].map((base) => {
      const own = all.filter((shape) => sortOf(shape) && baseSort(sortOf(shape) as Sort) === base);
      return own.length === 1 ? own[0] : scalarShape(widest(own.map(sortOf) as Sort[]) ?? this.cannot(type));
    });
    const union = unionShape([...scalars, ...all.filter((shape) => !sortOf(shape))]);
    if (union.kind !== "union") return union;
    const { members } = union;
    if (members.some((member, index) => members.slice(index + 1).some((other) => !areDisjoint(member, other))))
      this.cannot(
        type,
        "has members that a value's content does not tell apart",
        'Give each a field of its own, such as kind: "…".',
      );
    return unionShape(members.map(asPart));
  }

  private object(type: ts.Type, types: TypeArguments, at: ts.Node): Shape {
    const { checker } = this;
    const part = (inner: ts.Type): Shape => asPart(this.shape(inner, types, at));
    const args = (): readonly ts.Type[] => checker.getTypeArguments(type as ts.TypeReference);
    const name = type.symbol?.declarations?.every((one) => isLanguage(one) || isLibrary(one))
      ? type.symbol.name
      : undefined;
    if (name === "SetOf") {
      const element = sortOfLeaf(part(args()[0]));
      return element?.kind === "declared" && element.finite ? scalarShape(setSort(element)) : this.cannot(type);
    }
    if (checker.isTupleType(type)) {
      const { elementFlags, fixedLength } = (type as ts.TupleTypeReference).target;
      if (elementFlags.some((flag) => flag !== ts.ElementFlags.Required))
        this.cannot(type, "has no fixed length", "Use an array or an object.");
      return { kind: "tuple", items: args().slice(0, fixedLength).map(part) };
    }
    if (checker.isArrayType(type)) return { kind: "array", element: part(args()[0]) };
    const form = (["Set", "Map"] as const).find((one) => name === one || name === `Readonly${one}`);
    if (form)
      return this.collection(
        type,
        form,
        this.shape(args()[0], types, at),
        form === "Map" ? part(args()[1]) : undefined,
      );
    const sort = this.sorts.branded(type, at);
    if (sort) return scalarShape(sort);
    if (checker.getIndexInfosOfType(type).length > 0) this.cannot(type, "has an index signature", "Use a Map.");
    const properties = checker.getPropertiesOfType(type);
    const isPlainObject = (type.isIntersection() ? type.types : [type]).every(
      (one) => one.flags & TypeFlags.Object && one.getCallSignatures().length === 0 && !hasOpenKeys(one),
    );
    const isField = ({ escapedName }: ts.Symbol): boolean =>
      !(escapedName as string).startsWith("__@") && !(ts.unescapeLeadingUnderscores(escapedName) in {});
    if (
      !isPlainObject ||
      properties.length === 0 ||
      !properties.every(isField) ||
      type.symbol?.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Enum)
    )
      this.cannot(type);
    const fields = properties.map((property) => {
      const [shape, optional] = [
        part(checker.getTypeOfSymbol(property)),
        (property.flags & ts.SymbolFlags.Optional) !== 0,
      ];
      return optional
        ? { name: property.name, shape: unionShape([shape, UNDEFINED_SHAPE]), optional }
        : { name: property.name, shape };
    });
    return { kind: "record", fields };
  }

  private collection(type: ts.Type, form: "Set" | "Map", key: Shape, value: Shape | undefined): Shape {
    const isSet = membersOf(key).some((member) => sortOfLeaf(member)?.kind === "set");
    if (isSet || hasPart(key, "record", "tuple", "array", "table")) {
      const names = this.checker
        .getTypeArguments(type as ts.TypeReference)
        .map((one) => this.checker.typeToString(one));
      const instead =
        form === "Set"
          ? `relation<[${names[0]}]>()`
          : `mapping<[${names[0]}], ${names[1]} | undefined>(() => undefined)`;
      const hint = `Use ${instead}, which compares keys by content. Call it to read an entry, and search it with exists, forall and count.`;
      this.cannot(type, "would compare its keys by identity", hint);
    }
    return {
      kind: "table",
      form,
      keys: [key],
      value: value ? unionShape([{ kind: "unit", unit: "absent" }, value]) : scalarShape(BOOL),
    };
  }
}
