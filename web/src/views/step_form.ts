import { parameterList } from "../editor/language";
import { Checker } from "../session/analysis";
import { addStep, application, applied } from "../session/edits";
import type { Edit, Rule, Target } from "../session/protocol";
import type { Workbench } from "../session/workbench";
import { button, type Child, fill, h } from "../shared/dom";
import { byStep } from "../shared/results";
import { field, textInput } from "./dialog";
import { keyboardFor } from "./keyboard";
import { badge } from "./status";
import { refinement, verdicts } from "./verdicts";

const freeForm = [
  { name: "tactic", kind: "such as law seqComp(P); (skip |;| law iter([G], V))", optional: false },
];

/** Takes a rule's arguments, tries the step on a copy of the text, and adds it when told to. */
export class StepForm {
  readonly element: HTMLElement;
  private readonly inputs: HTMLInputElement[];
  private readonly label = textInput({ placeholder: "optional" });
  private readonly preview = h("div", { class: "preview", "aria-live": "polite" });
  private readonly commit = h("button", { class: "primary" }, "Add step");
  private readonly checker = new Checker(() => this.show());
  private trial: { base: string; text: string; edit: Edit; position: number } | undefined;
  /** Enter was pressed before the trial's answer came. */
  private eager = false;

  /** Without a rule, the user writes a whole tactic. */
  constructor(
    private readonly bench: Workbench,
    private readonly target: Target,
    private readonly rule: Rule | undefined,
    private readonly closed: () => void,
  ) {
    const parameters = rule?.parameters ?? freeForm;
    this.inputs = parameters.map(({ kind, optional }) =>
      textInput({ placeholder: optional ? `${kind} (optional)` : kind, required: !optional }),
    );
    this.element = h(
      "form",
      {
        class: "step-form",
        "aria-label": "New step",
        oninput: () => this.tryStep(),
        onsubmit: (event) => (event.preventDefault(), this.submit()),
        onkeydown: (event) => event.key === "Escape" && this.close(),
      },
      h("h3", {}, rule ? [h("b", {}, rule.name), parameterList(rule)] : "Any tactic"),
      rule?.doc && h("p", { class: "quiet" }, rule.doc),
      parameters.map(({ name }, i) => field(name, this.inputs[i]!)),
      field("step label", this.label),
      parameters.length > 0 && keyboardFor(this.inputs),
      this.preview,
      h(
        "div",
        { class: "actions" },
        this.commit,
        button("Back", () => this.close()),
      ),
    );
    this.tryStep();
  }

  focus(): void {
    (this.inputs[0] ?? this.commit).focus();
  }

  /** Tries the step again if the text has changed under it. */
  refresh(): void {
    if (this.trial?.base !== this.bench.editor.text) {
      this.tryStep();
    }
  }

  discard(): void {
    this.checker.stop();
  }

  private close(): void {
    this.discard();
    this.closed();
  }

  private tryStep(): void {
    const { entry, source, fresh, item } = this.bench;
    const values = this.inputs.map((input) => input.value.trim());
    this.trial = undefined;
    this.eager = false;
    this.checker.stop();
    if (
      fresh &&
      entry?.derivation &&
      this.inputs.every((input, i) => values[i] || !input.required)
    ) {
      const label = this.label.value.trim();
      const tactic = this.rule ? application(this.rule, values) : values.join("");
      const edit = addStep(source.text, entry, [label && `${label}:`, this.target.at, tactic]);
      const text = applied(source.text, edit);
      this.trial = { base: source.text, text, edit, position: entry.steps.length };
      this.checker.check({ ...source, text, first: item, only: true });
    }
    this.show();
  }

  private get answered(): boolean {
    return this.checker.analysis.text === this.trial?.text;
  }

  private outcome() {
    const result = this.answered ? this.checker.analysis.entry(this.bench.item)?.result : undefined;
    const step = result?.steps[this.trial!.position];
    return step && { step, owed: byStep(result).get(step.id)! };
  }

  private get applies(): boolean {
    const status = this.outcome()?.step.status;
    return status !== undefined && status !== "failed" && status !== "skipped";
  }

  private submit(): void {
    this.eager = !this.answered && this.trial !== undefined;
    if (this.applies && this.trial?.base === this.bench.editor.text) {
      this.bench.editor.apply(this.trial.edit);
      this.close();
    }
  }

  private show(): void {
    const waiting = this.trial !== undefined && !this.answered && !this.checker.fault;
    this.commit.setAttribute("aria-disabled", String(!this.applies));
    this.preview.setAttribute("aria-busy", String(waiting));
    if (!waiting) {
      fill(this.preview, this.describe());
    }
    if (this.eager && this.answered) {
      this.submit();
    }
  }

  private describe(): Child {
    if (!this.trial) {
      return h(
        "p",
        { class: "quiet" },
        "Fill in the arguments to see the result and its verdicts.",
      );
    }
    const outcome = this.outcome();
    if (!outcome) {
      const { from } = this.trial.edit;
      const problem = this.checker.analysis.problems.find(({ to }) => to >= from);
      return h(
        "p",
        { class: "complaint" },
        this.checker.fault || (problem?.message ?? "This is not a step."),
      );
    }
    const { step, owed } = outcome;
    return [
      h("div", { class: "heading" }, h("b", {}, "Preview"), badge(step.status)),
      refinement(step),
      verdicts(step, owed),
      this.applies && owed.length === 0 && h("p", { class: "quiet" }, "The step owes nothing."),
    ];
  }
}
