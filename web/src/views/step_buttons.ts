import type { Stranded } from "../session/protocol";
import { call } from "../session/server";
import type { Workbench } from "../session/workbench";
import { button, type Child, counted, h } from "../shared/dom";
import { type Step, stepName } from "../shared/results";
import { openDialog } from "./dialog";

export interface StepEditor {
  editStep(position: number): void;
  replaceStep(position: number): void;
}

const mostListed = 12;

export function stepList(steps: Step[], positions: number[]): Child {
  const entry = (i: number) =>
    h("li", {}, `${stepName(steps[i]!, i)}: `, h("code", {}, steps[i]!.tactic));
  const others = positions.length - mostListed;
  return h(
    "ul",
    {},
    positions.slice(0, mostListed).map(entry),
    others > 0 && h("li", {}, `and ${counted(others, "other")}`),
  );
}

/** Asks first, when later steps would be left with nothing to refine. */
async function removeStep(bench: Workbench, step: number): Promise<void> {
  const { version, source, item } = bench;
  const { steps } = bench.entry!.result;
  const without = (stranded: Stranded) => call("revise", { ...source, item, step, stranded });
  const { text, stranded } = await without("remove");
  if (version !== bench.version) {
    return; // an earlier click has removed it
  }
  if (stranded.length === 0) {
    return bench.rewrite(version, text);
  }
  const choice = (label: string, fate: Stranded) => ({
    label,
    run: async () => bench.rewrite(version, (await without(fate)).text),
  });
  const unknown = ["failed", "skipped"].includes(steps[step]!.status);
  const why = unknown
    ? "These later steps are skipped, so it is not known which of them rest on it:"
    : "These later steps rest on it, and would have nothing to refine:";
  openDialog(
    `Remove ${stepName(steps[step]!, step)}`,
    [h("p", {}, why), stepList(steps, stranded)],
    [
      choice("Keep them as comments", "comment"),
      choice("Remove them too", "remove"),
      ...(unknown ? [choice("Leave them as they are", "leave")] : []),
    ],
  );
}

export function stepButtons(bench: Workbench, editor: StepEditor, step: Step, position: number) {
  const action = (verb: string, title: string, run: () => void) =>
    button(verb, () => bench.fresh && run(), {
      title,
      "aria-label": `${verb} ${stepName(step, position)}`,
      // The focus must not pass to the next step's Remove, or a held key would remove them all.
      "data-key": `${verb} ${position} ${step.tactic}`,
    });
  return [
    action("Edit", "Change its arguments", () => editor.editStep(position)),
    step.status !== "skipped" &&
      action("Replace", "Take another law in its place", () => editor.replaceStep(position)),
    action("Remove", "Open its specification again", () =>
      bench.attempt(() => removeStep(bench, position)),
    ),
  ];
}
