import type { Derivation, Entry, Rule, Target } from "../session/protocol";
import { call } from "../session/server";
import type { Workbench } from "../session/workbench";
import { button, fill, h, Shown } from "../shared/dom";
import { Palette } from "./palette";
import { newStepSite, oldStepSite, type Site } from "./sites";
import { StandingView } from "./standing";
import type { StepEditor } from "./step_buttons";
import { StepForm } from "./step_form";
import { suggest } from "./suggest";

/** A step that is being edited or replaced. Its tactic finds it again when the text changes. */
interface OldStep {
  position: number;
  tactic: string;
  target?: Target;
}

/** Enough to open the form again after a reload. */
interface OpenForm {
  item: string;
  chosen?: number;
  old?: OldStep;
  rule?: Pick<Rule, "keyword" | "name">;
}

const formNote = "open form";

const openTexts = ({ pieces }: Derivation) =>
  pieces.flatMap(({ text, target }) => (target === undefined ? [] : [text]));

/** The position of the copy of `wanted` that is nearest to where it was. */
function nearest(texts: (string | undefined)[], wanted: string, was: number): number | undefined {
  const positions = [...texts.keys()].filter((i) => texts[i] === wanted);
  return positions.sort((a, b) => Math.abs(a - was) - Math.abs(b - was))[0];
}

/** The program as it stands, and beneath it the way to its next step. */
export class ProgramView implements StepEditor {
  readonly standing: StandingView;
  readonly next = h("div", { class: "scroll next" });
  form: StepForm | undefined;
  private readonly palette = new Palette(
    (rule) => this.openForm(rule),
    () => this.bench.attempt(() => suggest(this.bench, this.chosen ?? 0)),
  );
  private readonly replacing = h("div", { class: "site" });
  private readonly shown = { path: new Shown(), item: new Shown(), replacing: new Shown() };
  /** A position among the targets of `derivation`. */
  private chosen: number | undefined;
  private derivation: Derivation | undefined;
  private old: OldStep | undefined;
  private rule: Rule | undefined;
  private toReopen: OpenForm | undefined;

  constructor(private readonly bench: Workbench) {
    this.standing = new StandingView(bench, this, (target) => this.choose(target));
    this.palette.element.prepend(this.replacing);
    bench.watch(() => this.render());
  }

  focus(): void {
    (this.form ?? (this.palette.element.isConnected ? this.palette : this.standing)).focus();
  }

  editStep(position: number): void {
    this.dropForm();
    this.old = { position, tactic: this.bench.entry!.result.steps[position]!.tactic! };
    this.openForm(undefined);
  }

  replaceStep(position: number): void {
    const { bench } = this;
    const { source, item, version, entry } = bench;
    bench.attempt(async () => {
      const target = await call("target", { ...source, item, step: position });
      if (version === bench.version && item === bench.item) {
        this.old = { position, tactic: entry!.result.steps[position]!.tactic!, target };
        this.closeForm();
      }
    });
  }

  private get site(): Site | undefined {
    const { bench, old, chosen } = this;
    if (!bench.entry?.derivation) {
      return undefined;
    }
    if (old) {
      return oldStepSite(bench, old.position);
    }
    const isStuck = bench.entry.result.steps.some(({ status }) => status === "failed");
    return chosen === undefined || isStuck ? undefined : newStepSite(bench, chosen);
  }

  private render(): void {
    const { bench, standing, next } = this;
    const hasFocus = () => [standing.element, next].some((part) => part.matches(":focus-within"));
    const hadFocus = hasFocus();
    this.catchUp();
    const { site, old, form } = this;
    const target = site && (old ? old.target : this.derivation!.targets[this.chosen!]);
    form?.refresh(site);
    if (target && !form) {
      this.palette.show(bench.analysis.rules, target);
      this.replacing.hidden = !old;
      this.palette.suggestion.hidden = !!old;
      if (this.shown.replacing.differs(old, site.key)) {
        fill(this.replacing, old && [button("Cancel", () => this.finish()), " ", site.describe()]);
      }
    }
    const wanted = form?.element ?? (target && this.palette.element);
    if ((next.firstChild ?? undefined) !== wanted) {
      fill(next, wanted);
    }
    standing.render(site && !old ? this.chosen : undefined, !!form);
    if (hadFocus && !hasFocus()) {
      this.focus();
    }
  }

  /** Brings the choices up to date with the file, the item and its program. */
  private catchUp(): void {
    const { bench, shown } = this;
    const { entry, item, file, notes } = bench;
    const isNewFile = shown.path.differs(file.path);
    if (shown.item.differs(item, file.path)) {
      const wasOpen = !!this.form;
      this.dropForm();
      this.old = this.derivation = this.chosen = undefined;
      if (wasOpen && !isNewFile) {
        notes.set(formNote, undefined);
      }
    }
    if (isNewFile) {
      this.toReopen = notes.get<OpenForm>(formNote);
    }
    if (entry?.derivation && entry.derivation !== this.derivation) {
      this.chosen = this.choiceIn(entry.derivation);
      this.derivation = entry.derivation;
      this.findOldStep(entry);
    }
    if (this.toReopen && bench.fresh) {
      this.reopen(this.toReopen);
    }
  }

  /** The same specification if it is still open; or else the one that now has its place. */
  private choiceIn(derivation: Derivation): number | undefined {
    const texts = openTexts(derivation);
    const { chosen, derivation: before } = this;
    const text = before && chosen !== undefined ? openTexts(before)[chosen] : undefined;
    if (text !== undefined && texts.length > 0) {
      return nearest(texts, text, chosen!) ?? Math.min(chosen!, texts.length - 1);
    }
    const isUnchanged = JSON.stringify(before?.pieces) === JSON.stringify(derivation.pieces);
    if (text === undefined && chosen !== undefined && (this.form || isUnchanged)) {
      const same = derivation.targets.findIndex(({ at }) => at === before!.targets[chosen]!.at);
      return same < 0 ? undefined : same;
    }
    return texts.length > 0 ? 0 : undefined;
  }

  private findOldStep({ result }: Entry): void {
    const { old } = this;
    const tactics = result.steps.map(({ tactic }) => tactic);
    const position = old && nearest(tactics, old.tactic, old.position);
    if (old && position === undefined) {
      this.dropForm();
    }
    this.old = position === undefined ? undefined : { ...old!, position };
  }

  private reopen({ item, chosen, old, rule }: OpenForm): void {
    const { bench } = this;
    if (item !== bench.item && bench.analysis.items.some(({ key }) => key === item)) {
      return queueMicrotask(() => bench.choose(item));
    }
    if (item !== bench.item || !bench.entry?.derivation) {
      return;
    }
    this.toReopen = undefined;
    this.old = old;
    this.findOldStep(bench.entry);
    this.chosen = bench.entry.derivation.targets[chosen ?? -1] ? chosen : this.chosen;
    const known = bench.analysis.rules.find(
      ({ keyword, name }) => keyword === rule?.keyword && name === rule.name,
    );
    if (!rule === !known && !old === !this.old) {
      this.makeForm(known);
    }
  }

  /** A form that is open stays, and works on the new choice. */
  private choose(target: number): void {
    if (this.old) {
      return;
    }
    this.chosen = target;
    this.noteForm();
    this.bench.render();
  }

  private makeForm(rule: Rule | undefined): void {
    const { site } = this;
    this.rule = rule;
    this.toReopen = undefined;
    this.form = site && new StepForm(this.bench, rule, site, () => this.finish());
    this.noteForm();
  }

  private openForm(rule: Rule | undefined): void {
    this.makeForm(rule);
    this.bench.render();
    this.focus();
  }

  private noteForm(): void {
    const { bench, chosen, old, rule } = this;
    const form: OpenForm = {
      item: bench.item,
      chosen,
      old,
      rule: rule && { keyword: rule.keyword, name: rule.name },
    };
    bench.notes.set(formNote, this.form && form);
  }

  private finish(): void {
    this.old = undefined;
    this.closeForm();
  }

  private closeForm(): void {
    this.dropForm();
    this.noteForm();
    this.bench.render();
    this.focus();
  }

  private dropForm(): void {
    this.form?.stop();
    this.form = undefined;
    this.palette.clear();
  }
}
