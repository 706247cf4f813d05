import { h } from "../shared/dom";
import type { Status } from "../shared/results";
import { openDialog } from "./dialog";
import { badge } from "./status";

const keys = {
  "/": "Find a law or tactic. Enter picks the first, and Enter again adds the step.",
  Escape: "Leave the step's form, or a dialog",
  "Ctrl+Z, Ctrl+Shift+Z": "Undo, redo",
  "Ctrl+S, Ctrl+O": "Save, open",
  "Alt+1 … Alt+4": "Obligations, Graph, Code, Tactics",
  "Alt+0": "The source",
  "Ctrl+Space, F8": "In the source: complete a law's name, go to the next finding",
};

const statuses: [Status, string][] = [
  ["verified", "All that it owes is proved"],
  ["incomplete", "Proved so far, but not yet code"],
  ["unproved", "Neither proved nor refuted"],
  ["refuted", "False, with a confirmed counterexample"],
  ["failed", "The tactic does not apply; the steps after it are skipped"],
];

const tactics = {
  "law n(args), tactic n(args)": "Apply a law, or a named tactic",
  "skip, fail, abort": "Do nothing; have no outcome; give up",
  "t; u": "t, then u",
  "t | u": "The outcomes of t, then those of u",
  "!t": "Only the first outcome of t",
  "succs t, fails t": "Test t, and change nothing",
  "proved t": "The outcomes of t whose obligations are proved",
  "t |;| u": "t on the first part of a sequence, u on the last",
  "|if| t |[]| u |fi|, |do| t |od|": "One tactic for each branch",
  "|var| t |]|, |con| t |]|": "t inside a block",
  "applies to PATTERN do t": "Name the parts of the program for t",
  "mu X @ t": "Recursion",
};

export function showHelp(): void {
  const table = (rows: [Node, string][]) =>
    h(
      "dl",
      {},
      rows.map(([term, text]) => [h("dt", {}, term), h("dd", {}, text)]),
    );
  openDialog("Help", [
    h("h3", { tabindex: -1, autofocus: true }, "Keys"),
    table(Object.entries(keys).map(([key, text]) => [h("kbd", {}, key), text])),
    h("h3", {}, "Statuses"),
    table(statuses.map(([status, text]) => [badge(status), text])),
    h("h3", {}, "ArcAngel"),
    table(Object.entries(tactics).map(([form, text]) => [h("code", {}, form), text])),
  ]);
}
