import { signs } from "../shared/results";

const has = (text: string | null | undefined, wanted: string) =>
  (text ?? "").toLowerCase().includes(wanted);

/** Shows the parts that match, and tells whether the item does. */
function sift(item: HTMLElement, file: string, phrase: string, statuses: string[]): boolean {
  const { name = "", kind } = item.dataset;
  const isNamed = has(file, phrase) || has(`${kind} ${name}`, phrase);
  const selector = statuses.map((status) => `.${status}`).join();
  // A name may hold the word of a status too.
  const spells = (status: string) => `${file} ${name}`.split(/[^a-z]+/i).includes(status);
  const hasStatus = !selector || item.matches(selector) || statuses.some(spells);
  // Nearly every item has some step that is verified, so that is asked of items only.
  const ofParts = statuses.flatMap((status) => (status === "verified" ? [] : `.${status}`)).join();
  const parts = [...item.querySelectorAll<HTMLElement>(".run, .steps > li")];
  const ofStatus = parts.filter(
    (part) => ofParts && (part.matches(ofParts) || part.querySelector(ofParts)),
  );
  const candidates = ofStatus.length > 0 ? ofStatus : hasStatus ? parts : [];
  const shown = new Set(candidates.filter((part) => isNamed || has(part.textContent, phrase)));
  parts.forEach((part) => (part.hidden = !shown.has(part)));
  const own = [...item.querySelectorAll(":scope > :is(summary, h3, div)")];
  const mentions = () => own.some(({ textContent }) => has(textContent, phrase));
  return shown.size > 0 || (hasStatus && (isNamed || mentions()));
}

/** Hides what lacks the text, or has none of the statuses that it names, and files left empty. */
export function filter(text: string, onlyUndischarged: boolean): void {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const isStatus = (word: string) => Object.hasOwn(signs, word);
  const statuses = words.filter(isStatus);
  const phrase = words.filter((word) => !isStatus(word)).join(" ");
  const sections = [...document.querySelectorAll("section")];
  for (const section of sections) {
    const file = section.querySelector("h2")!.textContent;
    const items = [...section.querySelectorAll<HTMLElement>(":scope > .item")];
    items.forEach((item) => (item.hidden = !sift(item, file, phrase, statuses)));
    section.hidden = items.every(
      (item) => item.hidden || (onlyUndischarged && item.matches(".verified")),
    );
  }
  document.querySelector<HTMLElement>("#nothing")!.hidden = sections.some(({ hidden }) => !hidden);
}
