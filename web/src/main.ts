import { scratch } from "./session/file";
import { call, messageOf } from "./session/server";
import { Workbench } from "./session/workbench";
import { h } from "./shared/dom";
import { openFile } from "./views/files";
import { format } from "./views/format";
import { Inspector } from "./views/inspector";
import { formulaKeys, keyboard } from "./views/keyboard";
import { itemList, problemList } from "./views/outline";
import { ProgramView } from "./views/program";
import { alerts, toolbar } from "./views/toolbar";

const diskWatchPeriod = 1500;

function bindKeys(bench: Workbench, program: ProgramView, inspector: Inspector): void {
  const anywhere: Record<string, () => void> = {
    "Mod+s": () => bench.attempt(() => bench.file.save()),
    "Mod+o": () => bench.attempt(() => openFile(bench)),
    "Alt+F": () => bench.attempt(() => format(bench, "as written")),
    "Alt+0": () => bench.editor.focus(),
    ...Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`Alt+${n}`, () => inspector.select(n - 1)])),
  };
  const outsideText: Record<string, () => void> = {
    "/": () => program.focus(),
    "Mod+z": () => bench.editor.undo(),
    "Mod+Z": () => bench.editor.redo(),
    "Mod+y": () => bench.editor.redo(),
  };
  document.addEventListener("keydown", (event) => {
    // On a Mac, Alt makes another character of a digit or a letter.
    const typed = event.altKey ? event.code.replace(/Digit|Key/, "") : event.key;
    const letter = event.shiftKey ? typed.toUpperCase() : typed.toLowerCase();
    const key = `${event.ctrlKey || event.metaKey ? "Mod+" : ""}${event.altKey ? "Alt+" : ""}${letter}`;
    // After a step the focus rests in the empty search box, where Undo should still take it back.
    const typing = (event.target as Element).closest(
      ".cm-editor, textarea, input:not([type=search]:placeholder-shown)",
    );
    const action = anywhere[key] ?? (typing ? undefined : outsideText[key]);
    if (action && !document.querySelector("dialog[open]")) {
      event.preventDefault();
      action();
    }
  });
}

/** The second click of a double click would land on whatever the first had put there. */
function ignoreSecondClicks(): void {
  const ignore = (event: MouseEvent) => {
    if (event.detail > 1 && (event.target as Element).closest("button:not([data-repeats])")) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
  addEventListener("click", ignore, true);
}

function keepSafe(bench: Workbench): void {
  const { file, notes } = bench;
  // A server that has gone away is reported by the next check or save.
  const lookAtDisk = () =>
    document.hidden || Promise.allSettled([file.lookAtDisk(), bench.lookAtImports()]);
  addEventListener("beforeunload", (event) => {
    if (!file.keepDraft() || !notes.areKept) {
      event.preventDefault();
    }
  });
  document.addEventListener("visibilitychange", () => (file.keepDraft(), lookAtDisk()));
  addEventListener("focus", lookAtDisk);
  setInterval(lookAtDisk, diskWatchPeriod);
}

async function start(): Promise<void> {
  const folder = await call("folder", {});
  const text = h("div", { class: "text" });
  const bench = new Workbench(folder.root, text);
  const program = new ProgramView(bench);
  const inspector = new Inspector(bench, program);
  const keys = keyboard(formulaKeys, (key) => bench.editor.type(key));
  const main = h(
    "main",
    {},
    h("section", { class: "source", "aria-label": "Text" }, keys, text, problemList(bench)),
    h(
      "section",
      { class: "work", "aria-label": "Refinement" },
      itemList(bench),
      program.standing.element,
      program.next,
    ),
    inspector.element,
  );
  document.body.replaceChildren(toolbar(bench), alerts(bench), main);
  bench.watch(() => main.setAttribute("aria-busy", String(!bench.fresh)));
  bindKeys(bench, program, inspector);
  ignoreSecondClicks();
  const wanted = new URLSearchParams(location.search).get("file") || folder.start || scratch;
  await bench.attempt(() =>
    bench.file.open(wanted).catch(async (fault) => {
      await bench.file.create("untitled", "");
      throw fault;
    }),
  );
  keepSafe(bench);
}

start().catch((fault) =>
  document.body.replaceChildren(h("p", { class: "complaint" }, messageOf(fault))),
);
