import { typingPause } from "../session/analysis";
import { Latest } from "../session/latest";
import type { Entry } from "../session/protocol";
import { call, messageOf } from "../session/server";
import type { Workbench } from "../session/workbench";
import { fill, h } from "../shared/dom";
import { stepName } from "../shared/results";
import { field, openDialog, remember, textInput } from "./dialog";

export function extractTactic(bench: Workbench, { result }: Entry): void {
  const stepChoice = (chosen: number) =>
    h(
      "select",
      {},
      result.steps.map((step, i) =>
        h(
          "option",
          { value: i + 1, selected: i === chosen },
          `${stepName(step, i)}: ${step.tactic}`,
        ),
      ),
    );
  const first = stepChoice(0);
  const last = stepChoice(result.steps.length - 1);
  const name = textInput({ required: true, value: `${result.name}Steps` });
  const note = `name for the steps of ${result.name}`;
  remember(bench.notes, note, [name]);
  const preview = h("div", { class: "preview", "aria-live": "polite" });
  const latest = new Latest();

  const extract = (signal?: AbortSignal) =>
    call(
      "extract",
      {
        ...bench.source,
        item: result.name,
        first: Number(first.value),
        last: Number(last.value),
        name: name.value.trim(),
      },
      signal,
    );
  const show = async (signal: AbortSignal) => {
    const made = await extract(signal);
    fill(
      preview,
      h("pre", {}, made.definition),
      h("p", {}, "✓ It replays: this one step gives the same program and the same obligations."),
      h("pre", {}, made.call),
    );
  };
  const update = () =>
    latest.start(typingPause, show, (fault) =>
      fill(preview, h("p", { class: "complaint" }, messageOf(fault))),
    );
  const run = async () => {
    const { version } = bench;
    bench.rewrite(version, (await extract()).text);
    bench.notes.set(note, undefined);
  };

  const fields = h(
    "div",
    { oninput: update },
    field("Name", name),
    field("First step", first),
    field("Last step", last),
  );
  const dialog = openDialog(
    "Make a tactic from these steps",
    [fields, preview],
    [{ label: "Replace the steps", run }],
  );
  dialog.addEventListener("close", () => latest.stop());
  update();
}
