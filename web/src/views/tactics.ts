import { Editor } from "../editor/editor";
import { parameterList } from "../editor/language";
import { Checker } from "../session/analysis";
import { appendItem, applied, insertItem, remove } from "../session/edits";
import type { Edit, Rule, Span } from "../session/protocol";
import type { Workbench } from "../session/workbench";
import { button, type Child, fill, h } from "../shared/dom";
import { openDialog } from "./dialog";
import { formulaKeys, keyboard, tacticKeys } from "./keyboard";

const template = `Tactic initialise(invariant, start)
  applies to w : [pre, post] do
    law seqComp(invariant);
    (law assign(start) |;| skip)
end`;

/** Edits one tactic, checked in its place in the file. Without a span it is a new one. */
function editTactic(bench: Workbench, source: string, span?: Span): void {
  const { text } = bench.editor;
  const above = bench.entry?.span.from;
  const editFor = (tactic: string): Edit =>
    span
      ? { ...span, insert: tactic }
      : above === undefined
        ? appendItem(text, tactic)
        : insertItem(text, above, tactic);
  const verdict = h("p", { role: "status" });
  const checker = new Checker(() => {
    const edit = editFor(editor.text);
    if (checker.analysis.text !== applied(text, edit)) {
      return;
    }
    const start = edit.from + edit.insert.indexOf(editor.text);
    const within = (offset: number) => Math.max(0, Math.min(offset - start, editor.text.length));
    const known = new Set(bench.analysis.problems.map(({ message }) => message));
    const problems = checker.analysis.problems.filter(({ message }) => !known.has(message));
    editor.annotate(
      problems.map(({ from, to, message }) => ({
        from: within(from),
        to: within(to),
        message,
        severity: "error",
      })),
      [],
    );
    verdict.className = problems[0] ? "complaint" : "quiet";
    verdict.textContent = problems[0]?.message ?? "✓ The tactic is well formed.";
  });
  const frame = h("div", { class: "tactic-editor" });
  const editor: Editor = new Editor(frame, {
    label: "Tactic",
    rules: () => bench.analysis.rules,
    edited: () =>
      checker.check({
        ...bench.source,
        text: applied(text, editFor(editor.text)),
        first: "",
        only: true,
      }),
  });
  const run = () => {
    if (bench.editor.text !== text) {
      throw new Error(
        "The file has changed meanwhile. Copy your tactic, and open this editor again.",
      );
    }
    bench.editor.apply(editFor(editor.text));
  };
  const keys = keyboard([...tacticKeys, ...formulaKeys], (key) => editor.type(key));
  const dialog = openDialog(
    span ? "Edit the tactic" : "New tactic",
    [frame, keys, verdict],
    [{ label: "Put it in the file", run }],
  );
  dialog.addEventListener("close", () => (checker.stop(), editor.destroy()));
  editor.load({ doc: source });
  editor.focus();
}

/** The tactics in scope, each with its definition. */
export class TacticsView {
  readonly element = h("div", {});
  private shown = "";

  constructor(private readonly bench: Workbench) {}

  render(): void {
    const tactics = this.bench.analysis.rules.filter(({ keyword }) => keyword === "tactic");
    const shown = JSON.stringify(tactics);
    if (shown === this.shown) {
      return;
    }
    this.shown = shown;
    const own = tactics.filter(({ span }) => span);
    fill(
      this.element,
      h(
        "div",
        { class: "heading" },
        h("h3", {}, "In this file"),
        this.action("New tactic…", () => editTactic(this.bench, template)),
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
        this.action(span ? "Edit…" : "Edit a copy…", () => editTactic(bench, source, span)),
        span && this.action("Remove", () => bench.editor.apply(remove(bench.editor.text, span))),
      ),
    );
  }
}
