import { parameterList } from "../editor/language";
import { Checker, typingPause } from "../session/analysis";
import { application } from "../session/edits";
import { Latest } from "../session/latest";
import type { CheckRequest, Rule } from "../session/protocol";
import { messageOf } from "../session/server";
import type { Workbench } from "../session/workbench";
import { button, type Child, fill, h, Shown } from "../shared/dom";
import { byStep, type Obligation, type Step } from "../shared/results";
import { field, remember, type TextField, textInput } from "./dialog";
import { keyboardFor } from "./keyboard";
import type { Site, Trial } from "./sites";
import { badge } from "./status";
import { stepList } from "./step_buttons";
import { refinement, verdicts } from "./verdicts";

function wholeTactic(text = ""): TextField {
  const area = h("textarea", {
    required: true,
    spellcheck: "false",
    placeholder: "such as law seqComp(P); (skip |;| law iter([G], V))",
    title: "Shift+Enter starts a new line",
    onkeydown: (event) => {
      if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
        event.preventDefault();
        area.form!.requestSubmit();
      }
    },
  });
  area.value = text;
  return area;
}

/** Takes a rule's arguments, tries the step on a copy of the text, and puts it in when told to. */
export class StepForm {
  readonly element: HTMLElement;
  /** Stands beside the form, where there is room for it. */
  readonly preview = h("div", { class: "preview", "aria-live": "polite" });
  private readonly inputs: TextField[];
  private readonly label: HTMLInputElement;
  private readonly place = h("div", { class: "site" });
  private readonly commit: HTMLElement;
  private readonly verdict = h("span", {});
  private readonly note: string;
  private readonly preparing = new Latest();
  private readonly checker = new Checker(() => this.show());
  private readonly grounds = new Shown();
  private readonly shown = new Shown();
  private site: Site | undefined;
  /** Present once the fields are filled; the rest comes with the server's answers. */
  private attempt: { trial?: Trial; request?: CheckRequest; fault?: string } | undefined;
  /** Enter was pressed before the trial's answer came. */
  private eager = false;

  /** Without a rule, the user writes a whole tactic. */
  constructor(
    private readonly bench: Workbench,
    private readonly rule: Rule | undefined,
    { step, verb }: Site,
    private readonly closed: () => void,
  ) {
    this.inputs = rule?.parameters.map(({ kind, optional }) =>
      textInput({ placeholder: optional ? `${kind} (optional)` : kind, required: !optional }),
    ) ?? [wholeTactic(step?.tactic)];
    this.label = textInput({ placeholder: "optional", value: step?.label });
    this.commit = h("button", { class: "primary" }, verb);
    this.note = `step ${JSON.stringify([bench.item, rule?.keyword, rule?.name, step?.tactic])}`;
    remember(bench.notes, this.note, [...this.inputs, this.label]);
    this.element = h(
      "form",
      {
        class: "step-form",
        "aria-label": step ? "Changed step" : "New step",
        oninput: () => ((this.eager = false), this.tryStep()),
        onsubmit: (event) => (event.preventDefault(), this.submit()),
        onkeydown: (event) => event.key === "Escape" && this.closed(),
      },
      h(
        "h3",
        {},
        rule ? [h("b", {}, rule.name), parameterList(rule)] : step ? "Edit the step" : "Any tactic",
      ),
      rule?.doc && h("p", { class: "quiet" }, rule.doc),
      this.place,
      this.inputs.map((input, i) => field(rule?.parameters[i]!.name ?? "tactic", input)),
      field("step label", this.label),
      this.inputs.length > 0 && keyboardFor(this.inputs),
      h("div", { class: "actions" }, this.commit, button("Back", this.closed), this.verdict),
    );
  }

  /** What was typed here before is selected, so that typing replaces it. */
  focus(): void {
    (this.inputs[0] ?? this.commit).focus();
    if (this.rule) {
      this.inputs[0]?.select();
    }
  }

  /** Tries the step again if the text, or the place for the step, has changed under it. */
  refresh(site: Site | undefined): void {
    this.site = site;
    if (this.grounds.differs(site?.key, this.bench.version, this.bench.fresh)) {
      fill(this.place, site?.describe());
      this.tryStep();
    }
  }

  stop(): void {
    this.preparing.stop();
    this.checker.stop();
  }

  private tryStep(): void {
    const { bench, site, rule } = this;
    const values = this.inputs.map((input) => input.value.trim());
    const attempt: typeof this.attempt = {};
    this.stop();
    this.attempt = this.inputs.every((input, i) => values[i] || !input.required)
      ? attempt
      : undefined;
    const prepare = async (signal: AbortSignal) => {
      const tactic = rule ? application(rule, values) : values.join("");
      const trial = await site!.attempt(this.label.value.trim(), tactic, signal);
      signal.throwIfAborted();
      attempt.trial = trial;
      attempt.request = { ...bench.source, text: trial.text, first: bench.item, only: true };
      this.checker.check(attempt.request, 0);
    };
    const fail = (fault: unknown) => ((attempt.fault = messageOf(fault)), this.show());
    if (bench.fresh && site) {
      this.attempt && this.preparing.start(typingPause, prepare, fail);
    } else if (bench.fresh) {
      attempt.fault = bench.entry
        ? "There is no open specification. Choose what to refine, beneath the program."
        : "The text has errors. What you have typed here waits until they are mended.";
    }
    this.show();
  }

  private get answered(): boolean {
    return !!this.attempt?.request && this.checker.analysis.request === this.attempt.request;
  }

  private get fault(): string {
    return this.attempt?.fault ?? (this.attempt?.request ? this.checker.fault : "");
  }

  private outcome() {
    const result = this.answered ? this.checker.analysis.entry(this.bench.item)?.result : undefined;
    const step = result?.steps[this.attempt!.trial!.position];
    return step && { step, owed: byStep(result).get(step.id)! };
  }

  /** A step that is skipped as it stands may still be edited. */
  private get applies(): boolean {
    const status = this.outcome()?.step.status;
    return !!status && status !== "failed" && (status !== "skipped" || !!this.site?.step);
  }

  private submit(): void {
    const { bench } = this;
    this.eager = !this.answered && !!this.attempt && !this.fault;
    if (this.applies && bench.fresh) {
      bench.rewrite(bench.version, this.attempt!.trial!.text);
      bench.notes.set(this.note, undefined);
      this.closed();
    }
  }

  private show(): void {
    const { analysis } = this.checker;
    const waiting = !!this.attempt && !this.answered && !this.fault;
    const status = this.outcome()?.step.status;
    this.commit.ariaDisabled = String(!this.applies);
    this.preview.ariaBusy = String(waiting);
    fill(this.verdict, waiting ? badge("pending") : status && badge(status));
    const entry = analysis.entry(this.bench.item);
    if (!waiting && this.shown.differs(this.attempt, this.fault, entry, entry || analysis.done)) {
      fill(this.preview, this.describe());
    }
    // What would put other steps aside is looked at before it is taken.
    if (this.eager && this.answered && this.attempt?.trial?.stranded.length === 0) {
      this.submit();
    }
  }

  private describe(): Child {
    if (!this.attempt) {
      return h(
        "p",
        { class: "quiet" },
        "Fill in the arguments to see the result and its verdicts.",
      );
    }
    const outcome = this.outcome();
    if (!outcome) {
      const from = this.attempt.trial?.from ?? 0;
      const problem = this.checker.analysis.problems.find(({ to }) => to >= from);
      return h(
        "p",
        { class: "complaint" },
        this.fault || (problem?.message ?? "This is not a step."),
      );
    }
    return this.drawOutcome(outcome.step, outcome.owed, this.attempt.trial!.stranded);
  }

  /** A change may break the steps that come after it. */
  private drawLaterSteps(changed: Step): Child {
    const { steps } = this.checker.analysis.entry(this.bench.item)!.result;
    const broken = [...steps.keys()].filter(
      (i) =>
        i > steps.indexOf(changed) && ["failed", "refuted", "unproved"].includes(steps[i]!.status),
    );
    return (
      broken.length > 0 && [
        h("p", { class: "warning" }, "These later steps are then not verified:"),
        stepList(steps, broken),
      ]
    );
  }

  private drawOutcome(step: Step, owed: Obligation[], stranded: number[]): Child {
    const isRefuted = owed.some(({ status }) => status === "refuted");
    const parts = [refinement(step), verdicts(step, owed)];
    return [
      h("div", { class: "heading" }, h("b", {}, "If you take this step"), badge(step.status)),
      stranded.length > 0 && [
        h(
          "p",
          { class: "warning" },
          "These later steps lose their specifications, and become comments:",
        ),
        stepList(this.bench.entry!.result.steps, stranded),
      ],
      isRefuted ? parts.reverse() : parts,
      this.site?.step && this.drawLaterSteps(step),
      step.status === "skipped" && h("p", { class: "quiet" }, "An earlier step fails."),
      step.status === "verified" &&
        owed.length === 0 &&
        h("p", { class: "quiet" }, "The step owes nothing."),
    ];
  }
}
