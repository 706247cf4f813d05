import type { Entry, Rule, Target } from "../session/protocol";
import type { Workbench } from "../session/workbench";
import { button, type Child, counted, fill, h } from "../shared/dom";
import { math, typeset, typesetLines } from "../shared/notation";
import { newSpecification, openFile } from "./files";
import { Palette } from "./palette";
import { badge } from "./status";
import { StepForm } from "./step_form";

/** The program as it stands, and beneath it the way to its next step. */
export class ProgramView {
  readonly element: HTMLElement;
  private readonly program = h("div", {});
  private readonly targets = h("div", { class: "targets" });
  private readonly next = h("div", {});
  private readonly palette = new Palette((rule) => this.openForm(rule));
  private form: StepForm | undefined;
  private chosen: number | undefined;
  /** What `chosen` and `form` refer to. */
  private subject = "";

  constructor(private readonly bench: Workbench) {
    this.element = h("div", { class: "scroll" }, this.program, this.targets, this.next);
    bench.watch(() => this.render());
  }

  focusSearch(): void {
    this.palette.focus();
  }

  private get target(): Target | undefined {
    const derivation = this.bench.entry?.derivation;
    const anyOpen = derivation?.pieces.some(({ target }) => target !== undefined);
    return derivation?.targets[this.chosen ?? (anyOpen ? 0 : -1)];
  }

  private render(): void {
    const { entry, analysis, item } = this.bench;
    const subject = `${item}\n${entry?.result.program}`;
    if (entry && subject !== this.subject) {
      this.subject = subject;
      this.chosen = undefined;
      this.dropForm();
    }
    fill(this.program, entry ? this.drawProgram(entry) : this.drawAbsence());
    fill(this.targets, entry && this.drawTargets(entry));
    const { target } = this;
    this.form?.refresh();
    if (target && !this.form) {
      this.palette.show(analysis.rules, target);
    }
    const wanted = target && (this.form ?? this.palette).element;
    if (this.next.firstChild !== wanted) {
      fill(this.next, wanted);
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
      )
    );
  }

  private drawProgram({ result, derivation }: Entry): Child {
    const pieces = (derivation?.pieces ?? [{ text: result.program }]).map(({ text, target }) =>
      target === undefined ? text : this.targetButton(target, math(text), "open"),
    );
    return [
      h(
        "div",
        { class: "heading" },
        h("h2", {}, h("span", { class: "quiet" }, `${result.kind} `), result.name),
        badge(result.status),
      ),
      result.warnings.map((warning) => h("p", { class: "warning" }, `Warning: ${warning}`)),
      result.program &&
        h(
          "div",
          { class: "program math", role: "group", "aria-label": "Program" },
          typesetLines(pieces),
        ),
    ];
  }

  private drawTargets({ result, derivation }: Entry): Child {
    if (!derivation) {
      return h(
        "p",
        { class: "quiet" },
        "Only a development takes steps. What this item owes is under Obligations.",
      );
    }
    const failed = result.steps.find(({ status }) => status === "failed");
    if (failed) {
      return h(
        "pre",
        { class: "failure" },
        [
          `The step at line ${failed.line} failed. Mend, remove or undo it.`,
          ...(failed.failure ?? []),
        ].join("\n"),
      );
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
      derivation.targets.map(({ title }, i) => i >= open && this.targetButton(i, title, "")),
    ];
  }

  private targetButton(position: number, label: Child, kind: string): HTMLElement {
    const choose = () => {
      this.chosen = position;
      this.dropForm();
      this.render();
    };
    const pressed = this.bench.entry?.derivation?.targets[position] === this.target;
    return button(label, choose, {
      class: kind,
      "aria-pressed": String(pressed),
      "data-key": `target ${position}`,
      "data-number": position + 1,
    });
  }

  private openForm(rule: Rule | undefined): void {
    this.form = new StepForm(this.bench, this.target!, rule, () => {
      this.dropForm();
      this.render();
      this.palette.focus();
    });
    this.render();
    this.form.focus();
  }

  private dropForm(): void {
    if (this.form) {
      this.form.discard();
      this.form = undefined;
      this.palette.clear();
    }
  }
}
