import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { ModelReport, TheoremReport } from "../schema.js";
import { groupBy, withoutRepeats } from "../status.js";
import { type ModelProps, SIGNS } from "./common.js";
import { Graph, type GraphEdge, type GraphNode } from "./graph.js";
import { linkTo, type Route } from "./route.js";

/** Beyond these the picture would be a tangle, so properties of one kind and status share a box. */
const [MOST_NODES, MOST_EDGES] = [60, 120];

function graphOf(model: ModelReport, route: Route): { nodes: GraphNode[]; edges: GraphEdge[] } {
  const theorems = [
    ...model.properties.filter(({ kind }) => kind !== "scenario"),
    ...model.supports.filter(({ status }) => status !== "proved"),
  ];
  const axioms = model.claims
    .filter(({ kind }) => kind === "axiom")
    .map(({ name }) => ({ name, kind: "axiom", status: "assumed" }));
  const all = [...theorems, ...axioms];
  const statuses = new Map(all.map(({ name, status }) => [name, status]));
  const own = groupBy(model.obligations, ({ theorem }) => theorem);
  const isAtFault = (name: string): boolean => ["failed", "unknown", "omitted"].includes(statuses.get(name) ?? "");
  const basesOf = ({ name, restsOn }: TheoremReport): string[] => [
    ...new Set([
      ...(own.get(name) ?? []).flatMap(({ used }) => used ?? []),
      ...restsOn.filter((base) => isAtFault(base) || own.get(name) === undefined),
    ]),
  ];
  const links = theorems.flatMap((theorem) =>
    basesOf(theorem)
      .filter((base) => statuses.has(base))
      .map((to) => ({ from: theorem.name, to })),
  );

  const isCrowded = all.length > MOST_NODES || links.length > MOST_EDGES;
  const boxes = groupBy(all, ({ name, kind, status }) =>
    isCrowded && (all.length > MOST_NODES || kind === "invariant") ? `${kind} ${status}` : name,
  );
  const boxOf = new Map([...boxes].flatMap(([id, members]) => members.map(({ name }) => [name, id])));
  const nodes = [...boxes].map(([id, [{ name, kind, status }, ...others]]) => ({
    id,
    label: `${SIGNS[status] ?? "axiom"} ${others.length > 0 ? `${others.length + 1} × ${kind}` : name}`,
    style: status,
    href: linkTo({
      model: route.model,
      ...(kind === "axiom" ? { view: "claims" } : { view: "obligations", search: others.length > 0 ? "" : name }),
    }),
  }));
  const edges = links.map(({ from, to }) => ({ from: boxOf.get(from) as string, to: boxOf.get(to) as string }));
  return { nodes, edges: withoutRepeats(edges.filter(({ from, to }) => from !== to)) };
}

export function Dependencies({ model, route }: ModelProps): JSX.Element {
  const picture = useMemo(() => {
    const { nodes, edges } = graphOf(model, route);
    return nodes.length > 0 && <Graph nodes={nodes} edges={edges} title="What rests on what" />;
  }, [model, route.model]);
  return (
    <>
      <p class="muted">
        An arrow leads from a property to what its proof used, or to something unproved that blocks it.
      </p>
      {picture}
    </>
  );
}
