import { type Child, counted, h } from "../shared/dom";
import { math } from "../shared/notation";
import type { Obligation, Step } from "../shared/results";
import { adviceFor } from "./advice";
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
  const { status, kind, line, by, formula, conjunct, notes = [] } = obligation;
  return h(
    "li",
    { class: `obligation ${status}` },
    h(
      "div",
      { class: "heading" },
      badge(status),
      h("span", {}, line ? `${kind}, line ${line}` : kind),
      h("span", { class: "by" }, by),
    ),
    counterexample(obligation.counterexample ?? {}),
    conjunct &&
      h("div", {}, status === "refuted" ? "False part: " : "Undecided part: ", math(conjunct)),
    h("div", { class: "formula" }, math(formula)),
    notes.map((note) => h("div", { class: "quiet" }, note)),
  );
}

export function failure(step: Step): Child {
  return [
    h("pre", { class: "failure" }, step.failure?.join("\n")),
    h("p", { class: "advice" }, adviceFor(step)),
  ];
}

/** Why a step failed, or what it owes, with the worst first. */
export function verdicts(step: Step, owed: Obligation[]): Child {
  if (step.status === "failed") {
    return failure(step);
  }
  const rank = ({ status }: Obligation) => ({ refuted: 0, unproved: 1 })[status as string] ?? 2;
  const shown = owed.toSorted((a, b) => rank(a) - rank(b)).slice(0, mostShown);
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
