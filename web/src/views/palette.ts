import { parameterList } from "../editor/language";
import type { Rule, Target } from "../session/protocol";
import { button, type Child, fill, h, Shown } from "../shared/dom";
import { textInput } from "./dialog";
import { moveByArrows } from "./keyboard";
import { matching } from "./search";

/** The laws and tactics that fit a target; a search finds the others too. */
export class Palette {
  readonly element: HTMLElement;
  readonly suggestion: HTMLButtonElement;
  private readonly search = textInput({
    type: "search",
    placeholder: "Find: if, while, sequence…  ( / )",
    "aria-label": "Find a law or tactic",
    oninput: () => this.draw(),
    onkeydown: (event: KeyboardEvent) => this.leaveSearch(event),
  });
  private readonly list = h("div", { class: "rules", onkeydown: moveByArrows });
  private readonly shown = new Shown();
  private rules: Rule[] = [];
  private fits = new Set<string>();

  constructor(
    private readonly pick: (rule: Rule | undefined) => void,
    suggest: () => Promise<void>,
  ) {
    this.suggestion = button("Suggest a step", async () => {
      this.suggestion.disabled = true;
      await suggest();
      this.suggestion.disabled = false;
    });
    const any = button("Any tactic…", () => pick(undefined));
    this.element = h(
      "div",
      { class: "palette" },
      h("div", { class: "heading" }, this.search, any, this.suggestion),
      this.list,
    );
  }

  show(rules: Rule[], target: Target): void {
    if (!this.shown.differs(rules, target)) {
      return;
    }
    this.rules = rules;
    this.fits = new Set(target.fits);
    this.draw();
  }

  focus(): void {
    this.search.focus();
  }

  clear(): void {
    this.search.value = "";
    this.draw();
  }

  private leaveSearch(event: KeyboardEvent): void {
    const first = this.list.querySelector("button");
    if (event.key === "Enter" || event.key === "ArrowDown") {
      event.preventDefault();
      event.key === "Enter" ? first?.click() : first?.focus();
    }
  }

  private draw(): void {
    const wanted = this.search.value.trim().toLowerCase();
    const fits = ({ keyword, name }: Rule) => this.fits.has(`${keyword} ${name}`);
    const found = matching(this.rules, wanted);
    const fitting = (keyword: string) =>
      found.filter((rule) => fits(rule) && rule.keyword === keyword);
    fill(
      this.list,
      wanted
        ? [
            this.group("These fit", found.filter(fits)),
            this.group(
              "These do not fit here",
              found.filter((rule) => !fits(rule)),
            ),
          ]
        : [
            this.group("Laws that fit", fitting("law")),
            this.group("Tactics that fit", fitting("tactic")),
          ],
      found.length === 0 &&
        h("p", { class: "quiet" }, "Nothing is found. Try if, while, sequence, := or variable."),
    );
  }

  private group(title: string, rules: Rule[]): Child {
    const entry = (rule: Rule) =>
      button(
        [
          h("code", {}, h("b", {}, rule.name), parameterList(rule)),
          h("span", { class: "quiet" }, rule.doc),
        ],
        () => this.pick(rule),
        { class: "rule", "data-key": `${rule.keyword} ${rule.name}` },
      );
    return rules.length > 0 && [h("h3", {}, title), rules.map(entry)];
  }
}
