/** The top-level names of a model, and what its helpers mean. */
import { InputError } from "../../../logic/diagnostic.js";
import { namedLeaves, shapeId } from "../../../logic/parts.js";
import { scalarShape, type Shape } from "../../../logic/shape.js";
import { BOOL } from "../../../logic/sort.js";
import { type LogicSymbol, logicSymbol } from "../../../logic/symbol.js";
import { type Lambda, symbolsOf, Term } from "../../../logic/term.js";
import { descendants, ts } from "../compiler.js";
import { AlreadyReported } from "../errors.js";
import type { Globals } from "../globals.js";
import { predicateOf } from "../interpret/binders.js";
import { is, Scope } from "../interpret/values.js";
import type { Item } from "../top-level.js";

export interface Declared {
  readonly file: string;
  readonly isExported: boolean;
  readonly isType: boolean;
}

export interface Helper {
  readonly name: string;
  readonly symbol: LogicSymbol;
  readonly value: Lambda;
  /** The shape of the symbol, by its id. */
  readonly shape?: readonly [string, Shape];
}

/** The names that a file declares at its top level. */
export function declaredIn(file: ts.SourceFile): Map<string, Declared> {
  const listed = file.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause, moduleSpecifier }) =>
      exportClause && !moduleSpecifier && ts.isNamedExports(exportClause) ? exportClause.elements : [],
    )
    .flatMap(({ name, propertyName }) => (propertyName ? [] : [name.text]));
  return new Map(
    file.statements.flatMap((statement) => {
      const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)?.map(({ kind }) => kind)) || [];
      const isMarked =
        modifiers.includes(ts.SyntaxKind.ExportKeyword) && !modifiers.includes(ts.SyntaxKind.DefaultKeyword);
      const isType = ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement);
      return namesOf(statement).map(
        (name) => [name, { file: file.fileName, isType, isExported: isMarked || listed.includes(name) }] as const,
      );
    }),
  );
}

function namesOf(statement: ts.Statement): string[] {
  const own = "name" in statement ? [statement.name as ts.Node | undefined] : [];
  const bound = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.flatMap(({ name }) =>
        ts.isIdentifier(name)
          ? [name]
          : [...descendants(name)].flatMap(([node]) => (ts.isBindingElement(node) ? [node.name] : [])),
      )
    : [];
  return [...own, ...bound].flatMap((name) => (name && ts.isIdentifier(name) ? [name.text] : []));
}

/** A top-level condition on plain values and records, or a constant that is worth its name. */
export function helperOf(globals: Globals, item: Item): Helper | undefined {
  if (item.form !== "constant" && item.form !== "function") return undefined;
  const name = item.node.getText();
  try {
    const value = globals.valueOfItem(item);
    if (value instanceof Term) {
      const isTelling =
        value.op === "literal" ? typeof value.value === "bigint" && value.value < 0n : value.args.length > 0;
      return isTelling
        ? { name, symbol: logicSymbol("fixed", name, [], value.sort), value: { parameters: [], body: value } }
        : undefined;
    }
    if (!is(value, "closure") || value.node.typeParameters) return undefined;
    const { checker, shapes } = globals.analysis;
    const result = checker.getSignatureFromDeclaration(value.node)?.getReturnType();
    if (
      !result ||
      !(result.flags & ts.TypeFlags.BooleanLike) ||
      value.node.parameters.some((one) => one.dotDotDotToken)
    )
      return undefined;
    const keys = value.node.parameters.map((parameter) =>
      shapes.required(checker.getTypeAtLocation(parameter), new Map(), parameter),
    );
    const shape = shapes.table(keys, scalarShape(BOOL), item.node);
    const [leaf, another] = namedLeaves(name, shape);
    const machine = globals.machine({ place: "a property", reads: true });
    const lambda = predicateOf({ machine, node: value.node, scope: new Scope(), args: [] }, value, keys);
    const roles = [...symbolsOf(lambda.body)].map(({ role }) => role);
    // A call of one with side conditions would need them proved.
    if (
      another ||
      leaf.keys.length === 0 ||
      machine.checks.length > 0 ||
      roles.some((role) => role !== "fixed" && role !== "state")
    )
      return undefined;
    return {
      name,
      symbol: logicSymbol("state", leaf.name, leaf.keys, BOOL),
      value: lambda,
      shape: [shapeId(shape), shape],
    };
  } catch (error) {
    if (error instanceof InputError || error instanceof AlreadyReported) return undefined;
    throw error;
  }
}
