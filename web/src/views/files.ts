import type { Listed } from "../session/drafts";
import { call } from "../session/server";
import type { Workbench } from "../session/workbench";
import { button, type Child, fill, h } from "../shared/dom";
import { agrees, field, openDialog, textInput } from "./dialog";
import { moveByArrows } from "./keyboard";

export function describe({ path, time }: Listed): string {
  const style = { dateStyle: "medium", timeStyle: "medium" } as const;
  return time ? `${path}, edited ${new Date(time).toLocaleString(undefined, style)}` : path;
}

const question = (path: string) => `Discard the unsaved edits of ${path}?`;

export async function discardDraft(bench: Workbench, draft: Listed): Promise<void> {
  const mostShown = 20_000;
  const text = h("pre", { class: "files" }, draft.editor.doc.slice(0, mostShown));
  if (await agrees(question(draft.path), text, "Discard")) {
    bench.file.discard(draft);
  }
}

export async function discardEdits({ file }: Workbench): Promise<void> {
  const comfort = h("p", {}, "Undo brings them back while this tab is open.");
  if (await agrees(question(file.path), comfort, "Discard")) {
    file.revert();
  }
}

export async function openExample(bench: Workbench, name: string, text: string): Promise<void> {
  await bench.file.create(name, text, { isExample: true });
  bench.choose("");
}

export async function openFile(bench: Workbench): Promise<void> {
  const { file } = bench;
  const { root, files, examples } = await call("folder", {});
  const search = textInput({
    type: "search",
    placeholder: "Find",
    "aria-label": "Find",
    oninput: () => draw(),
  });
  const list = h("div", { class: "files", onkeydown: moveByArrows });
  const isFound = (path: string) => path.toLowerCase().includes(search.value.toLowerCase());
  const entry = (label: string, open: () => Promise<void>) =>
    button(label, () => (dialog.close(), bench.attempt(open)));
  const open = (path: string, slot?: string) => file.open(path, slot).then(() => bench.choose(""));
  const copy = async (name: string) =>
    openExample(bench, name.replace(/^.*\/|\.angel$/g, ""), (await call("example", { name })).text);
  const draftEntry = (draft: Listed) =>
    h(
      "div",
      { class: "draft" },
      entry(describe(draft), () => open(draft.path, draft.slot)),
      button("Discard…", () => discardDraft(bench, draft).then(() => (draw(), search.focus())), {
        "aria-label": `Discard the draft of ${draft.path}`,
      }),
    );
  const group = (title: string, entries: Child[]) =>
    entries.length > 0 && [h("h3", {}, title), entries];
  const draw = () =>
    fill(
      list,
      group(
        "Unsaved work",
        file.drafts
          .list()
          .filter(({ path }) => isFound(path))
          .map(draftEntry),
      ),
      group(
        `In ${root}`,
        files.filter(isFound).map((path) => entry(path, () => open(path))),
      ),
      group(
        "Examples, which open as a copy",
        examples.filter(isFound).map((name) => entry(name, () => copy(name))),
      ),
    );
  file.keepDraft();
  draw();
  const dialog = openDialog("Open", [search, list]);
  search.addEventListener(
    "keydown",
    ({ key }) => key === "Enter" && list.querySelector("button")?.click(),
  );
}

export function saveAs(bench: Workbench): void {
  const { file, notes } = bench;
  const name = textInput({ required: true, value: file.path });
  const run = async () => {
    const old = file.path;
    const path = name.value
      .trim()
      .replace(/^(\.\/+)+/, "")
      .replace(/(\.angel)?$/, ".angel");
    const comfort = h("p", {}, "That draft stays, and Open lists it under Unsaved work.");
    const isTaken = path !== old && file.drafts.list(path).length > 0;
    if (isTaken && !(await agrees(`There is a draft of ${path}`, comfort, "Save all the same"))) {
      throw new Error(`There is a draft of ${path}. Choose another name.`);
    }
    await file.saveAs(path, () => notes.moveFrom(old));
    bench.recheck(); // its imports are now looked for from another place
  };
  openDialog("Save as", field("File", name), [{ label: "Save", run }]);
}
