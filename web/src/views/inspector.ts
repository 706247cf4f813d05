import type { Workbench } from "../session/workbench";
import { button, fill, h } from "../shared/dom";
import { type Destination, drawGraph } from "../shared/graph";
import { CodeView } from "./code";
import { moveByArrows } from "./keyboard";
import { StepsView } from "./steps";
import { TacticsView } from "./tactics";

interface Panel {
  element: HTMLElement;
  render(): void;
}

/** The tabs beside the program. Only the one in front is drawn. */
export class Inspector {
  private readonly tabs = h("div", { class: "tabs", role: "tablist", onkeydown: moveByArrows });
  private readonly front = h("div", { class: "scroll", role: "tabpanel", tabindex: 0 });
  readonly element = h(
    "section",
    { class: "inspector", "aria-label": "Details" },
    this.tabs,
    this.front,
  );
  private readonly steps: StepsView;
  private readonly panels: [string, Panel][];
  private current = 0;

  constructor(private readonly bench: Workbench) {
    this.steps = new StepsView(bench);
    const graph = h("div", {});
    const renderGraph = () =>
      fill(graph, bench.entry && drawGraph(bench.entry.result, (to) => this.go(to)));
    this.panels = [
      ["Obligations", this.steps],
      ["Graph", { element: graph, render: renderGraph }],
      ["Code", new CodeView(bench)],
      ["Tactics", new TacticsView(bench)],
    ];
    bench.watch(() => this.panels[this.current]![1].render());
    this.select(0);
  }

  select(position: number): void {
    const [title, panel] = this.panels[position]!;
    this.current = position;
    fill(
      this.tabs,
      this.panels.map(([name], i) =>
        button(name, () => this.select(i), {
          role: "tab",
          "aria-selected": String(i === position),
          "data-key": name,
        }),
      ),
    );
    this.front.setAttribute("aria-label", title);
    fill(this.front, panel.element);
    panel.render();
  }

  private go(to: Destination): void {
    if ("step" in to) {
      this.select(0);
      return this.steps.show(to.step);
    }
    const item = this.bench.analysis.items.find(({ name }) => name === to.fact.name);
    if (item) {
      this.bench.choose(item.name);
      this.bench.editor.reveal(item.span);
    }
  }
}
