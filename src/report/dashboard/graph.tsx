import { graphlib, layout } from "@dagrejs/dagre";
import type { JSX } from "preact";

export interface GraphNode {
  readonly id: string;
  readonly label: string;
  readonly style: string;
  readonly href?: string;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly label?: string;
  readonly style?: string;
}

const [CHARACTER_WIDTH, HEIGHT] = [7.9, 28];

/** Boxes and arrows, from left to right. */
export function Graph({
  nodes,
  edges,
  title,
}: {
  nodes: readonly GraphNode[];
  edges: readonly GraphEdge[];
  title: string;
}): JSX.Element {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: "LR", nodesep: 12, ranksep: 44, edgesep: 6, marginx: 8, marginy: 18 });
  // Laid out by number, so that no name can be taken for one of the library's own keys.
  const numbers = new Map(nodes.map(({ id }, index) => [id, String(index)]));
  const ends = ({ from, to }: GraphEdge): [string, string] => [numbers.get(from) as string, numbers.get(to) as string];
  nodes.forEach(({ label }, index) =>
    graph.setNode(String(index), { width: label.length * CHARACTER_WIDTH + 20, height: HEIGHT }),
  );
  edges.forEach((edge, index) =>
    graph.setEdge(
      ...ends(edge),
      edge.label ? { width: edge.label.length * CHARACTER_WIDTH, height: 16, labelpos: "c" } : {},
      String(index),
    ),
  );
  layout(graph);
  const { width, height } = graph.graph() as { width: number; height: number };
  return (
    <div class="scroll" tabIndex={0}>
      <svg class="graph" width={width} height={height} role="group" aria-label={title}>
        <marker id="arrow" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto">
          <path d="M0 0 10 5 0 10z" />
        </marker>
        {edges.map((edge, index) => {
          const { points, x, y } = graph.edge(...ends(edge), String(index)) as {
            points: { x: number; y: number }[];
            x?: number;
            y?: number;
          };
          const curves = points
            .slice(1, -1)
            .map(
              (point, at) =>
                `Q${point.x} ${point.y} ${(point.x + points[at + 2].x) / 2} ${(point.y + points[at + 2].y) / 2}`,
            );
          return (
            <g key={index} class={`edge ${edge.style ?? ""}`}>
              <path
                d={`M${points[0].x} ${points[0].y}${curves.join("")}L${points[points.length - 1].x} ${points[points.length - 1].y}`}
                marker-end="url(#arrow)"
              />
              {edge.label && (
                <text x={x} y={y}>
                  {edge.label}
                </text>
              )}
            </g>
          );
        })}
        {nodes.map(({ label, style, href }, index) => {
          const box = graph.node(String(index)) as { x: number; y: number; width: number };
          const shape = (
            <g class={`node ${style}`}>
              <rect x={box.x - box.width / 2} y={box.y - HEIGHT / 2} width={box.width} height={HEIGHT} rx="7" />
              <text x={box.x} y={box.y}>
                {label}
              </text>
            </g>
          );
          return href ? (
            <a key={index} href={href}>
              {shape}
            </a>
          ) : (
            shape
          );
        })}
      </svg>
    </div>
  );
}
