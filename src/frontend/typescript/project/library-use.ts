import { descendants, ts } from "../compiler.js";
import { isLibrary } from "./files.js";

/** The small library declares these with few members or none, so more is assignable to them. */
const THIN_TYPES =
  /^(Boolean|Number|String|Symbol(Constructor)?|Object|RegExp|(Callable|Newable)?Function|IArguments|ReadonlySet|Itera\w+)$/;
const BUILT_IN: readonly object[] = [String, Number, Boolean, Array, Set, Map, Function].map(
  ({ prototype }) => prototype,
);

const isBuiltInName = (name: string): boolean => BUILT_IN.some((prototype) => name in prototype);

/** Whether what is assignable to this type has nothing to do with the members of the library's types. */
function isPlainPattern(type: ts.TypeNode | undefined): boolean {
  if (!type) return false;
  if (ts.isUnionTypeNode(type)) return type.types.every(isPlainPattern);
  if (!ts.isTypeLiteralNode(type)) return ts.isLiteralTypeNode(type) || ts.isToken(type);
  return type.members.every((member) => {
    const name = ts.isPropertySignature(member) && ts.isIdentifier(member.name) ? member.name.text : undefined;
    const isOwn = name !== undefined && !isBuiltInName(name);
    return isOwn && isPlainPattern((member as ts.PropertySignature).type);
  });
}

/** Only an object type with such a field, or with open keys, can tell how many members a string, an array or a function has. */
function mayMatchBuiltIn(node: ts.Node): boolean {
  if (ts.isIndexSignatureDeclaration(node)) return true;
  if (ts.isIdentifier(node)) return ["Record", "Pick", "Omit", "globalThis"].includes(node.text);
  if (!ts.isTypeElement(node) && !ts.isObjectLiteralElementLike(node)) return false;
  const { name } = node;
  return (
    !!name &&
    (!(ts.isIdentifier(name) || ts.isStringLiteral(name)) || isBuiltInName(name.text) || /^\d/.test(name.text))
  );
}

function listsMembers(node: ts.Node, checker: ts.TypeChecker): boolean {
  if (!ts.isTypeOperatorNode(node) || node.operator !== ts.SyntaxKind.KeyOfKeyword) return false;
  const type = checker.getTypeFromTypeNode(node.type);
  const members = type.flags & ts.TypeFlags.Object ? type.getProperties() : [];
  return members.length === 0 || members.some(({ declarations }) => declarations?.some(isLibrary));
}

/** Whether a type in these files may be another under the real library than under the small one. */
export function mayDependOnLibrary(files: readonly ts.SourceFile[], checker: ts.TypeChecker): boolean {
  const isInDoubt = (node: ts.Node): boolean => {
    if (mayMatchBuiltIn(node)) return true;
    if (ts.isExpressionWithTypeArguments(node)) return THIN_TYPES.test(node.expression.getText());
    if (ts.isTypePredicateNode(node)) return !isPlainPattern(node.type);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword)
      return !ts.isStringLiteralLike(node.left) || isBuiltInName(node.left.text);
    if (!ts.isTypeReferenceNode(node)) return listsMembers(node, checker);
    const name = node.typeName.getText();
    return THIN_TYPES.test(name) || (["Extract", "Exclude"].includes(name) && !isPlainPattern(node.typeArguments?.[1]));
  };
  return files.some((file) => [...descendants(file)].some(([node]) => isInDoubt(node)));
}
