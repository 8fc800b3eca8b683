/** JavaScript runs a file that `import * as` names, and the model leaves it out. So loading it must not change the model's values. */
import { type Analysis, isTopLevel } from "./analysis.js";
import { assignedBy, descendants, refuseAt, ts, withoutParentheses } from "./compiler.js";
import type { Extent } from "./project/extent.js";
import { isLanguage, isLibrary } from "./project/files.js";
import { formed } from "./top-level.js";

const WRITERS = new Set(
  `push pop shift unshift splice sort reverse fill copyWithin add set delete clear update havoc assign defineProperty
  defineProperties deleteProperty setPrototypeOf`.split(/\s+/),
);

const isFunction = (node: ts.Node): boolean =>
  ts.isFunctionLike(ts.isExpression(node) ? withoutParentheses(node) : node);

/** A declaration such as an action only stores its function, but for a mapping. */
function isKept(analysis: Analysis, node: ts.Node): boolean {
  const made = ts.isCallExpression(node) ? formed(analysis, node) : undefined;
  return made !== undefined && made.form !== "mapping";
}

function doesAnythingOnLoading(analysis: Analysis, root: ts.Node): boolean {
  return [...descendants(root, (node) => !isFunction(node))].some(
    ([node]) => (ts.isCallLikeExpression(node) && !isKept(analysis, node)) || isWrite(analysis, node),
  );
}

function isWrite(analysis: Analysis, node: ts.Node): boolean {
  const target = assignedBy(node);
  if (target && ts.isIdentifier(target)) {
    const declaration = analysis.lookUp(target)?.valueDeclaration;
    return declaration !== undefined && isTopLevel(declaration);
  }
  if (target || ts.isDeleteExpression(node)) return true;
  if (ts.isStringLiteralLike(node)) return WRITERS.has(node.text) && ts.isElementAccessExpression(node.parent);
  const isMember = ts.isPropertyAccessExpression(node.parent ?? node) || ts.isBindingElement(node.parent ?? node);
  return ts.isIdentifier(node) && isMember && WRITERS.has(node.text);
}

/** The nodes that loading `root` may run, and the top-level variables that they name. */
function reachOf(analysis: Analysis, root: ts.Node): { nodes: ts.Node[]; named: ts.VariableDeclaration[] } {
  const [declarations, nodes] = [new Set([root]), [] as ts.Node[]];
  const runs = (node: ts.Node): boolean => !isFunction(node) || !node.parent || !isKept(analysis, node.parent);
  for (const declaration of declarations) {
    for (const [node] of descendants(declaration, (one) => runs(one) && !ts.isTypeNode(one))) {
      nodes.push(node);
      const found = ts.isIdentifier(node) ? analysis.lookUp(node)?.valueDeclaration : undefined;
      if (!found || isLibrary(found) || isLanguage(found)) continue;
      // A whole file that is passed on could be used for anything in it.
      if (ts.isSourceFile(found)) {
        if (!ts.isPropertyAccessExpression(node.parent)) declarations.add(found);
      } else if (isTopLevel(found)) declarations.add(ts.findAncestor(found, ts.isVariableDeclaration) ?? found);
    }
  }
  return { nodes, named: nodes.filter(ts.isVariableDeclaration).filter(isTopLevel) };
}

function canChange({ checker }: Analysis, declaration: ts.VariableDeclaration): boolean {
  const isPlain = (type: ts.Type): boolean =>
    type.isUnion()
      ? type.types.every(isPlain)
      : (type.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike | ts.TypeFlags.BooleanLike)) !== 0;
  const { initializer, parent, name } = declaration;
  if (initializer && isFunction(initializer)) return false;
  return !(parent.flags & ts.NodeFlags.Const) || !isPlain(checker.getTypeAtLocation(name));
}

/** It goes by the text alone: code that may run on loading, that names something of the model's that can change, and that writes. */
export function refuseChangesOnLoading(analysis: Analysis, { files, unmerged }: Extent): void {
  const roots = unmerged
    .flatMap((file) => [...file.statements])
    .flatMap((statement): ts.Node[] =>
      ts.isVariableStatement(statement) ? [...statement.declarationList.declarations] : [statement],
    );
  for (const root of roots.filter((one) => doesAnythingOnLoading(analysis, one))) {
    const { nodes, named } = reachOf(analysis, root);
    const shared = named.find(
      (declaration) => files.includes(declaration.getSourceFile()) && canChange(analysis, declaration),
    );
    if (shared && nodes.some((node) => isWrite(analysis, node)))
      analysis.errors.attempt(() =>
        refuseAt(
          root,
          `Loading this may change ${shared.name.getText()}, but import * as leaves this file out of the model.`,
          "Make the change in init(() => { … }), and import from this file by name.",
        ),
      );
  }
}
