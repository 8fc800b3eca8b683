/** Whether an import that brings no used value runs its file depends on TypeScript's settings. A model's start must not. */
import { isDeepStrictEqual } from "node:util";
import { refuse } from "../../logic/diagnostic.js";
import type { Action } from "../../logic/model.js";
import { startOf } from "../source.js";
import { Analysis } from "./analysis.js";
import { descendants, isType, locationOf, ts } from "./compiler.js";
import { Globals } from "./globals.js";
import { initialState } from "./initial-state.js";
import type { Extent } from "./project/extent.js";
import type { Import } from "./project/files.js";
import type { Item } from "./top-level.js";

function mayBeDropped(analysis: Analysis, { node }: Import): boolean {
  const isValue = (name: ts.Node): boolean => analysis.lookUp(name)?.valueDeclaration !== undefined;
  if (ts.isExportDeclaration(node)) {
    const { exportClause: clause } = node;
    return (
      !!clause && ts.isNamedExports(clause) && clause.elements.every((one) => one.isTypeOnly || !isValue(one.name))
    );
  }
  const clause = ts.isImportDeclaration(node) && node.importClause;
  if (!clause) return false;
  const imported = [...descendants(clause, (one) => !ts.isTypeOnlyImportDeclaration(one))].flatMap(([name]) =>
    ts.isIdentifier(name) && isValue(name) ? [analysis.lookUp(name)] : [],
  );
  const isCode = (one: ts.Node): boolean =>
    !isType(one) && !ts.isImportDeclaration(one) && !ts.isInterfaceDeclaration(one);
  return ![...descendants(node.getSourceFile(), isCode)].some(
    ([name]) => ts.isIdentifier(name) && imported.includes(analysis.lookUp(name)),
  );
}

/** The same for two orders of declarations that do not bear on each other. */
function effectOf({ updates, guards, checks }: Action): unknown {
  return [
    new Map([...updates].map(([symbol, { body }]) => [symbol.id, body.id])),
    new Set(guards.map(({ id }) => id)),
    new Set(checks.map(({ formula }) => formula.id)),
  ];
}

export function refuseUnsureOrder(
  outer: Analysis,
  { entry, orderWithout }: Extent,
  items: readonly Item[],
  itemAt: (declaration: ts.Node) => Item | undefined,
): void {
  const fileOf = ({ node }: Item): ts.SourceFile => node.getSourceFile();
  const starting = items.filter(({ form }) => ["variable", "relation", "mapping", "init"].includes(form));
  if (new Set(starting.map(fileOf)).size < 2) return;
  const dropped = new Set<Import>();
  const order = orderWithout((edge) => mayBeDropped(outer, edge) && !!dropped.add(edge));
  const own = starting.filter((item) => order.includes(fileOf(item)));
  const moved = own.toSorted((a, b) => order.indexOf(fileOf(a)) - order.indexOf(fileOf(b)));
  const first = own.find((item, index) => item !== moved[index]);
  if (!first) return;
  const [usual, other] = [own, moved].map((some) => {
    const globals = new Globals(new Analysis(outer.checker, outer.changedConstants), items, itemAt);
    return effectOf(initialState(globals, some, startOf(entry.fileName)));
  });
  if (isDeepStrictEqual(usual, other)) return;
  const { node } = [...dropped].find(({ target }) => target === fileOf(first)) ?? [...dropped][0];
  refuse(
    "No value of this import is used, so TypeScript may drop it, and the model would then start in another state.",
    locationOf(node),
    'Write import type or export type. To run that file here, add import "…" of it before.',
  );
}
