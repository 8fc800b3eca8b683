// The compiler of ts-morph, as the build has packed it. An `import` would have Node scan it for its exports.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import compiler = require("#compiler");
import { type Location, refuse } from "../../logic/diagnostic.js";

export import ts = compiler.ts;

export function locationAt(file: ts.SourceFile, position: number): Location {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return { file: file.fileName, line: line + 1, column: character + 1 };
}

export function locationOf(node: ts.Node): Location {
  return locationAt(node.getSourceFile(), node.getStart());
}

export function refuseAt(node: ts.Node, message: string, hint?: string): never {
  return refuse(message, locationOf(node), hint);
}

export function withoutParentheses(expression: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(expression) ? withoutParentheses(expression.expression) : expression;
}

/** `a.b` for the `b` in it. Any other node is the whole of what it names. */
export function withOwner(name: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
}

/** The compiler counts `f<T>` among the types, though it is a value. */
export const isType = (node: ts.Node): boolean => ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);

/** What an assignment, `++` or `--` writes to. */
export function assignedBy(node: ts.Node): ts.Expression | undefined {
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
    return [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken].includes(node.operator)
      ? node.operand
      : undefined;
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment ? node.left : undefined;
}

/** Every node under `root` with its depth, in source order, however deep the tree. */
export function* descendants(
  root: ts.Node,
  enter: (node: ts.Node) => boolean = () => true,
): Generator<[ts.Node, number]> {
  const pending: [ts.Node, number][] = [[root, 0]];
  for (let item = pending.pop(); item; item = pending.pop()) {
    yield item;
    const [node, depth] = item;
    const children: ts.Node[] = [];
    if (enter(node)) ts.forEachChild(node, (child) => void children.push(child));
    for (const child of children.reverse()) pending.push([child, depth + 1]);
  }
}
