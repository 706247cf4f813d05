import type { Workbench } from "../session/workbench";
import { type Child, h } from "../shared/dom";
import { math } from "../shared/notation";
import type { Status } from "../shared/results";
import { openDialog } from "./dialog";
import { openExample } from "./files";
import { lessonSteps, lessonText, specification } from "./lesson";
import { badge } from "./status";

const keys = {
  "/": "Find a law or tactic. Enter picks the first, and Enter again adds the step.",
  Escape: "Leave the step's form, or a dialog. What you typed is kept.",
  "Ctrl+Z, Ctrl+Shift+Z": "Undo, redo",
  "Ctrl+S, Ctrl+O": "Save, open",
  "Alt+1 … Alt+5": "Obligations, Graph, Code, Tactics, Preview",
  "Alt+Shift+F": "Format the text",
  "Alt+0": "The source",
  "Ctrl+Space, F8": "In the source: complete a law's name, go to the next finding",
};

const notation = {
  "w : [pre, post]":
    "A specification: from a state where pre holds, reach post, changing only the variables w. Without pre, it is true.",
  x0: "In a postcondition, the value that x had at the start",
  "P & Q, P or Q, not P": "And, or, not",
  "P => Q, P <=> Q": "Implies; if and only if",
  "a /= b, 0 <= i < n": "Comparisons, which chain",
  "a div b, a mod b, a ^ b": "Whole quotient, remainder, power",
  "forall i : Z | R @ P": "P holds for each i in the range R; likewise exists",
  "sum{i : Z | R @ E}": "The sum of E over the range; likewise product, max and min",
  "x : Z; n : N; p : Bool": "An integer, a natural number, a truth value",
  "a : array[n] of Z": "Has the elements a[0] to a[n - 1]",
  "x, y := y, x": "Assigns both at once",
  "if G -> p [] H -> q fi": "Runs a branch whose guard holds",
  "do G -> p od": "Repeats p while G holds",
  "[[ var x : Z @ p ]]": "A local variable",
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

const code = (text: string) => h("code", {}, text);

function lesson(): Child {
  const steps = lessonSteps.map(({ word, law, values, why }) =>
    h(
      "li",
      {},
      ["Search for ", h("kbd", {}, word), ", and pick ", h("b", {}, law), ". Type "],
      values.map(([name, text], i) => [
        i > 0 && " and ",
        code(text),
        values.length > 1 && ` for ${name}`,
      ]),
      ", and press Add step. ",
      h("span", { class: "quiet" }, why),
    ),
  );
  return h(
    "div",
    { class: "lesson" },
    h(
      "p",
      {},
      "You begin with what a program must do, and refine (⊑) it to code by laws. Each law owes some obligations, which uriel proves, or refutes with a counterexample. This asks for the quotient q and the remainder r of a by b:",
    ),
    h("p", {}, math(specification)),
    h(
      "p",
      {},
      "Each step works on the open specification that is highlighted; a click chooses another.",
    ),
    h("ol", {}, steps),
    h(
      "p",
      {},
      "Then run it under Code. Under Obligations, any step can be edited, replaced or removed.",
    ),
  );
}

export function showHelp(bench: Workbench): void {
  const table = (rows: [Child, Child][]) =>
    h(
      "dl",
      {},
      rows.map(([term, text]) => [h("dt", {}, term), h("dd", {}, text)]),
    );
  const spellings = Object.entries(notation).map(([form, text]): [Child, Child] => [
    [code(form), h("br"), math(form)],
    text,
  ]);
  const tryIt = {
    label: "Try the first derivation",
    run: () => openExample(bench, "division", lessonText),
  };
  openDialog(
    "Help",
    [
      h("h3", { tabindex: -1, autofocus: true }, "A first derivation"),
      lesson(),
      h("h3", {}, "Notation: what you type, and how it is shown"),
      table(spellings),
      h("h3", {}, "Statuses"),
      table(statuses.map(([status, text]) => [badge(status), text])),
      h("h3", {}, "Keys"),
      table(Object.entries(keys).map(([key, text]) => [h("kbd", {}, key), text])),
      h("h3", {}, "Tactics"),
      table(Object.entries(tactics).map(([form, text]) => [code(form), text])),
    ],
    [tryIt],
    "Close",
  );
}
