import { descendants, ts } from "../compiler.js";
import { isLibrary } from "./files.js";

const BUILT_IN: readonly object[] = [String, Number, Boolean, Array, Set, Map, Function].map(
  ({ prototype }) => prototype,
);

/**
 * Whether a type in these files may be another under the real library: if one is computed from the members of the library's
 * types, or chosen by a field that those may have.
 */
export function mayDependOnLibrary(files: readonly ts.SourceFile[], checker: ts.TypeChecker): boolean {
  const nodes = files.flatMap((file) => Array.from(descendants(file), ([node]) => node));
  const chooses = nodes.some((node) => ts.isIdentifier(node) && ["Extract", "Exclude"].includes(node.text));
  const isBuiltInName = (name: ts.Node): boolean =>
    (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) && BUILT_IN.some((prototype) => name.text in prototype);
  const namesField = (node: ts.Node): boolean =>
    ts.isPropertySignature(node) || ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)
      ? isBuiltInName(node.name)
      : ts.isLiteralTypeNode(node) && isBuiltInName(node.literal);
  const listsMembers = (node: ts.Node): boolean => {
    if (!ts.isTypeOperatorNode(node) || node.operator !== ts.SyntaxKind.KeyOfKeyword) return false;
    const type = checker.getTypeFromTypeNode(node.type);
    const members = type.getProperties();
    return (
      !(type.flags & ts.TypeFlags.Object) ||
      members.length === 0 ||
      members.some(({ declarations }) => declarations?.some(isLibrary))
    );
  };
  return (chooses && nodes.some(namesField)) || nodes.some(listsMembers);
}
