import { Editor } from "../editor/editor";
import { type Analysis, Checker } from "../session/analysis";
import { appendItem, applied, insertItem } from "../session/edits";
import type { CheckRequest, Edit, Problem, Rule } from "../session/protocol";
import type { Workbench } from "../session/workbench";
import { h } from "../shared/dom";
import { agrees, openDialog } from "./dialog";
import { formulaKeys, keyboard, tacticKeys } from "./keyboard";

const template = `Tactic initialise(invariant, start)
  applies to w : [pre, post] do
    law seqComp(invariant);
    (law assign(start) |;| skip)
end`;

/** A subject says, in words, what is being written. Its text is kept until it is in the file. */
export const newTactic = "a new one";
export const subjectOf = ({ name, span }: Rule) => (span ? name : `a copy of ${name}`);
const notePrefix = "tactic ";
let beingWritten: string | undefined;

export function unfinishedTactics({ notes }: Workbench): string[] {
  return notes
    .keys()
    .flatMap((key) => (key.startsWith(notePrefix) ? key.slice(notePrefix.length) : []))
    .filter((subject) => subject !== beingWritten);
}

export async function discardTactic(bench: Workbench, subject: string): Promise<void> {
  const text = bench.notes.get<string>(notePrefix + subject);
  if (await agrees("Discard this tactic?", h("pre", {}, text), "Discard")) {
    bench.notes.set(notePrefix + subject, undefined);
    bench.render();
  }
}

const ruleOf = (bench: Workbench, subject: string) =>
  bench.analysis.rules.find((rule) => rule.keyword === "tactic" && subjectOf(rule) === subject);

/** In place of the tactic that is edited; a new one goes above the item that is shown. */
function editFor(bench: Workbench, subject: string, tactic: string): Edit {
  const { text } = bench.editor;
  const span = ruleOf(bench, subject)?.span;
  const above = bench.entry?.span.from;
  if (span) {
    return { ...span, insert: tactic };
  }
  return above === undefined ? appendItem(text, tactic) : insertItem(text, above, tactic);
}

/** What is wrong with the tactic, or has gone wrong elsewhere through it, at places in the tactic. */
function faultsOf(tactic: string, edit: Edit, before: Analysis, after: Analysis): Problem[] {
  const start = edit.from + edit.insert.indexOf(tactic);
  const isInside = (offset: number) => start <= offset && offset <= start + tactic.length;
  const within = (offset: number) => Math.max(0, Math.min(offset - start, tactic.length));
  const known = new Set(before.problems.map(({ message }) => message));
  const faults = after.problems
    .filter(({ from, message }) => isInside(from) || !known.has(message))
    .map(({ from, to, message }) => ({ from: within(from), to: within(to), message }));
  const definesOne = after.rules.some(
    ({ span }) => span && isInside(span.from) && isInside(span.to),
  );
  return definesOne || (faults.length > 0 && tactic.trim())
    ? faults
    : [{ from: 0, to: 0, message: noTactic }];
}

const noTactic = "There is no tactic here. One is written: Tactic name(parameters) … end";

/** Edits one tactic, checked in its place in the file. */
export function editTactic(bench: Workbench, subject: string): void {
  const note = notePrefix + subject;
  const original = ruleOf(bench, subject)?.source ?? template;
  const verdict = h("p", { role: "status" });
  let trial: { request: CheckRequest; edit: Edit } | undefined;
  const checker = new Checker(() => {
    if (checker.fault || checker.analysis.request !== trial?.request) {
      verdict.textContent = checker.fault;
      return;
    }
    const faults = faultsOf(editor.text, trial!.edit, bench.analysis, checker.analysis);
    editor.annotate(
      faults.map((fault) => ({ ...fault, severity: "error" })),
      [],
    );
    verdict.className = faults[0] ? "complaint" : "quiet";
    verdict.textContent = faults[0]?.message ?? "✓ The tactic is well formed.";
  });
  const edited = () => {
    const { text } = editor;
    bench.notes.set(note, text === original || text.trim() === "" ? undefined : text);
    const edit = editFor(bench, subject, text);
    const request = {
      ...bench.source,
      text: applied(bench.editor.text, edit),
      first: "",
      only: true,
    };
    trial = { request, edit };
    verdict.className = "quiet";
    verdict.textContent = "Checking…";
    checker.check(request);
  };
  const frame = h("div", { class: "tactic-editor" });
  const editor: Editor = new Editor(frame, {
    label: "Tactic",
    rules: () => bench.analysis.rules,
    edited,
  });
  const run = () => {
    if (editor.text.trim() === "" || verdict.textContent === noTactic) {
      throw new Error("There is nothing to put in the file.");
    }
    if (!bench.fresh) {
      throw new Error("The file has just changed, and is not yet checked. Try again.");
    }
    bench.editor.apply(editFor(bench, subject, editor.text));
    bench.notes.set(note, undefined);
  };
  const keys = keyboard([...tacticKeys, ...formulaKeys], (key) => editor.type(key));
  const dialog = openDialog(
    ruleOf(bench, subject)?.span ? "Edit the tactic" : "New tactic",
    [frame, keys, verdict],
    [{ label: "Put it in the file", run }],
    "Close, and keep it",
  );
  dialog.addEventListener("close", () => {
    checker.stop();
    editor.destroy();
    beingWritten = undefined;
    bench.render();
  });
  beingWritten = subject;
  editor.load({ doc: bench.notes.get<string>(note) ?? original });
  editor.focus();
  bench.render();
}
