import { Graph, layout } from "@dagrejs/dagre";
import { counted, fill, h, svg } from "./dom";
import { byStep, type Fact, type Item, signs, type Status, stepName } from "./results";
import { Zoom } from "./zoom";

/** What a click on a node leads to. */
export type Destination = { step: number } | { fact: Fact };

interface Vertex {
  id: string;
  shape: "step" | "obligation" | "fact";
  title: string;
  detail: string;
  tooltip: string;
  status: Status;
  destination: Destination;
  needs: string[];
}

// Past these sizes a drawing says nothing, and the layout takes seconds.
const mostSeparateObligations = 40;
const mostVertices = 150;
const longestLabel = 22;

function ownVertices(item: Item): Vertex[] {
  const owed = byStep(item);
  const fold = item.obligations.length > mostSeparateObligations;
  return item.steps.flatMap((step, position): Vertex[] => {
    const all = owed.get(step.id) ?? [];
    const folded = fold ? all.filter((obligation) => obligation.status === "proved") : [];
    const drawn = fold ? all.filter((obligation) => obligation.status !== "proved") : all;
    const destination = { step: position };
    const tactic = (step.tactic || step.source)
      .replace(/^step\s+(\S+:\s+)?/, "")
      .replace(/^(law|tactic)\s+/, "");
    return [
      {
        id: step.id,
        shape: "step",
        title: stepName(step, position),
        detail: fold ? `${folded.length} of ${all.length} proved` : tactic,
        tooltip: step.source,
        status: step.status,
        destination,
        needs: [...drawn.map(({ id }) => id), ...folded.flatMap((each) => each.depends_on ?? [])],
      },
      ...drawn.map((obligation): Vertex => ({
        id: obligation.id,
        shape: "obligation",
        title: obligation.status,
        detail: obligation.status === "proved" ? "" : obligation.kind,
        tooltip: `${obligation.kind}\n${obligation.formula}`,
        status: obligation.status,
        destination,
        needs: obligation.depends_on ?? [],
      })),
    ];
  });
}

function factVertices(item: Item): Vertex[] {
  return (item.facts ?? []).map((fact) => ({
    id: fact.id,
    shape: "fact",
    title: fact.name,
    detail: fact.trusted ? `${fact.kind}, trusted` : fact.kind,
    tooltip: fact.statement,
    status: fact.status,
    destination: { fact },
    needs: fact.depends_on ?? [],
  }));
}

function mostTelling(vertices: Vertex[]): Vertex[] {
  if (vertices.length <= mostVertices) {
    return vertices;
  }
  const stands = ({ status }: Vertex) => Number(status === "verified" || status === "proved");
  return [...vertices].sort((a, b) => stands(a) - stands(b)).slice(0, mostVertices);
}

function shorten(text: string): string {
  const letters = [...text];
  return letters.length > longestLabel ? `${letters.slice(0, longestLabel - 1).join("")}…` : text;
}

function sizeOf({ title, detail }: Vertex) {
  const width = 16 + Math.max(8 * (shorten(title).length + 2), 6.2 * shorten(detail).length);
  return { width, height: detail ? 42 : 26 };
}

function arrange(item: Item, vertices: Vertex[]): Graph {
  const graph = new Graph();
  graph.setGraph({ rankdir: "TB", nodesep: 10, edgesep: 8, ranksep: 28, marginx: 8, marginy: 8 });
  const connect = (from: string, to: string, kind: string) => {
    if (graph.hasNode(from) && graph.hasNode(to)) {
      graph.setEdge(from, to, { kind, weight: kind === "refines" ? 4 : 1 });
    }
  };
  vertices.forEach((vertex) => graph.setNode(vertex.id, sizeOf(vertex)));
  item.steps.forEach((step) => connect(step.refines ?? "", step.id, "refines"));
  vertices.forEach((vertex) => vertex.needs.forEach((id) => connect(vertex.id, id, "needs")));
  layout(graph);
  return graph;
}

function drawVertex(vertex: Vertex, at: { x: number; y: number }, go: (to: Destination) => void) {
  const { width, height } = sizeOf(vertex);
  const rx = { step: 5, obligation: height / 2, fact: 0 }[vertex.shape];
  return svg(
    "g",
    {
      class: `vertex ${vertex.shape} ${vertex.status}`,
      transform: `translate(${at.x} ${at.y})`,
      role: "link",
      tabindex: 0,
      "aria-label": `${vertex.title}, ${vertex.status}: ${vertex.tooltip}`,
      "data-key": `vertex ${vertex.id}`,
      onclick: () => go(vertex.destination),
      onkeydown: (event) => event.key === "Enter" && go(vertex.destination),
    },
    svg("title", {}, `${vertex.status}: ${vertex.tooltip}`),
    svg("rect", { x: -width / 2, y: -height / 2, width, height, rx }),
    svg(
      "text",
      { class: "title", y: vertex.detail ? -3 : 4 },
      `${signs[vertex.status]} ${shorten(vertex.title)}`,
    ),
    svg("text", { class: "detail", y: 12 }, shorten(vertex.detail)),
  );
}

function drawEdges(graph: Graph): SVGElement[] {
  return graph.edges().map((edge) => {
    const { points, kind } = graph.edge(edge) as {
      points: { x: number; y: number }[];
      kind: string;
    };
    return svg("polyline", {
      class: kind,
      points: points.map(({ x, y }) => `${x},${y}`).join(" "),
    });
  });
}

/** An item's steps, what each owes, and the lemmas, definitions and axioms that those lean on. */
export class GraphView {
  private readonly zoom = new Zoom("Dependency graph");
  private readonly caption = h("figcaption", { class: "quiet" });
  readonly element = h("figure", { class: "graph" }, this.zoom.tools, this.zoom.pane, this.caption);

  constructor(private readonly go: (to: Destination) => void) {}

  fit(): void {
    this.zoom.fit();
  }

  /** The zoom and the scrollbars stay as they are. */
  show(item: Item | undefined): void {
    const all = item ? [...ownVertices(item), ...factVertices(item)] : [];
    this.zoom.tools.hidden = this.zoom.pane.hidden = all.length === 0;
    if (!item || all.length === 0) {
      return fill(this.caption, item && "There is no step yet.");
    }
    const shown = mostTelling(all);
    const graph = arrange(item, shown);
    this.zoom.show(graph.graph() as { width: number; height: number }, [
      drawEdges(graph),
      shown.map((vertex) => drawVertex(vertex, graph.node(vertex.id), this.go)),
    ]);
    fill(
      this.caption,
      "A solid line leads down to a step that refines further; a dashed one to what a node needs. ",
      shown.length < all.length &&
        `${shown.length} of ${counted(all.length, "node")} are drawn, the undischarged first.`,
    );
  }
}
