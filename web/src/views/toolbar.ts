import type { Workbench } from "../session/workbench";
import { button, fill, h } from "../shared/dom";
import { newSpecification, openFile, saveAs } from "./files";
import { showHelp } from "./help";

const themeKey = "uriel theme";

function toggleTheme(): void {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
  localStorage.setItem(themeKey, root.dataset.theme);
}

export function toolbar(bench: Workbench): HTMLElement {
  const { file, editor } = bench;
  const theme = localStorage.getItem(themeKey);
  if (theme) {
    document.documentElement.dataset.theme = theme;
  }
  const name = h("span", { class: "file" });
  const undo = button("↶ Undo", () => editor.undo());
  const redo = button("↷ Redo", () => editor.redo());
  bench.watch(() => {
    const state = file.unsaved ? "unsaved" : file.onDisk ? "saved" : "new";
    fill(name, h("b", {}, file.path), h("span", { class: "quiet", role: "status" }, state));
    document.title = `${file.unsaved ? "• " : ""}${file.path} – uriel`;
    undo.disabled = !editor.canUndo;
    redo.disabled = !editor.canRedo;
  });
  return h(
    "header",
    {},
    h("h1", {}, h("span", { "aria-hidden": "true" }, "⊑"), "uriel"),
    button("New…", () => newSpecification(bench)),
    button("Open…", () => bench.attempt(() => openFile(bench))),
    button("Save", () => bench.attempt(() => file.save())),
    button("Save as…", () => saveAs(bench)),
    undo,
    redo,
    name,
    button("Light / dark", toggleTheme),
    button("Help", showHelp),
  );
}

/** What the user must hear of at once: a change on disk, a refusal, a solver that is missing. */
export function alerts(bench: Workbench): HTMLElement {
  const element = h("div", { class: "alerts", role: "alert" });
  let shown = "";
  bench.watch(() => {
    const { file, complaint, fault, analysis } = bench;
    const { conflict } = file;
    const state = JSON.stringify([conflict?.stamp, complaint, fault, analysis.notices]);
    if (state === shown) {
      return;
    }
    shown = state;
    fill(
      element,
      conflict &&
        h(
          "p",
          {},
          `${file.path} has changed on disk, and you have unsaved edits.`,
          button("Load the file", () => file.takeFromDisk(conflict), {
            title: "Undo brings your text back",
          }),
          button("Overwrite it", () => bench.attempt(() => file.overwrite(conflict))),
        ),
      complaint &&
        h(
          "p",
          {},
          complaint,
          button("Dismiss", () => bench.attempt(async () => {})),
        ),
      fault &&
        h(
          "p",
          {},
          `Not checked: ${fault}`,
          button("Try again", () => bench.recheck()),
        ),
      analysis.notices.map((notice) => h("p", {}, notice)),
    );
  });
  return element;
}
