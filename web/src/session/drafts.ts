import type { Stored } from "./protocol";

/** Unsaved work on one file: the editor's state, and the version on disk that it started from. */
export interface Draft {
  editor: { doc: string };
  base: Stored;
}

/** Keeps drafts in the browser: for this tab, so that two tabs never mix, and for later visits. */
export class Drafts {
  private readonly prefix: string;

  constructor(folder: string) {
    this.prefix = `uriel draft ${JSON.stringify(folder)} `;
  }

  find(path: string): Draft | undefined {
    const kept =
      sessionStorage.getItem(this.prefix + path) ?? localStorage.getItem(this.prefix + path);
    return kept ? JSON.parse(kept) : undefined;
  }

  /** False when the browser has no room. */
  keep(path: string, draft: Draft): boolean {
    try {
      const json = JSON.stringify(draft);
      sessionStorage.setItem(this.prefix + path, json);
      if (draft.editor.doc !== draft.base.text) {
        localStorage.setItem(this.prefix + path, json);
      }
      return true;
    } catch {
      return false;
    }
  }

  forget(path: string): void {
    sessionStorage.removeItem(this.prefix + path);
    localStorage.removeItem(this.prefix + path);
  }

  unsaved(): string[] {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
    return keys.map((key) => key.slice(this.prefix.length)).sort();
  }
}
