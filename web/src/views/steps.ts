import type { Entry } from "../session/protocol";
import type { Workbench } from "../session/workbench";
import { button, type Child, counted, fill, h, Shown } from "../shared/dom";
import { math } from "../shared/notation";
import { byStep, type Obligation, type Step, stepName } from "../shared/results";
import { extractTactic } from "./extract";
import { stepButtons, type StepEditor } from "./step_buttons";
import { badge } from "./status";
import { refinement, verdicts } from "./verdicts";

const mostAtEachEnd = 60;

/** Of a long derivation: the first steps that are not discharged, and the latest. */
function positionsShown(steps: Step[]): number[] {
  const all = [...steps.keys()];
  const wanting = all.filter((i) => !["verified", "pending", "skipped"].includes(steps[i]!.status));
  const shown = new Set([...wanting.slice(0, mostAtEachEnd), ...all.slice(-mostAtEachEnd)]);
  return all.filter((i) => shown.has(i));
}

/** The derivation, step by step, with what each step owes. */
export class StepsView {
  readonly element = h("div", { tabindex: -1 });
  private readonly shown = new Shown();

  constructor(
    private readonly bench: Workbench,
    private readonly editor: StepEditor,
  ) {}

  render(): void {
    const { entry } = this.bench;
    if (!this.shown.differs(entry)) {
      return;
    }
    const hadFocus = this.element.contains(document.activeElement);
    entry ? this.draw(entry) : fill(this.element);
    if (hadFocus && !this.element.contains(document.activeElement)) {
      this.element.focus({ preventScroll: true }); // its step is gone
    }
  }

  private draw(entry: Entry): void {
    const { steps, obligations } = entry.result;
    const proved = obligations.filter(({ status }) => status === "proved").length;
    const owed = byStep(entry.result);
    const shown = positionsShown(steps);
    const extract = () => extractTactic(this.bench, entry);
    fill(
      this.element,
      h(
        "div",
        { class: "heading" },
        h(
          "span",
          { role: "status" },
          `${proved} of ${counted(obligations.length, "obligation")} proved`,
        ),
        entry.derivation &&
          steps.length > 0 &&
          button("Make a tactic…", extract, { "data-key": "extract" }),
      ),
      shown.length < steps.length &&
        h(
          "p",
          { class: "quiet" },
          `${shown.length} of the ${steps.length} steps are listed: the undischarged and the latest.`,
        ),
      steps[0]?.before && h("div", { class: "formula" }, math(steps[0].before)),
      h(
        "ol",
        { class: "steps" },
        shown.map((position) => this.drawStep(entry, position, owed.get(steps[position]!.id)!)),
      ),
    );
  }

  /** Brings the step into view, here and in the text. */
  show(position: number): void {
    const name = this.element.querySelector<HTMLElement>(`[data-key="step ${position}"]`);
    name?.scrollIntoView({ block: "start" });
    name?.focus();
    this.bench.editor.reveal(this.bench.entry!.steps[position]!);
  }

  private drawStep(entry: Entry, position: number, owed: Obligation[]): Child {
    const { bench } = this;
    const step = entry.result.steps[position]!;
    const span = entry.steps[position]!;
    const name = stepName(step, position);
    return h(
      "li",
      { class: step.status },
      step.lets && h("div", { class: "formula" }, math(step.lets)),
      h(
        "div",
        { class: "heading" },
        button(name, () => bench.editor.reveal(span), {
          class: "link",
          title: `Line ${step.line}`,
          "data-key": `step ${position}`,
        }),
        badge(step.status),
        entry.derivation &&
          step.tactic !== "" &&
          h("span", { class: "step-buttons" }, stepButtons(bench, this.editor, step, position)),
      ),
      h("code", {}, step.tactic || step.source),
      step.proof && h("pre", {}, step.proof),
      refinement(step),
      verdicts(step, owed),
    );
  }
}
