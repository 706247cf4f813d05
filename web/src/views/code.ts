import { Latest } from "../session/latest";
import { call, messageOf } from "../session/server";
import type { Workbench } from "../session/workbench";
import { fill, h, Shown } from "../shared/dom";
import { field, remember, textInput } from "./dialog";

/** The collected code, and a form that runs it. */
export class CodeView {
  private readonly code = h("div", {});
  private readonly fields = h("div", {});
  private readonly output = h("output", { "aria-label": "Final state" });
  private readonly form = h(
    "form",
    {
      onsubmit: (event) => (event.preventDefault(), this.run()),
      oninput: () => this.forgetResult(),
    },
    h("h3", {}, "Run it"),
    this.fields,
    h("div", { class: "actions" }, h("button", { class: "primary" }, "Run")),
    this.output,
  );
  readonly element = h("div", {}, this.code, this.form);
  private readonly latest = new Latest();
  private readonly shown = { text: new Shown(), code: new Shown(), fields: new Shown() };
  private inputs = new Map<string, HTMLInputElement>();
  /** For an item whose inputs the server does not list. */
  private anyInputs: HTMLInputElement | undefined;

  constructor(private readonly bench: Workbench) {}

  render(): void {
    const { entry, version, item, file } = this.bench;
    const { result, inputs } = entry ?? {};
    // A run may rest on anything in the text, and in its imports.
    if (this.shown.text.differs(version, item)) {
      this.forgetResult();
    }
    if (this.shown.code.differs(result?.program, result?.incomplete, !inputs)) {
      fill(
        this.code,
        result?.program && h("pre", { class: "code" }, result.program),
        !result?.program && !inputs && h("p", { class: "quiet" }, "There is no code here."),
        result?.incomplete &&
          h("p", { class: "quiet" }, `It cannot run yet: ${result.incomplete}.`),
      );
    }
    this.form.hidden = !inputs;
    if (inputs && this.shown.fields.differs(file.path, item, JSON.stringify(inputs))) {
      this.inputs = new Map(inputs.map(({ name, type }) => [name, this.input(name, type)]));
      this.anyInputs = inputs.length === 0 ? this.input("", "if any: x=1 a=[3, 1, 2]") : undefined;
      fill(
        this.fields,
        this.anyInputs && field("inputs", this.anyInputs),
        [...this.inputs].map(([name, input]) => field(name, input)),
      );
    }
  }

  private input(name: string, placeholder: string): HTMLInputElement {
    const input = textInput({ placeholder });
    remember(this.bench.notes, `input ${name} of ${this.bench.item}`, [input]);
    return input;
  }

  private forgetResult(): void {
    this.latest.stop();
    fill(this.output);
  }

  private run(): void {
    const { source, item } = this.bench;
    const given = this.anyInputs
      ? [...this.anyInputs.value.matchAll(/([^\s=]+)\s*=\s*([^=]*)(?=\s[^\s=]+\s*=|$)/g)].map(
          (pair) => pair.slice(1),
        )
      : [...this.inputs].map(([name, { value }]) => [name, value.trim()]);
    const inputs = Object.fromEntries(given.filter(([, value]) => value));
    const complain = (message: string) => message && h("p", { class: "complaint" }, message);
    fill(this.output, h("p", { class: "quiet" }, "Running…"));
    this.latest.start(
      0,
      async (signal) => {
        const { state, faults } = await call("run", { ...source, item, inputs }, signal);
        fill(this.output, faults.map(complain), state && h("pre", {}, state));
        this.output.scrollIntoView({ block: "nearest" });
      },
      (fault) => fill(this.output, complain(messageOf(fault))),
    );
  }
}
