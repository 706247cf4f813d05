// The report reads well without this script, which adds notation, graphs and a filter. It works
// on a section only once that is opened, so the size of the report costs nothing at the start.
import { type Destination, drawGraph } from "../shared/graph";
import { math } from "../shared/notation";
import type { Item } from "../shared/results";

function reveal(element: Element | null | undefined): void {
  for (
    let open = element?.closest("details");
    open;
    open = open.parentElement?.closest("details")
  ) {
    open.open = true;
  }
  element?.scrollIntoView({ block: "start" });
  (element as HTMLElement | undefined)?.focus({ preventScroll: true });
}

function go(item: HTMLElement, to: Destination): void {
  if ("step" in to) {
    return reveal(item.querySelectorAll(".steps > li")[to.step]);
  }
  const siblings = item.closest("section")!.querySelectorAll<HTMLElement>(".item");
  reveal([...siblings].find(({ dataset }) => dataset.name === to.fact.name));
}

function prepare(section: HTMLDetailsElement): void {
  for (const element of section.querySelectorAll(".ascii")) {
    if (element.closest("details") === section) {
      element.replaceWith(math(element.textContent ?? ""));
    }
  }
  const data = section.querySelector(":scope > script");
  if (data) {
    const item: Item = JSON.parse(data.textContent ?? "");
    data.replaceWith(drawGraph(item, (to) => go(section.closest(".item")!, to)));
  }
}

/** Hides each item, run of steps or step that lacks the text, unless its item's name has it. */
function filter(wanted: string): void {
  const has = (text: string | null | undefined) => (text ?? "").toLowerCase().includes(wanted);
  for (const item of document.querySelectorAll<HTMLElement>(".item")) {
    const named = has(item.dataset.name);
    const parts = [...item.querySelectorAll<HTMLElement>(".run, .steps > li")];
    parts.forEach((part) => (part.hidden = !named && !has(part.textContent)));
    item.hidden = !named && parts.every(({ hidden }) => hidden);
  }
}

document.addEventListener(
  "toggle",
  ({ target }) => target instanceof HTMLDetailsElement && target.open && prepare(target),
  true,
);
document.querySelectorAll<HTMLDetailsElement>("details[open]").forEach(prepare);

const search = document.querySelector<HTMLInputElement>("#search")!;
search.addEventListener("input", () => filter(search.value.trim().toLowerCase()));
search.hidden = false;
