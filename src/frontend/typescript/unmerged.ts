/** JavaScript runs a file that `import * as` names, and the model leaves it out. So loading it must change nothing that the model sees. */
import * as build from "../../logic/build.js";
import type { Check } from "../../logic/model.js";
import { partOf } from "../../logic/parts.js";
import { symbolsOf } from "../../logic/term.js";
import { Analysis, isTopLevel } from "./analysis.js";
import { assignedBy, descendants, isType, refuseAt, ts, withoutParentheses } from "./compiler.js";
import { Globals } from "./globals.js";
import { initialValues } from "./initial-state.js";
import { Machine } from "./interpret/machine.js";
import type { Extent } from "./project/extent.js";
import { isLanguage, isLibrary } from "./project/program.js";
import { formed, isState, type Item, itemsOf } from "./top-level.js";

const REFLECTION = ["Object", "Reflect", "Function", "eval", "globalThis", "prototype", "constructor", "__proto__"];
const PRIMITIVE = ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike | ts.TypeFlags.BooleanLike;

const isPrimitive = (type: ts.Type): boolean =>
  type.isUnion() ? type.types.every(isPrimitive) : (type.flags & PRIMITIVE) !== 0;
const isFunction = (node: ts.Expression | undefined): boolean => !!node && ts.isFunctionLike(withoutParentheses(node));

/** What of a statement runs on loading. A function does not, nor does one that a declaration only stores. */
function loadedBy(analysis: Analysis, statement: ts.Statement): ts.Node[] {
  const partsOf = (expression: ts.Expression | undefined): ts.Expression[] => {
    const made = formed(analysis, expression);
    if (made && made.form !== "mapping") return made.call.arguments.filter((one) => !isFunction(one));
    return expression && !isFunction(expression) ? [expression] : [];
  };
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name, initializer }) => [
      ...(ts.isIdentifier(name) ? [] : [name]),
      ...partsOf(initializer),
    ]);
  if (ts.isExpressionStatement(statement)) return partsOf(statement.expression);
  const isIdle = [ts.isImportDeclaration, ts.isExportDeclaration, ts.isFunctionDeclaration, ts.isInterfaceDeclaration];
  return isIdle.some((test) => test(statement)) || ts.isTypeAliasDeclaration(statement) ? [] : [statement];
}

/** False only of code that writes nothing, and names nothing of the user's but constants with primitive values. */
function mayChangeAnything(analysis: Analysis, code: ts.Node): boolean {
  return [...descendants(code, (one) => !isType(one))].some(([node]) => {
    if (assignedBy(node) || ts.isDeleteExpression(node) || ts.isForOfStatement(node)) return true;
    if ((ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && REFLECTION.includes(node.text)) return true;
    const found = ts.isIdentifier(node) ? analysis.lookUp(node)?.valueDeclaration : undefined;
    if (!found || isLibrary(found) || isLanguage(found) || found === node.parent) return false;
    const isConstant = (ts.getCombinedNodeFlags(found) & ts.NodeFlags.Const) !== 0;
    return (
      ts.isSourceFile(found) ||
      (isTopLevel(found) && !(isConstant && isPrimitive(analysis.checker.getTypeAtLocation(found))))
    );
  });
}

/** A constant that it changes becomes state, which no constant can read and no other model can name. Returns its own checks. */
function load(globals: Globals, item: Item, merged: readonly Item[]): readonly Check[] {
  const mode = { place: "init", reads: true, acts: true, chooses: true };
  const machine = new Machine(globals, mode, new Map(globals.state.map((symbol) => [symbol, build.lambdaOf(symbol)])));
  if (item.form === "constant") globals.valueOfItem(item);
  else if (item.form === "variable" || item.form === "mapping") initialValues(machine, item, globals.rootOf(item));
  else if ("call" in item) globals.callOf(machine, item, ...item.call.arguments.keys());
  const changed = merged
    .flatMap((one) => (isState(one) ? globals.rootOf(one).symbols : []))
    .find((symbol) => !build.isUntouched(symbol, machine.read(symbol, item.node)));
  if (changed)
    refuseAt(
      item.node,
      `Loading this changes ${partOf(changed.name)?.whole ?? changed.name}, but import * as leaves this file out of the model.`,
      "Make the change in init(() => { … }), and import from this file by name.",
    );
  return machine.checks;
}

/**
 * Runs what may matter apart from `model`, so that its sorts and names stay out of that. The checks of the `refined` files
 * are obligations already.
 */
export function refuseChangesOnLoading(
  model: Globals,
  { files, unmerged }: Extent,
  refined: readonly ts.SourceFile[],
): void {
  const outer = model.analysis;
  const suspects = unmerged
    .flatMap((file) => [...file.statements])
    .filter((statement) => loadedBy(outer, statement).some((code) => mayChangeAnything(outer, code)));
  if (suspects.length === 0) return;
  const analysis = new Analysis(outer.checker, outer.sources, outer.changedConstants);
  const [merged, others] = [files, unmerged].map((some) => some.flatMap((file) => itemsOf(analysis, file)));
  const items = [...merged, ...others];
  const globals = new Globals(analysis, items, (node) => items.find(({ declaration }) => declaration === node));
  const isSuspect = ({ node }: Item): boolean =>
    ts.findAncestor(node, (one) => suspects.includes(one as ts.Statement)) !== undefined;
  const isRefined = ({ node }: Item): boolean => refined.includes(node.getSourceFile());
  // An abstract model's checks are made in its own initial state, which is this one only if no other file has a part in it.
  const startsAlone = !merged.filter(isState).some(isRefined) && others.filter(isSuspect).every(isRefined);
  for (const item of others.filter(isSuspect)) {
    const [own = [], relied] = globals.reliance.of(() => analysis.errors.attempt(() => load(globals, item, merged)));
    const isCovered = ({ formula }: Check): boolean =>
      isRefined(item) && (startsAlone || ![...symbolsOf(formula)].some(({ role }) => role === "state"));
    const check = [...own, ...relied].find((one) => !isCovered(one));
    if (!check) continue;
    // That it changes nothing is known only where its checks hold. A constant's become obligations.
    outer.errors.attempt(() =>
      item.form === "constant"
        ? model.valueOfItem(item)
        : refuseAt(
            item.node,
            `Loading this needs a check that ${check.description}, but import * as leaves this file out of the model.`,
            "Import from it by name to merge it, or pass it to refinement(…).",
          ),
    );
  }
  outer.errors.add([...analysis.errors.all, ...globals.sharing.errors]);
}
