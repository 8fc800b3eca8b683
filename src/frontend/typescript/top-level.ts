/** The top level of a file, sorted into what it declares. */
import type { Analysis } from "./analysis.js";
import { descendants, refuseAt, ts, withoutParentheses } from "./compiler.js";
import { refuseMisplaced, refuseSpread } from "./interpret/calls.js";
import { isInert } from "./interpret/statements.js";

/** Each with the most arguments that are read. */
const ARITIES = {
  relation: 0,
  mapping: 1,
  axiom: 1,
  init: 1,
  action: 1,
  safety: 1,
  invariant: 2,
  lemma: 2,
  stepProperty: 2,
  scenario: 2,
  refinement: 3,
  liveness: 1,
  proof: 3,
  whenever: 2,
};
const FORMS = Object.keys(ARITIES) as Form[];
const MAY_BE_UNNAMED: readonly Form[] = ["axiom", "init", "proof", "invariant", "whenever"];

export type Form = keyof typeof ARITIES;

export interface Formed {
  readonly form: Form;
  /** Its name, or the call if it has none. */
  readonly node: ts.Node;
  readonly declaration?: ts.VariableDeclaration;
  readonly call: ts.CallExpression;
  readonly isHistory?: boolean;
}

export type Item =
  | Formed
  | {
      readonly form: "variable" | "constant";
      /** Its name. A constant's may be one of a pattern. */
      readonly node: ts.Node;
      readonly declaration: ts.VariableDeclaration | ts.BindingElement;
      readonly initializer: ts.Expression;
      readonly isHistory?: boolean;
    }
  | {
      readonly form: "fixed" | "function";
      readonly node: ts.Node;
      readonly declaration: ts.VariableDeclaration | ts.FunctionDeclaration;
    };

export const isState = ({ form }: Item): boolean => form === "variable" || form === "relation" || form === "mapping";

export function formed(
  analysis: Analysis,
  expression: ts.Expression | undefined,
): Pick<Formed, "form" | "call"> | undefined {
  const call = expression && withoutParentheses(expression);
  const form = call && ts.isCallExpression(call) && FORMS.find((name) => name === analysis.builtinCalled(call));
  return form ? { form, call } : undefined;
}

const isAmbient = (node: ts.Declaration): boolean =>
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) !== 0;

function variableItems(analysis: Analysis, declaration: ts.VariableDeclaration): Item[] {
  const { name, initializer, parent } = declaration;
  if (ts.isIdentifier(name)) return [variableItem(analysis, declaration)];
  if (!initializer || !(parent.flags & ts.NodeFlags.Const) || formed(analysis, initializer))
    refuseAt(name, "At the top level, only a constant can be destructured.", "Give each a declaration of its own.");
  const items = [...descendants(name, (node) => !ts.isExpression(node))].flatMap(([node]) =>
    ts.isBindingElement(node) && ts.isIdentifier(node.name)
      ? [{ form: "constant", node: node.name, declaration: node, initializer } as const]
      : [],
  );
  return items.length > 0 ? items : refuseAt(name, "This declares nothing.");
}

function variableItem(analysis: Analysis, declaration: ts.VariableDeclaration): Item {
  const [node, isConstant] = [declaration.name, (declaration.parent.flags & ts.NodeFlags.Const) !== 0];
  if (isConstant && isAmbient(declaration) && !declaration.initializer) return { form: "fixed", node, declaration };
  if (!declaration.initializer)
    refuseAt(
      node,
      `${node.getText()} has no initial value.`,
      "Write let x = choose<T>() for state, or declare const x: T for a fixed value.",
    );
  const written = withoutParentheses(declaration.initializer);
  const isHistory =
    ts.isCallExpression(written) && analysis.builtinCalled(written) === "history" && written.arguments.length === 1;
  const initializer = isHistory ? written.arguments[0] : declaration.initializer;
  const made = formed(analysis, initializer);
  if (isHistory && made && made.form !== "relation" && made.form !== "mapping") refuseMisplaced(made.form, made.call);
  if (made && !isConstant && (made.form === "relation" || made.form === "mapping"))
    refuseAt(node, `Declare a ${made.form} with const.`, "It changes through its methods.");
  const isState = !isConstant || isHistory || analysis.changedConstants.has(node);
  return { node, declaration, isHistory, ...(made ?? { form: isState ? "variable" : "constant", initializer }) };
}

function itemsOfStatement(analysis: Analysis, statement: ts.Statement): Item[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap((declaration) => variableItems(analysis, declaration));
  if (ts.isFunctionDeclaration(statement)) {
    const node = statement.name ?? statement;
    const declarations = analysis.lookUp(node)?.declarations?.filter(ts.isFunctionDeclaration) ?? [];
    if (declarations.length > 1)
      refuseAt(
        declarations[0].name ?? node,
        "Overloads are not supported in a model.",
        "Give each function a name of its own.",
      );
    return [{ form: statement.body ? "function" : "fixed", node, declaration: statement }];
  }
  if (isInert(statement) || ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) return [];
  if (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression)) return [];
  const made = ts.isExpressionStatement(statement) ? formed(analysis, statement.expression) : undefined;
  if (!made)
    refuseAt(
      statement,
      "Only declarations can stand at the top level of a model.",
      "Put statements into init(() => { … }) or an action.",
    );
  return MAY_BE_UNNAMED.includes(made.form) ? [{ ...made, node: made.call }] : refuseMisplaced(made.form, made.call);
}

export function itemsOf(analysis: Analysis, file: ts.SourceFile): Item[] {
  const items = file.statements.flatMap(
    (statement) => analysis.errors.attempt(() => itemsOfStatement(analysis, statement)) ?? [],
  );
  // A declaration inside a function that nobody calls would otherwise be dropped without a word, as would a spread or a surplus argument.
  for (const [node] of descendants(file)) {
    const made = ts.isCallExpression(node) ? formed(analysis, node) : undefined;
    if (!made) continue;
    analysis.errors.attempt(() => {
      if (ts.findAncestor(node, ts.isFunctionLike)) refuseMisplaced(made.form, node);
      made.call.arguments.filter(ts.isSpreadElement).forEach(refuseSpread);
      const surplus = made.call.arguments.at(ARITIES[made.form]);
      if (surplus) refuseAt(surplus, `${made.form} takes no such argument.`);
    });
  }
  return items;
}
