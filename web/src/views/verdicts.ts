import { type Child, counted, h } from "../shared/dom";
import { math } from "../shared/notation";
import type { Obligation, Step } from "../shared/results";
import { badge } from "./status";

const mostShown = 50;

function counterexample(values: Record<string, string>): Child {
  const pairs = Object.entries(values).map(([name, value]) =>
    h("li", {}, math(`${name} = ${value}`)),
  );
  return (
    pairs.length > 0 && h("div", { class: "counterexample" }, "Counterexample", h("ul", {}, pairs))
  );
}

function verdict(obligation: Obligation): HTMLElement {
  const { status, kind, by, formula, conjunct, notes = [] } = obligation;
  return h(
    "li",
    { class: `obligation ${status}` },
    h(
      "div",
      { class: "heading" },
      badge(status),
      h("span", {}, kind),
      h("span", { class: "by" }, by),
    ),
    h("div", { class: "formula" }, math(formula)),
    conjunct &&
      h("div", {}, status === "refuted" ? "False part: " : "Undecided part: ", math(conjunct)),
    counterexample(obligation.counterexample ?? {}),
    notes.map((note) => h("div", { class: "quiet" }, note)),
  );
}

/** Why a step failed, or what it owes, with the undischarged first when there are many. */
export function verdicts(step: Step, owed: Obligation[]): Child {
  if (step.status === "failed") {
    return h("pre", { class: "failure" }, step.failure?.join("\n"));
  }
  const stands = ({ status }: Obligation) => Number(status === "proved");
  const shown =
    owed.length > mostShown
      ? [...owed].sort((a, b) => stands(a) - stands(b)).slice(0, mostShown)
      : owed;
  return [
    h("ul", { class: "obligations" }, shown.map(verdict)),
    shown.length < owed.length &&
      h("p", { class: "quiet" }, `And ${counted(owed.length - shown.length, "other")}.`),
  ];
}

export function refinement(step: Step): Child {
  return (
    step.after &&
    h("div", { class: "refinement" }, h("span", { title: "is refined by" }, "⊑"), math(step.after))
  );
}
