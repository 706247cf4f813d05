import type { Listed } from "../session/drafts";
import type { Workbench } from "../session/workbench";
import { button, type Child, fill, h, Shown } from "../shared/dom";
import { describe, discardDraft, discardEdits, openFile, saveAs } from "./files";
import { offerFormat } from "./format";
import { showHelp } from "./help";
import { newSpecification } from "./new_specification";
import { discardTactic, editTactic, unfinishedTactics } from "./tactic_editor";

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
  const undo = button("↶ Undo", () => editor.undo(), { "data-repeats": true });
  const redo = button("↷ Redo", () => editor.redo(), { "data-repeats": true });
  const discard = button("Discard…", () => file.unsaved && discardEdits(bench));
  const shown = new Shown();
  bench.watch(() => {
    const state = file.unsaved ? "unsaved" : file.onDisk ? "saved" : "new";
    if (shown.differs(file.path, state)) {
      fill(name, h("b", {}, file.path), h("span", { class: "quiet", role: "status" }, state));
    }
    document.title = `${file.unsaved ? "• " : ""}${file.path} – uriel`;
    // A button that became `disabled` would lose the focus.
    undo.ariaDisabled = String(!editor.canUndo);
    redo.ariaDisabled = String(!editor.canRedo);
    discard.ariaDisabled = String(!file.unsaved);
  });
  return h(
    "header",
    {},
    h("h1", {}, h("span", { "aria-hidden": "true" }, "⊑"), "uriel"),
    button("New…", () => newSpecification(bench)),
    button("Open…", () => bench.attempt(() => openFile(bench))),
    button("Save", () => bench.attempt(() => file.save())),
    button("Save as…", () => saveAs(bench)),
    discard,
    undo,
    redo,
    button("Format…", () => offerFormat(bench)),
    name,
    button("Light / dark", toggleTheme),
    button("Help", () => showHelp(bench)),
  );
}

function otherDraft(bench: Workbench, draft: Listed): Child {
  return h(
    "p",
    {},
    `There is another draft of ${describe(draft)}.`,
    button("Open it", () => bench.attempt(() => bench.file.open(draft.path, draft.slot)), {
      title: "What you see now is kept too",
    }),
    button("Discard it…", () => discardDraft(bench, draft)),
  );
}

function unfinishedTactic(bench: Workbench, subject: string): Child {
  return h(
    "p",
    {},
    `The tactic that you were writing (${subject}) is kept, but is not yet in the file.`,
    button("Continue", () => editTactic(bench, subject)),
    button("Discard it…", () => discardTactic(bench, subject)),
  );
}

/** What the user must hear of at once: a change on disk, a refusal, a solver that is missing. */
export function alerts(bench: Workbench): HTMLElement {
  const element = h("div", { class: "alerts", role: "alert" });
  const shown = new Shown();
  bench.watch(() => {
    const { file, complaint, fault, analysis } = bench;
    const { conflict, otherDrafts } = file;
    const tactics = unfinishedTactics(bench);
    const kept = JSON.stringify([otherDrafts.map(({ slot, time }) => [slot, time]), tactics]);
    if (
      !shown.differs(file.path, conflict?.stamp, complaint, fault, analysis.notices.join(), kept)
    ) {
      return;
    }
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
      otherDrafts.map((draft) => otherDraft(bench, draft)),
      tactics.map((subject) => unfinishedTactic(bench, subject)),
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
