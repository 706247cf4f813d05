import { Latest } from "../session/latest";
import { call, messageOf } from "../session/server";
import type { Workbench } from "../session/workbench";
import { fill, h } from "../shared/dom";
import { field, textInput } from "./dialog";

/** The collected code, and a form that runs it. */
export class CodeView {
  private readonly code = h("div", {});
  private readonly fields = h("div", {});
  private readonly output = h("output", { "aria-label": "Final state" });
  private readonly form = h(
    "form",
    { onsubmit: (event) => (event.preventDefault(), this.run()) },
    h("h3", {}, "Run it"),
    this.fields,
    h("div", { class: "actions" }, h("button", { class: "primary" }, "Run")),
    this.output,
  );
  readonly element = h("div", {}, this.code, this.form);
  private readonly latest = new Latest();
  /** For an item whose variables the server does not list. */
  private readonly anyInputs = textInput({ placeholder: "x=1 a=[3, 1, 2]" });
  private inputs = new Map<string, HTMLInputElement>();
  private shown = "";

  constructor(private readonly bench: Workbench) {}

  render(): void {
    const { result, inputs } = this.bench.entry ?? {};
    const shown = JSON.stringify([result?.name, result?.program, result?.incomplete, inputs]);
    if (shown === this.shown) {
      return;
    }
    this.shown = shown;
    this.latest.stop();
    this.form.hidden = !inputs;
    fill(this.output);
    fill(
      this.code,
      result?.program
        ? h("pre", { class: "code" }, result.program)
        : h("p", { class: "quiet" }, "There is no code here."),
      result?.incomplete && h("p", { class: "quiet" }, `It cannot run yet: ${result.incomplete}.`),
    );
    this.inputs = new Map(
      inputs?.map(({ name, type }) => [
        name,
        textInput({ placeholder: type, value: this.inputs.get(name)?.value }),
      ]),
    );
    fill(
      this.fields,
      inputs?.length === 0 && field("inputs", this.anyInputs),
      [...this.inputs].map(([name, input]) => field(name, input)),
    );
  }

  private run(): void {
    const { source, item } = this.bench;
    const given =
      this.inputs.size > 0
        ? [...this.inputs].map(([name, { value }]) => [name, value.trim()])
        : [...this.anyInputs.value.matchAll(/([^\s=]+)\s*=\s*([^=]*)(?=\s[^\s=]+\s*=|$)/g)].map(
            (pair) => pair.slice(1),
          );
    const inputs = Object.fromEntries(given.filter(([, value]) => value));
    const complain = (message: string) => message && h("p", { class: "complaint" }, message);
    fill(this.output, h("p", { class: "quiet" }, "Running…"));
    this.latest.start(
      0,
      async (signal) => {
        const { state, faults } = await call("run", { ...source, item, inputs }, signal);
        fill(this.output, faults.map(complain), state && h("pre", {}, state));
      },
      (fault) => fill(this.output, complain(messageOf(fault))),
    );
  }
}
