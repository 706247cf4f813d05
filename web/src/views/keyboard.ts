import { button, h } from "../shared/dom";
import { symbols } from "../shared/notation";
import type { TextField } from "./dialog";

const meanings = new Map([...symbols].map(([ascii, symbol]) => [symbol, ascii]));

export const formulaKeys = [..."∧∨¬⇒⇔≠≤≥∀∃•×≔→□₀ℤℕℝ"];
export const tacticKeys = [
  "|;|",
  "|if|  |[]|  |fi|",
  "|do|  |od|",
  "|var|  |]|",
  "applies to  do",
  "mu X @",
  "proved",
];

/** Keys for symbols. It is one stop for the Tab key; the arrows move along it. */
export function keyboard(keys: string[], type: (text: string) => void): HTMLElement {
  const buttons = keys.map((key, i) =>
    button(key, () => type(key), {
      title: meanings.has(key) && `You can also type ${meanings.get(key)}`,
      "data-repeats": true,
      tabindex: i === 0 ? 0 : -1,
      onmousedown: (event: Event) => event.preventDefault(),
    }),
  );
  return h(
    "div",
    { class: "keyboard", role: "toolbar", "aria-label": "Symbols", onkeydown: moveByArrows },
    buttons,
  );
}

/** Moves the focus among the buttons of the element that handles the event. */
export function moveByArrows(event: KeyboardEvent): void {
  const offset = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
  const buttons = [...(event.currentTarget as Element).querySelectorAll("button")];
  const current = buttons.indexOf(event.target as HTMLButtonElement);
  if (offset && current >= 0) {
    event.preventDefault();
    buttons.at((current + offset) % buttons.length)?.focus();
  }
}

/** A keyboard that types into whichever of the inputs last had the focus. */
export function keyboardFor(inputs: TextField[]): HTMLElement {
  let current = inputs[0];
  inputs.forEach((input) => input.addEventListener("focus", () => (current = input)));
  return keyboard(formulaKeys, (text) => {
    current?.setRangeText(text, current.selectionStart ?? 0, current.selectionEnd ?? 0, "end");
    current?.dispatchEvent(new Event("input", { bubbles: true }));
    current?.focus();
  });
}
