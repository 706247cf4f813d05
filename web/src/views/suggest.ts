import { addStep } from "../session/edits";
import { call } from "../session/server";
import type { Workbench } from "../session/workbench";
import { counted, h } from "../shared/dom";
import { openDialog } from "./dialog";

/** Asks for a derivation of the chosen target, and offers its first step, or all of them. */
export async function suggest(bench: Workbench, target: number): Promise<void> {
  const { version, source, item, entry } = bench;
  const { steps, notes } = await call("suggest", { ...source, item, target });
  if (version !== bench.version || !entry) {
    throw new Error("The text changed meanwhile. Try again.");
  }
  if (steps.length === 0) {
    const tried = notes.map((note) => h("li", {}, note));
    openDialog("No step was found", h("ul", {}, tried));
    return;
  }
  const take = (chosen: string[]) => {
    const edits = chosen.map((step) => addStep(source.text, entry, [step]));
    const { from } = edits[0]!;
    const inserted = edits.map(({ insert }) => insert).join("");
    bench.rewrite(version, source.text.slice(0, from) + inserted + source.text.slice(from));
  };
  const listed = steps.map((step) => h("li", {}, h("code", {}, step)));
  openDialog(
    "Suggested steps",
    [h("p", {}, "These lead to code, and all that they owe is proved."), h("ol", {}, listed)],
    [
      { label: "Take the first", run: () => take(steps.slice(0, 1)) },
      ...(steps.length > 1
        ? [{ label: `Take all ${counted(steps.length, "step")}`, run: () => take(steps) }]
        : []),
    ],
  );
}
