/** The imports that TypeScript may leave out of its output, so that they do not run their file. */
import type { Analysis } from "../analysis.js";
import { descendants, isType, ts } from "../compiler.js";

/** `unused` ones go unless `verbatimModuleSyntax` is set. `inlined` ones bring only const enums or the values of members, and may go under `tsc` alone. */
export type Elision = "unused" | "inlined";

function isCode(node: ts.Node): boolean {
  if (ts.isExportDeclaration(node)) return !node.isTypeOnly && !node.moduleSpecifier;
  if (ts.isExportSpecifier(node)) return !node.isTypeOnly;
  if (ts.canHaveModifiers(node) && ts.getModifiers(node)?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword))
    return false;
  return !isType(node) && !ts.isImportDeclaration(node) && !ts.isInterfaceDeclaration(node);
}

/** Not the name of a member, nor the new name of an export. */
function isReference(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isExportSpecifier(parent)) return name === (parent.propertyName ?? parent.name);
  return !ts.isPropertyAccessExpression(parent) || parent.name !== name;
}

/** A method that the checker has and does not publish. */
interface Aliases {
  getTypeOnlyAliasDeclaration(symbol: ts.Symbol): ts.Declaration | undefined;
}

/** Whether some import or export on the way to this name says `type`. */
function isTypeOnly({ checker }: Analysis, name: ts.Node): boolean {
  const symbol = checker.getSymbolAtLocation(name);
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Alias)) return false;
  checker.getAliasedSymbol(symbol);
  return (checker as unknown as Aliases).getTypeOnlyAliasDeclaration(symbol) !== undefined;
}

/** The places that use what a statement imports or passes on. */
function usesOf(analysis: Analysis, statement: ts.Node): ts.Node[] | undefined {
  if (ts.isExportDeclaration(statement)) {
    const { exportClause: clause } = statement;
    return clause && ts.isNamedExports(clause)
      ? clause.elements.flatMap((one) => (isTypeOnly(analysis, one.name) ? [] : [one.name]))
      : undefined;
  }
  if (!ts.isImportDeclaration(statement) || !statement.importClause) return undefined;
  const { name, namedBindings: bindings } = statement.importClause;
  const others = bindings && (ts.isNamespaceImport(bindings) ? [bindings] : bindings.elements);
  const locals = [...(name ? [name] : []), ...(others ?? []).map((one) => one.name)].filter(
    (own) => !isTypeOnly(analysis, own),
  );
  const isUse = (node: ts.Identifier): boolean =>
    isReference(node) && locals.some((own) => own.text === node.text && analysis.lookUp(own) === analysis.lookUp(node));
  return [...descendants(statement.getSourceFile(), isCode)].flatMap(([node]) =>
    ts.isIdentifier(node) && isUse(node) ? [node] : [],
  );
}

export function elisionOf(analysis: Analysis, statement: ts.Node): Elision | undefined {
  const values = usesOf(analysis, statement)?.filter((use) => analysis.lookUp(use)?.valueDeclaration);
  const isInlined = (use: ts.Node): boolean =>
    ts.findAncestor(use, ts.isEnumMember) !== undefined ||
    [use, ...(ts.isPropertyAccessExpression(use.parent) ? [use.parent.name] : [])].some(
      (name) => ((analysis.lookUp(name)?.flags ?? 0) & ts.SymbolFlags.ConstEnum) !== 0,
    );
  if (!values?.every(isInlined)) return undefined;
  return values.length === 0 ? "unused" : "inlined";
}
