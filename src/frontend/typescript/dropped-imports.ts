/** Whether some imports run their file depends on TypeScript's settings. A model's meaning must not. */
import { refuse } from "../../logic/diagnostic.js";
import { digest, fingerprint } from "../../logic/fingerprint.js";
import type { Action } from "../../logic/model.js";
import { memoize, symbolsOfAll, type Term } from "../../logic/term.js";
import { startOf } from "../source.js";
import { Analysis } from "./analysis.js";
import { locationOf, type ts } from "./compiler.js";
import { Globals } from "./globals.js";
import { withHistory } from "./history.js";
import { initialState } from "./initial-state.js";
import { elisionOf } from "./project/elision.js";
import type { Extent } from "./project/extent.js";
import type { Import } from "./project/files.js";
import { type Formed, isState, type Item } from "./top-level.js";

const fileOf = ({ node }: Item): ts.SourceFile => node.getSourceFile();

/** The same for steps that differ only in the names of their choices, and in the order of guards and of junctions. */
function effectOf({ updates, guards, checks, choices }: Action): string {
  const changes = [...updates].sort(([a], [b]) => a.id - b.id);
  const formulas = checks.map(({ formula }) => formula);
  const chosen = [...symbolsOfAll([...changes.map(([, { body }]) => body), ...guards, ...formulas])].filter((symbol) =>
    choices.some((choice) => choice.symbol === symbol),
  );
  const head = (term: Term): unknown => {
    if (term.op === "apply")
      return chosen.includes(term.symbol) ? `chosen ${chosen.indexOf(term.symbol)}` : term.symbol.id;
    return term.op === "recursion"
      ? fingerprint(term)
      : term.args.length === 0
        ? term.id
        : term.bound.map(({ id }) => id);
  };
  const keyOf: (term: Term) => string = memoize((term: Term) => {
    const parts = term.args.map(keyOf);
    return digest(
      JSON.stringify([term.op, term.sort.key, head(term), ["and", "or"].includes(term.op) ? parts.sort() : parts]),
    );
  });
  const values = changes.map(([symbol, { parameters, body }]) => [symbol.id, parameters.map(keyOf), keyOf(body)]);
  const first = (count: number): string[] => guards.slice(0, count).map(keyOf).sort();
  const claims = checks.map(({ formula, guardsBefore }) => [keyOf(formula), ...first(guardsBefore)].join());
  return JSON.stringify([values, first(guards.length), claims.sort()]);
}

export function refuseUnsureOrder(
  outer: Analysis,
  { entry, orderWithout }: Extent,
  items: readonly Item[],
  itemAt: (declaration: ts.Node) => Item | undefined,
): void {
  const own = items.filter((item) => isState(item) || item.form === "init" || item.form === "whenever");
  if (new Set(own.map(fileOf)).size < 2) return;
  const meaningOf = memoize((order: readonly Item[]): string => {
    const globals = new Globals(new Analysis(outer.checker, outer.sources, outer.changedConstants), items, itemAt);
    const recording = order.filter((item): item is Formed => item.form === "whenever");
    const actions = items.flatMap((item) =>
      item.form === "action" && recording.length > 1 ? [globals.action(item)] : [],
    );
    const init = initialState(globals, order, startOf(entry.fileName));
    return [init, ...withHistory(globals, actions, recording)].map(effectOf).join();
  });
  const elision = memoize(({ node }: Import) => elisionOf(outer, node));
  for (const kinds of [["unused"], ["unused", "inlined"]]) {
    const dropped = new Set<Import>();
    const order = orderWithout((edge) => kinds.includes(elision(edge) ?? "") && !!dropped.add(edge));
    const moved = own.toSorted((a, b) => order.indexOf(fileOf(a)) - order.indexOf(fileOf(b)));
    const first = own.find((item, index) => item !== moved[index]);
    if (!first || meaningOf(own) === meaningOf(moved)) continue;
    const { node } = [...dropped].find(({ target }) => target === fileOf(first)) ?? [...dropped][0];
    refuse(
      "This import is not needed at run time, so TypeScript may drop it, and the model's files would then run in an order that may matter.",
      locationOf(node),
      'Write import type or export type. To run that file here, add import "…" of it before.',
    );
  }
}
