import { Editor } from "../editor/editor";
import { diagnosticsOf, marksOf } from "../editor/findings";
import { Analysis, Checker, typingPause } from "./analysis";
import { difference } from "./edits";
import { OpenFile } from "./file";
import { Notes } from "./notes";
import type { CheckRequest, Entry, Source } from "./protocol";
import { call, messageOf } from "./server";

const draftPause = 200;

/** The text, what is known of it, and which item is shown. Views read it and edit the text. */
export class Workbench {
  readonly editor: Editor;
  readonly file: OpenFile;
  readonly notes: Notes;
  /** The one that the views show, which their buttons' spans belong to. */
  analysis = new Analysis();
  /** A new one whenever the text, its path or an import changes: all else known is then stale. */
  version: CheckRequest | undefined;
  /** Why the user's last request was not carried out. */
  complaint = "";
  private chosen = "";
  private pressed = false;
  private renderIsDue = false;
  private draftTimer: ReturnType<typeof setTimeout> | undefined;
  private importsOnDisk = "";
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
    this.notes = new Notes(folder, () => this.file.path);
    addEventListener("pointerdown", () => this.holdStill());
    addEventListener("storage", () => this.render());
  }

  get fault(): string {
    return this.checker.fault;
  }

  /** Whether the analysis, and so each span in it, is of the text as it now stands. */
  get fresh(): boolean {
    return this.analysis.request === this.version;
  }

  get source(): Source {
    return { path: this.file.path, text: this.editor.text };
  }

  /** The key of the item shown. One that a half-typed edit has hidden stays chosen. */
  get item(): string {
    const { items, problems } = this.analysis;
    const stays =
      items.some(({ key }) => key === this.chosen) || (this.chosen && problems.length > 0);
    const developments = items.filter(({ kind }) =>
      /^(development|procedure|solution)$/.test(kind),
    );
    return stays ? this.chosen : ((developments[0] ?? items[0])?.key ?? "");
  }

  get entry(): Entry | undefined {
    return this.analysis.entry(this.item);
  }

  choose(key: string): void {
    this.chosen = key;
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
    this.version = { ...this.source, first: this.chosen || this.item, only: false };
    this.checker.check(this.version, pause);
    // CodeMirror takes no new transaction while it tells of one.
    queueMicrotask(() => this.render());
  }

  /** Puts in the text that the server made of that version, unless there is a later one. */
  rewrite(version: CheckRequest | undefined, text: string): void {
    if (version?.text !== this.editor.text) {
      throw new Error("The text changed meanwhile, so it is left as it is. Try again.");
    }
    if (text !== this.editor.text) {
      this.editor.apply(difference(this.editor.text, text));
    }
  }

  /** Checks the text again if a file that it imports has been saved, made or removed. */
  async lookAtImports(): Promise<void> {
    const { request, imports } = this.checker.analysis;
    const paths = Object.keys(imports);
    if (request !== this.version || paths.length === 0) {
      return;
    }
    const now = await call("stamps", { paths });
    // A name that is not UTF-8 never matches, and must not be checked for ever.
    const isNews = JSON.stringify(now) !== this.importsOnDisk;
    this.importsOnDisk = JSON.stringify(now);
    if (isNews && paths.some((path) => now[path] !== imports[path])) {
      this.recheck();
    }
  }

  render(): void {
    this.renderIsDue = this.pressed;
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
      setTimeout(() => this.renderIsDue && this.render()); // after the click
    };
    const timer = setTimeout(release, longestPress);
    addEventListener("pointerup", release, { once: true });
    this.pressed = true;
  }

  private edited(typed: boolean): void {
    this.recheck(typed ? typingPause : 0);
    this.draftTimer ??= setTimeout(() => {
      this.draftTimer = undefined;
      this.file.keepDraft();
    }, draftPause);
  }

  private analysed(): void {
    const { analysis } = this.checker;
    if (analysis.request === this.version) {
      this.editor.annotate(diagnosticsOf(analysis), marksOf(analysis));
    }
    this.render();
    if (this.fresh && (this.entry?.derivation || this.entry?.inputs)) {
      this.chosen = this.item; // so that a typo does not bring up another item
    }
  }

  private followCursor(offset: number): void {
    const holding = this.analysis.items.filter(
      ({ span }) => span.from <= offset && offset <= span.to,
    );
    const around = holding[0]?.kind === "module" ? holding.at(-1) : holding[0]; // a part of it
    if (around && around.key !== this.chosen) {
      this.chosen = around.key;
      queueMicrotask(() => this.render());
    }
  }
}
