import type { Entry } from "../session/protocol";
import type { Workbench } from "../session/workbench";
import { button, type Child, counted, fill, h, Shown } from "../shared/dom";
import { math, typeset, typesetLines } from "../shared/notation";
import { stepName } from "../shared/results";
import { openFile } from "./files";
import { showHelp } from "./help";
import { newSpecification } from "./new_specification";
import { badge } from "./status";
import { stepButtons, type StepEditor } from "./step_buttons";
import { failure } from "./verdicts";

/** The program as it stands, with what can be chosen in it. */
export class StandingView {
  private readonly heading = h("div", {});
  private readonly program = h("div", {});
  private readonly targets = h("div", { class: "targets", tabindex: -1 });
  readonly element = h(
    "div",
    { class: "scroll standing" },
    this.heading,
    this.program,
    this.targets,
  );
  private readonly shown = { heading: new Shown(), program: new Shown(), choice: new Shown() };

  constructor(
    private readonly bench: Workbench,
    private readonly editor: StepEditor,
    private readonly choose: (target: number) => void,
  ) {}

  /** On the words that say where the development stands. */
  focus(): void {
    this.targets.focus();
  }

  render(chosen: number | undefined, crowded: boolean): void {
    const { entry, analysis, fresh } = this.bench;
    const { kind, name, status, warnings, program, incomplete, steps = [] } = entry?.result ?? {};
    const absence = !entry && [analysis.problems.length > 0, fresh && analysis.items.length === 0];
    if (this.shown.heading.differs(JSON.stringify([kind, name, status, warnings, absence]))) {
      fill(this.heading, entry ? this.drawHeading(entry) : this.drawAbsence());
    }
    const failed = steps.findIndex((step) => step.status === "failed");
    const parts = JSON.stringify([program, entry?.derivation?.pieces, incomplete, steps[failed]]);
    if (this.shown.program.differs(parts, failed)) {
      fill(this.program, entry && this.drawProgram(entry));
      fill(this.targets, entry && this.drawTargets(entry, failed));
    }
    if (this.shown.choice.differs(parts, chosen, crowded)) {
      for (const each of this.element.querySelectorAll<HTMLElement>("[data-number]")) {
        each.ariaPressed = String(Number(each.dataset.number) - 1 === chosen);
      }
      this.reveal(
        this.element.querySelector("[aria-pressed=true]") ?? (failed >= 0 && this.targets),
      );
    }
  }

  /** Unlike `scrollIntoView`, this leaves a narrow window where it is. */
  private reveal(part: Element | false): void {
    if (part) {
      const frame = this.element.getBoundingClientRect();
      const { top, bottom } = part.getBoundingClientRect();
      const margin = 6;
      const down = Math.max(0, bottom + margin - frame.bottom);
      this.element.scrollBy(0, Math.min(down, top - margin - frame.top));
    }
  }

  private drawAbsence(): Child {
    const { bench } = this;
    if (bench.analysis.problems.length > 0) {
      return h(
        "p",
        { class: "quiet" },
        "The text has errors, listed beneath it. The program returns once they are mended.",
      );
    }
    return (
      bench.fresh &&
      bench.analysis.items.length === 0 &&
      h(
        "div",
        { class: "welcome" },
        h("p", { class: "math" }, typeset("w : [pre, post]"), "  ⊑  code"),
        h(
          "p",
          {},
          "Refine a specification to code, a law at a time. Each step is proved, or refuted, as you take it.",
        ),
        button("Start from a specification", () => newSpecification(bench), { class: "primary" }),
        button("Open a file or an example", () => bench.attempt(() => openFile(bench))),
        button("Learn a first derivation", () => showHelp(bench)),
      )
    );
  }

  private drawHeading({ result }: Entry): Child {
    return [
      h(
        "div",
        { class: "heading" },
        h("h2", {}, h("span", { class: "quiet" }, `${result.kind} `), result.name),
        badge(result.status),
      ),
      result.warnings.map((warning) => h("p", { class: "warning" }, `Warning: ${warning}`)),
    ];
  }

  private drawProgram({ result, derivation }: Entry): Child {
    const pieces = (derivation?.pieces ?? [{ text: result.program }]).map(({ text, target }) =>
      target === undefined ? text : this.openSpecification(target, text),
    );
    return (
      result.program &&
      h(
        "div",
        { class: "program math", role: "group", "aria-label": "Program" },
        typesetLines(pieces),
      )
    );
  }

  /** Not a `button`, whose text could not be selected. */
  private openSpecification(position: number, text: string): HTMLElement {
    const press = (event: KeyboardEvent) => {
      if (event.key === "Enter" || event.key === " ") {
        event.preventDefault();
        this.choose(position);
      }
    };
    return h(
      "span",
      {
        class: "open",
        role: "button",
        tabindex: 0,
        onclick: () => this.choose(position),
        onkeydown: press,
        ...this.marks(position),
      },
      math(text),
    );
  }

  private marks(position: number) {
    return { "data-key": `target ${position}`, "data-number": position + 1 };
  }

  private drawTargets({ result, derivation }: Entry, failed: number): Child {
    if (!derivation) {
      return h(
        "p",
        { class: "quiet" },
        result.kind === "module"
          ? "Each part of a module that takes steps has a tab of its own. What the module owes is under Obligations."
          : "Only a development or a procedure takes steps. What this item owes is under Obligations.",
      );
    }
    const step = result.steps[failed];
    if (step) {
      const name = step.label ? `The step ${step.label}` : `Step ${failed + 1}`;
      return [
        h(
          "p",
          {},
          h("b", {}, `${name} failed, at line ${step.line}. `),
          "No further step can be taken until you edit, replace or remove it.",
        ),
        failure(step),
        h(
          "div",
          { class: "actions", role: "group", "aria-label": stepName(step, failed) },
          stepButtons(this.bench, this.editor, step, failed),
        ),
      ];
    }
    const open = derivation.pieces.filter(({ target }) => target !== undefined).length;
    return [
      h(
        "span",
        { class: "quiet" },
        open > 0
          ? `${counted(open, "open specification")}. Click one, or refine`
          : `${result.incomplete ? `Not yet code: ${result.incomplete}` : "The program is code"}. You can still refine`,
      ),
      derivation.targets.map(
        ({ title }, i) => i >= open && button(title, () => this.choose(i), this.marks(i)),
      ),
    ];
  }
}
