// The report reads well without this script, which adds notation, graphs and a filter. It works
// on a section only once that is opened, so the size of the report costs nothing at the start.
import { type Destination, GraphView } from "../shared/graph";
import { math } from "../shared/notation";
import { declares, type Item } from "../shared/results";
import { filter } from "./filter";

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
  reveal([...siblings].find(({ dataset }) => declares(dataset.kind!, dataset.name!, to.fact)));
}

function prepare(section: HTMLDetailsElement): void {
  for (const element of section.querySelectorAll<HTMLElement>(".ascii:not([hidden])")) {
    if (element.closest("details") === section) {
      element.after(math(element.textContent ?? ""));
      element.hidden = true; // the filter still finds what is typed in ASCII
    }
  }
  const data = section.querySelector(":scope > script");
  if (data) {
    const item: Item = JSON.parse(data.textContent ?? "");
    const graph = new GraphView((to) => go(section.closest(".item")!, to));
    graph.show(item);
    data.replaceWith(graph.element);
  }
}

document.addEventListener(
  "toggle",
  ({ target }) => target instanceof HTMLDetailsElement && target.open && prepare(target),
  true,
);
document.querySelectorAll<HTMLDetailsElement>("details[open]").forEach(prepare);

const search = document.querySelector<HTMLInputElement>("#search")!;
const undischarged = document.querySelector<HTMLInputElement>("#undischarged")!;
document
  .querySelector(".controls")!
  .addEventListener("input", () => filter(search.value, undischarged.checked));
search.hidden = false;
