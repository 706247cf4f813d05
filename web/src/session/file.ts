import type { Editor } from "../editor/editor";
import { Drafts, type Listed } from "./drafts";
import { difference } from "./edits";
import type { Stored } from "./protocol";
import { call, Refused } from "./server";

export const scratch = "untitled.angel";
const missing: Stored = { text: "", stamp: "" };

/** Ties the editor's text to a file in the folder. Nothing here ever discards an edit. */
export class OpenFile {
  path = "";
  /** What is on disk, when that is not the version that the unsaved edits started from. */
  conflict: Stored | undefined;
  readonly drafts: Drafts;
  private base = missing;
  private saving = false;

  constructor(
    folder: string,
    private readonly editor: Editor,
    private readonly changed: () => void,
  ) {
    this.drafts = new Drafts(folder);
  }

  get unsaved(): boolean {
    return this.editor.text !== this.base.text;
  }

  get onDisk(): boolean {
    return this.base.stamp !== "";
  }

  /** Whether this is the blank page that the workbench starts with when given no file. */
  get nameless(): boolean {
    return this.path === scratch && !this.onDisk && !this.unsaved;
  }

  /** Other unsaved work on this file, such as another tab's. */
  get otherDrafts(): Listed[] {
    return this.drafts.others(this.path).filter(({ editor }) => editor.doc !== this.editor.text);
  }

  /** With its draft: the one in that slot, if a slot is named. */
  async open(path: string, slot?: string): Promise<void> {
    const stored = await call("open", { path });
    this.leave();
    const draft = this.drafts.take(path, stored, slot);
    this.become(path, draft?.base ?? stored);
    this.editor.load(draft?.editor ?? { doc: stored.text });
    this.reconcile(stored);
  }

  /** Starts a file that is not yet on disk, under a name that nothing has. An example is no unsaved work until it is edited. */
  async create(stem: string, text: string, { isExample = false } = {}): Promise<void> {
    const { files } = await call("folder", {});
    this.leave();
    const taken = new Set([...files, ...this.drafts.list().map(({ path }) => path)]);
    let path = `${stem}.angel`;
    for (let number = 2; taken.has(path); number++) {
      path = `${stem}_${number}.angel`;
    }
    this.drafts.letGo();
    this.become(path, isExample ? { ...missing, text } : missing);
    this.editor.load({ doc: text });
  }

  /** Of the open file too, whose edits Undo then brings back. */
  discard(draft: Listed): void {
    if (this.drafts.isOwn(draft)) {
      this.revert();
    } else {
      this.drafts.discard(draft);
    }
    this.changed();
  }

  revert(): void {
    this.takeFromDisk(this.conflict ?? this.base);
  }

  /** Throws `Refused`; a change on disk becomes `conflict` instead. */
  async save(): Promise<void> {
    try {
      await this.write(this.path, this.base.stamp);
    } catch (fault) {
      if (!(fault instanceof Refused && fault.status === 409)) {
        throw fault;
      }
      await this.lookAtDisk();
    }
  }

  /** `renamed` is called before any view hears of the new name. */
  saveAs(path: string, renamed: () => void): Promise<void> {
    return this.write(path, path === this.path ? this.base.stamp : missing.stamp, renamed);
  }

  async lookAtDisk(): Promise<void> {
    const { path, base } = this;
    const stored = await call("open", { path });
    if (path === this.path && base === this.base && !this.saving) {
      this.reconcile(stored);
    }
  }

  /** An edit like any other, so Undo brings the user's own text back. */
  takeFromDisk(stored: Stored): void {
    this.become(this.path, stored);
    this.editor.apply(difference(this.editor.text, stored.text));
    this.keepDraft();
    this.changed();
  }

  overwrite(stored: Stored): Promise<void> {
    this.base = stored;
    return this.save();
  }

  /** False when unsaved work could not be kept. */
  keepDraft(): boolean {
    if (this.path === "") {
      return true;
    }
    const keep = (editor: { doc: string }) =>
      this.drafts.keep(this.path, { editor, base: this.base });
    return keep(this.editor.snapshot()) || keep({ doc: this.editor.text }) || !this.unsaved;
  }

  private leave(): void {
    if (!this.keepDraft()) {
      throw new Error("The browser has no room to keep your edits. Save or discard them first.");
    }
  }

  private async write(path: string, expected: string, renamed = () => {}): Promise<void> {
    if (this.saving) {
      return;
    }
    const { text } = this.editor;
    const opened = this.path;
    this.saving = true;
    const { stamp } = await call("save", { path, text, stamp: expected }).finally(
      () => (this.saving = false),
    );
    if (opened === this.path) {
      this.drafts.forget(opened);
      this.become(path, { text, stamp });
      renamed();
      this.keepDraft();
      this.changed();
    }
  }

  private become(path: string, base: Stored): void {
    this.path = path;
    this.base = base;
    this.conflict = undefined;
    const address = new URL(location.href);
    address.searchParams.set("file", path);
    history.replaceState(null, "", address);
  }

  private reconcile(stored: Stored): void {
    if (stored.stamp === (this.conflict ?? this.base).stamp) {
      return;
    }
    if (stored.stamp === this.base.stamp || stored.stamp === missing.stamp) {
      this.become(this.path, stored); // of a deleted file, the editor's text is now the only copy
    } else if (!this.unsaved || stored.text === this.editor.text) {
      this.takeFromDisk(stored);
    } else {
      this.conflict = stored;
    }
    this.changed();
  }
}
