import type { Workbench } from "../session/workbench";
import { button, fill, h, Shown } from "../shared/dom";
import { type Destination, GraphView } from "../shared/graph";
import { declares } from "../shared/results";
import { CodeView } from "./code";
import { moveByArrows } from "./keyboard";
import type { ProgramView } from "./program";
import type { StepForm } from "./step_form";
import { StepsView } from "./steps";
import { TacticsView } from "./tactics";

interface Panel {
  element: HTMLElement;
  render(): void;
}

/** The tabs beside the program. Only the one in front is drawn. An open form adds its preview. */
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
  private readonly fixed: [string, Panel][];
  private readonly scrolled = new WeakMap<Element, number>();
  private form: StepForm | undefined;
  private current = 0;
  /** The tab to go back to when the form closes. */
  private resting = 0;

  constructor(
    private readonly bench: Workbench,
    program: ProgramView,
  ) {
    this.steps = new StepsView(bench, program);
    this.fixed = [
      ["Obligations", this.steps],
      ["Graph", this.graphPanel()],
      ["Code", new CodeView(bench)],
      ["Tactics", new TacticsView(bench)],
    ];
    bench.watch(() => {
      if (program.form === this.form) {
        return this.panels[this.current]![1].render();
      }
      this.form = program.form;
      this.select(this.form ? this.fixed.length : this.resting);
    });
    this.select(0);
  }

  private get panels(): [string, Panel][] {
    const preview = this.form && { element: this.form.preview, render() {} };
    return preview ? [...this.fixed, ["Preview", preview]] : this.fixed;
  }

  select(position: number): void {
    const { front, panels } = this;
    if (!panels[position]) {
      return;
    }
    const [title, panel] = panels[position];
    this.current = position;
    this.resting = position < this.fixed.length ? position : this.resting;
    fill(
      this.tabs,
      panels.map(([name], i) =>
        button(name, () => this.select(i), {
          role: "tab",
          "aria-selected": String(i === position),
          "data-key": name,
        }),
      ),
    );
    if (front.firstElementChild) {
      this.scrolled.set(front.firstElementChild, front.scrollTop);
    }
    front.setAttribute("aria-label", title);
    fill(front, panel.element);
    panel.render();
    front.scrollTop = this.scrolled.get(panel.element) ?? 0;
  }

  private graphPanel(): Panel {
    const { bench } = this;
    const graph = new GraphView((to) => this.go(to));
    const shown = { item: new Shown(), entry: new Shown() };
    const render = () => {
      if (shown.item.differs(bench.file.path, bench.item)) {
        graph.fit();
      }
      if (shown.entry.differs(bench.entry)) {
        graph.show(bench.entry?.result);
      }
    };
    return { element: graph.element, render };
  }

  private go(to: Destination): void {
    if ("step" in to) {
      this.select(0);
      return this.steps.show(to.step);
    }
    const item = this.bench.analysis.items.find(({ kind, name }) => declares(kind, name, to.fact));
    if (item) {
      this.bench.choose(item.key);
      this.bench.editor.reveal(item.span);
    }
  }
}
