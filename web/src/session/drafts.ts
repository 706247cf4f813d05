import type { Stored } from "./protocol";
import { keysIn, read, write } from "./storage";

/** Unsaved work on one file: the editor's state, and the version on disk that it started from. */
export interface Draft {
  editor: { doc: string };
  base: Stored;
  /** Release 0.1 kept neither of these. */
  time?: number;
  slot?: string;
}

export interface Listed extends Draft {
  path: string;
  slot: string;
}

const isUnsaved = ({ editor, base }: Draft) => editor.doc !== base.text;

function draftIn(storage: Storage, key: string): Draft | undefined {
  const kept = read<Partial<Draft>>(storage, key);
  const isWhole = typeof kept?.editor?.doc === "string" && typeof kept.base?.text === "string";
  return isWhole ? (kept as Draft) : undefined;
}

/**
 * Keeps drafts in the browser: for this tab, and in slots that outlast it. A file may have several
 * slots, since a tab changes a slot only while that still holds the text that the tab last saw
 * there. So no tab destroys work that it has not shown.
 */
export class Drafts {
  private readonly prefix: string;
  private own: { slot: string; doc: string } | undefined;

  constructor(folder: string) {
    this.prefix = `uriel draft ${JSON.stringify(folder)} `;
  }

  /** By path, and the latest first. */
  list(path?: string): Listed[] {
    const pathOf = (slot: string) => slot.slice(this.prefix.length).split("\0")[0]!;
    return keysIn(localStorage, this.prefix)
      .filter((slot) => path === undefined || pathOf(slot) === path)
      .flatMap((slot) => {
        const draft = draftIn(localStorage, slot);
        return draft ? [{ ...draft, slot, path: pathOf(slot) }] : [];
      })
      .sort((a, b) => a.path.localeCompare(b.path) || (b.time ?? 0) - (a.time ?? 0));
  }

  isOwn({ slot, editor }: Listed): boolean {
    return slot === this.own?.slot && editor.doc === this.own.doc;
  }

  others(path: string): Listed[] {
    return this.list(path).filter((draft) => !this.isOwn(draft));
  }

  /** The draft to open the file with, which is from now on this tab's own. */
  take(path: string, onDisk: Stored, slot?: string): Draft | undefined {
    const listed = this.list(path);
    const here = draftIn(sessionStorage, this.prefix + path);
    const isLater = ({ base }: Draft) => !here || (!isUnsaved(here) && base.stamp === onDisk.stamp);
    const draft = listed.find((each) => each.slot === slot) ?? listed.find(isLater) ?? here;
    this.own = draft && { slot: draft.slot ?? this.prefix + path, doc: draft.editor.doc };
    return draft;
  }

  /** Leaves this tab's slot as it is, for good. */
  letGo(): void {
    this.own = undefined;
  }

  /** False when the browser has no room. */
  keep(path: string, draft: Draft): boolean {
    if (!isUnsaved(draft)) {
      this.forget(path);
      return write(sessionStorage, this.prefix + path, draft);
    }
    const { doc } = draft.editor;
    const listed = this.list(path);
    const held =
      listed.find((each) => this.isOwn(each)) ?? listed.find((each) => each.editor.doc === doc);
    const first = this.prefix + path;
    const slot = held?.slot ?? (listed.length === 0 ? first : `${first}\0${crypto.randomUUID()}`);
    const kept = { ...draft, slot, time: held?.editor.doc === doc ? held.time : Date.now() };
    const isKeptHere = write(sessionStorage, first, kept);
    if (!write(localStorage, slot, kept)) {
      return false;
    }
    this.own = { slot, doc };
    return isKeptHere;
  }

  /** This tab's own draft, and no other. */
  forget(path: string): void {
    const held = this.list(path).find((each) => this.isOwn(each));
    if (held) {
      localStorage.removeItem(held.slot);
    }
    sessionStorage.removeItem(this.prefix + path);
    this.letGo();
  }

  discard({ path, slot, editor }: Listed): void {
    for (const [storage, key] of [
      [localStorage, slot],
      [sessionStorage, this.prefix + path],
    ] as const) {
      if (draftIn(storage, key)?.editor.doc === editor.doc) {
        storage.removeItem(key);
      }
    }
  }
}
