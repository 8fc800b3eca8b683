/** Code that is legal and does nothing. A model with such a slip does less than its author thinks, and is easier to prove. */
import type { Diagnostic } from "../../../logic/diagnostic.js";
import type { Analysis } from "../analysis.js";
import { assignedBy, descendants, locationOf, ts, withoutParentheses, withOwner } from "../compiler.js";

const { SyntaxKind: Kind } = ts;

const COMPARISONS = [
  Kind.EqualsEqualsToken,
  Kind.EqualsEqualsEqualsToken,
  Kind.ExclamationEqualsToken,
  Kind.ExclamationEqualsEqualsToken,
  Kind.LessThanToken,
  Kind.LessThanEqualsToken,
  Kind.GreaterThanToken,
  Kind.GreaterThanEqualsToken,
];

const nodesOf = (root: ts.Node): ts.Node[] => Array.from(descendants(root), ([node]) => node);

function isTable(checker: ts.TypeChecker, node: ts.Expression): boolean {
  return checker.getTypeAtLocation(node).getProperty("havoc") !== undefined;
}

function onlyReads(checker: ts.TypeChecker, written: ts.Expression): boolean {
  const node = withoutParentheses(written);
  if (ts.isPrefixUnaryExpression(node)) return node.operator === Kind.ExclamationToken;
  if (ts.isBinaryExpression(node)) return COMPARISONS.includes(node.operatorToken.kind);
  return ts.isCallExpression(node) ? isTable(checker, node.expression) : ts.isIdentifier(node);
}

function changesState(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (ts.isPropertyAccessExpression(node)) return isTable(checker, node.expression);
  const target = assignedBy(node);
  const declaration = target && checker.getSymbolAtLocation(target)?.valueDeclaration;
  return declaration !== undefined && !ts.findAncestor(declaration, ts.isFunctionLike);
}

/** Whether this is `after(() => …)` of nothing but locals, which keep the values that they were given before the step. */
function isIdleAfter(analysis: Analysis, node: ts.Node): boolean {
  if (!ts.isCallExpression(node) || analysis.builtinCalled(node) !== "after") return false;
  const [callback] = node.arguments;
  const isLocal = (name: ts.Identifier): boolean => {
    const declaration = analysis.lookUp(name)?.valueDeclaration;
    const isField = withOwner(name) !== name;
    const isOwn = declaration !== undefined && (ts.isParameter(declaration) || ts.isVariableDeclaration(declaration));
    return isField || (isOwn && ts.findAncestor(declaration, ts.isFunctionLike) !== undefined);
  };
  const parts = callback && ts.isArrowFunction(callback) ? nodesOf(callback.body) : [];
  const names = parts.filter(ts.isIdentifier);
  return names.length > 0 && names.every(isLocal) && !parts.some(ts.isCallExpression);
}

interface NamedFunction {
  readonly name: ts.Identifier;
  readonly body: ts.Node;
}

function functionsIn(file: ts.SourceFile): NamedFunction[] {
  return file.statements.flatMap((statement): NamedFunction[] => {
    if (ts.isFunctionDeclaration(statement)) return statement.name ? [{ name: statement.name, body: statement }] : [];
    const variables = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    return variables.flatMap(({ name, initializer }) =>
      ts.isIdentifier(name) && initializer && ts.isFunctionLike(initializer) ? [{ name, body: initializer }] : [],
    );
  });
}

export function slipWarnings(analysis: Analysis): Diagnostic[] {
  const { sources: files, checker } = analysis;
  const nodes = files.flatMap(nodesOf);
  const mentions = new Map<string, number>();
  for (const { text } of nodes.filter(ts.isIdentifier)) mentions.set(text, (mentions.get(text) ?? 0) + 1);
  const idle = nodes
    .filter((node) => ts.isExpressionStatement(node) && onlyReads(checker, node.expression))
    .map((node) => ({
      message: "This statement computes a value and drops it.",
      location: locationOf(node),
      hint: "To change state, write x = …, r.add(…) or m.set(…). For a guard, write assume(…).",
    }));
  const unused = files
    .flatMap(functionsIn)
    .filter(
      ({ name, body }) => mentions.get(name.text) === 1 && nodesOf(body).some((node) => changesState(checker, node)),
    )
    .map(({ name }) => ({
      message: `${name.text} changes state, but it is no action and nothing calls it.`,
      location: locationOf(name),
      hint: "Wrap it in action(…) to make it a step of the model.",
    }));
  const unmoved = nodes
    .filter((node) => isIdleAfter(analysis, node))
    .map((node) => ({
      message: "This after reads no state, so it gives what it would give before the step.",
      location: locationOf(node),
      hint: "A parameter or a local keeps its value. Name the state inside after, or pass a function that reads it.",
    }));
  return [...idle, ...unused, ...unmoved];
}
