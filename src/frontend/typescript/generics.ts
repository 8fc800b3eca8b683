/**
 * The checker has one type for a type parameter, whatever the instantiation. If a generic function's own type comes back into its
 * body, that parameter may there stand for another call's argument, so it is bound to none.
 */
import { memoize } from "../../logic/term.js";
import type { Analysis } from "./analysis.js";
import { descendants, ts, withoutParentheses, withOwner } from "./compiler.js";

const isCallee = (node: ts.Node): boolean => ts.isCallExpression(node.parent) && node.parent.expression === node;

/** The function or file that a name stands for, through constants that only rename. */
function behind(analysis: Analysis, name: ts.Node, seen = new Set<ts.Node>()): ts.Node | undefined {
  const declaration = analysis.lookUp(ts.isPropertyAccessExpression(name) ? name.name : name)?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || seen.has(declaration)) return declaration;
  const value = declaration.initializer && withoutParentheses(declaration.initializer);
  const renames = value && (ts.isIdentifier(value) || ts.isPropertyAccessExpression(value));
  return renames ? behind(analysis, value, seen.add(declaration)) : value;
}

/** What this name gives the type of to other code, as anything but a call or a renaming does. */
function passedOnBy(analysis: Analysis, name: ts.Identifier): (ts.Node | undefined)[] {
  const whole = withOwner(name);
  const { parent } = whole;
  const isNaming = [
    ts.isImportSpecifier,
    ts.isExportSpecifier,
    ts.isNamespaceImport,
    ts.isNamespaceExport,
    ts.isFunctionDeclaration,
  ];
  const isRenaming =
    ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) && (parent.name === whole || !parent.type);
  if (isCallee(whole) || isRenaming || isNaming.some((test) => test(parent))) return [];
  const found = behind(analysis, name);
  if (!found || !ts.isSourceFile(found)) return [found];
  const isOwner = ts.isPropertyAccessExpression(parent) || (ts.isQualifiedName(parent) && parent.left === whole);
  if (isOwner || (ts.isCallExpression(parent) && analysis.builtinCalled(parent))) return [];
  const reached = new Set<ts.Node | undefined>([found]);
  for (const file of reached) {
    if (!file || !ts.isSourceFile(file)) continue;
    for (const { name: own } of analysis.checker.getExportsOfModule(
      analysis.checker.getSymbolAtLocation(file) as ts.Symbol,
    )) {
      const declaration = analysis.exported(file, own)?.valueDeclaration;
      const named = ts.getNameOfDeclaration(declaration);
      reached.add(named ? behind(analysis, named) : declaration);
    }
  }
  return [...reached];
}

const passedOn = memoize((analysis: Analysis): ReadonlySet<ts.Node | undefined> => {
  const names = analysis.sources.flatMap((file) => Array.from(descendants(file), ([node]) => node));
  return new Set(names.filter(ts.isIdentifier).flatMap((name) => passedOnBy(analysis, name)));
});

/** False only if every use of the function can be traced, and is a call. */
export function mayMeetOwnType(analysis: Analysis, node: ts.FunctionLikeDeclaration): boolean {
  const whole = ts.findAncestor(node, ({ parent }) => !ts.isParenthesizedExpression(parent)) as ts.Node;
  const isConstant = ts.isVariableDeclaration(whole.parent) && (whole.parent.parent.flags & ts.NodeFlags.Const) !== 0;
  const hasOneName = ts.isFunctionDeclaration(node) || (!node.name && (isConstant || isCallee(whole)));
  return !hasOneName || passedOn(analysis).has(node);
}
