import { Editor } from "../editor/editor";
import { diagnosticsOf, marksOf } from "../editor/findings";
import { Analysis, Checker, typingPause } from "./analysis";
import { OpenFile } from "./file";
import type { Entry, Source } from "./protocol";
import { messageOf } from "./server";

/** The text, what is known of it, and which item is shown. Views read it and edit the text. */
export class Workbench {
  readonly editor: Editor;
  readonly file: OpenFile;
  /** The one that the views show, which their buttons' spans belong to. */
  analysis = new Analysis("");
  /** Why the user's last request was not carried out. */
  complaint = "";
  private chosen = "";
  private pressed = false;
  private readonly checker = new Checker(() => this.analysed());
  private readonly views: (() => void)[] = [];

  constructor(folder: string, editorParent: HTMLElement) {
    this.editor = new Editor(editorParent, {
      label: "Source",
      placeholder: "Write .angel text here, or begin with New or Open.",
      rules: () => this.analysis.rules,
      edited: (typed) => this.edited(typed),
      moved: (offset) => this.followCursor(offset),
    });
    this.file = new OpenFile(folder, this.editor, () => this.render());
    addEventListener("pointerdown", () => this.holdStill());
  }

  get fault(): string {
    return this.checker.fault;
  }

  /** Whether the analysis, and so each span in it, is of the text as it now stands. */
  get fresh(): boolean {
    return this.analysis.text === this.editor.text;
  }

  get source(): Source {
    return { path: this.file.path, text: this.editor.text };
  }

  /** The item shown. One that a half-typed edit has hidden stays chosen. */
  get item(): string {
    const { items, problems } = this.analysis;
    const stays =
      items.some(({ name }) => name === this.chosen) || (this.chosen && problems.length > 0);
    const developments = items.filter(({ kind }) => kind === "development");
    return stays ? this.chosen : ((developments[0] ?? items[0])?.name ?? "");
  }

  get entry(): Entry | undefined {
    return this.analysis.entry(this.item);
  }

  choose(name: string): void {
    this.chosen = name;
    this.render();
  }

  watch(view: () => void): void {
    this.views.push(view);
  }

  /** Shows the reason, should the action fail. */
  async attempt(action: () => Promise<unknown>): Promise<void> {
    this.complaint = await action().then(() => "", messageOf);
    this.render();
  }

  recheck(pause = 0): void {
    this.checker.check({ ...this.source, first: this.chosen || this.item, only: false }, pause);
  }

  private render(): void {
    if (this.pressed) {
      return;
    }
    this.analysis = this.checker.analysis;
    this.views.forEach((view) => view());
  }

  /** A button that is redrawn between the press and the release would lose its click. */
  private holdStill(): void {
    const longestPress = 1000;
    const release = () => {
      clearTimeout(timer);
      this.pressed = false;
      setTimeout(() => this.render()); // after the click
    };
    const timer = setTimeout(release, longestPress);
    addEventListener("pointerup", release, { once: true });
    this.pressed = true;
  }

  private edited(typed: boolean): void {
    this.recheck(typed ? typingPause : 0);
    // CodeMirror takes no new transaction while it tells of one.
    queueMicrotask(() => this.render());
  }

  private analysed(): void {
    const { analysis } = this.checker;
    if (analysis.text === this.editor.text) {
      this.editor.annotate(diagnosticsOf(analysis), marksOf(analysis));
      this.file.keepDraft();
    }
    this.render();
  }

  private followCursor(offset: number): void {
    const around = this.analysis.items.find(({ span }) => span.from <= offset && offset <= span.to);
    if (around && around.name !== this.chosen) {
      this.chosen = around.name;
      queueMicrotask(() => this.render());
    }
  }
}
