import { parameterList } from "../editor/language";
import { remove } from "../session/edits";
import type { Rule } from "../session/protocol";
import type { Workbench } from "../session/workbench";
import { button, type Child, fill, h, Shown } from "../shared/dom";
import { editTactic, newTactic, subjectOf } from "./tactic_editor";

/** The tactics in scope, each with its definition. */
export class TacticsView {
  readonly element = h("div", {});
  private readonly shown = new Shown();

  constructor(private readonly bench: Workbench) {}

  render(): void {
    const tactics = this.bench.analysis.rules.filter(({ keyword }) => keyword === "tactic");
    if (!this.shown.differs(JSON.stringify(tactics))) {
      return;
    }
    const own = tactics.filter(({ span }) => span);
    fill(
      this.element,
      h(
        "div",
        { class: "heading" },
        h("h3", {}, "In this file"),
        this.action("New tactic…", () => editTactic(this.bench, newTactic)),
      ),
      own.length > 0
        ? own.map((tactic) => this.draw(tactic))
        : h("p", { class: "quiet" }, "None yet."),
      h("h3", {}, "From the library and imports"),
      tactics.filter(({ span }) => !span).map((tactic) => this.draw(tactic)),
    );
  }

  private action(label: string, run: () => void): HTMLElement {
    return button(label, () => this.bench.fresh && run());
  }

  private draw(tactic: Rule): Child {
    const { bench } = this;
    const { name, doc, source = "", span } = tactic;
    return h(
      "details",
      { class: "tactic", open: span !== undefined },
      h("summary", {}, h("code", {}, h("b", {}, name), parameterList(tactic))),
      doc && h("p", { class: "quiet" }, doc),
      h("pre", {}, source),
      h(
        "div",
        { class: "actions" },
        this.action(span ? "Edit…" : "Edit a copy…", () => editTactic(bench, subjectOf(tactic))),
        span && this.action("Remove", () => bench.editor.apply(remove(bench.editor.text, span))),
      ),
    );
  }
}
