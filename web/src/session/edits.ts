// Every action of the page is one of these edits of the text.
import type { Edit, Entry, Parameter, Rule, Span } from "./protocol";

export function applied(text: string, edit: Edit): string {
  return text.slice(0, edit.from) + edit.insert + text.slice(edit.to);
}

/** The smallest single edit that turns one text into the other. */
export function difference(before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) {
    head++;
  }
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) {
    tail++;
  }
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

function lineStart(text: string, offset: number): number {
  return text.slice(0, offset).lastIndexOf("\n") + 1;
}

function hasBareComma(text: string): boolean {
  let depth = 0;
  for (const letter of text) {
    depth += "([{⟨".includes(letter) ? 1 : ")]}⟩".includes(letter) ? -1 : 0;
    if (letter === "," && depth === 0) {
      return true;
    }
  }
  return false;
}

function argument(text: string, parameter: Parameter, standsAlone: boolean): string {
  if (parameter.kind.startsWith("list") && !/^[[⟨]/.test(text)) {
    return `[${text}]`;
  }
  const bareParameters = /^(val|res|val-res)\s+\S+.*:/.test(text);
  return bareParameters || (hasBareComma(text) && !standsAlone) ? `(${text})` : text;
}

/** Adds the brackets that the language wants around each argument. */
export function application(rule: Rule, values: string[]): string {
  const standsAlone = rule.keyword === "law" && rule.parameters.length === 1;
  const given = rule.parameters.flatMap((parameter, i) =>
    values[i] ? [argument(values[i], parameter, standsAlone)] : [],
  );
  return `${rule.keyword} ${rule.name}(${given.join(", ")})`;
}

export function addStep(text: string, entry: Entry, words: string[]): Edit {
  const end = entry.derivation!.end;
  const step = ["step", ...words].filter(Boolean).join(" ");
  const last = entry.steps.at(-1)?.from;
  const margin = last === undefined ? "" : text.slice(lineStart(text, last), last);
  const indent = /^[ \t]+$/.test(margin) ? margin : "  ";
  const start = lineStart(text, end);
  return text.slice(start, end).trim() === ""
    ? { from: start, to: start, insert: `${indent}${step}\n` }
    : { from: end, to: end, insert: `\n${indent}${step}\n` };
}

/** Takes the whole lines, when nothing else stands on them. */
export function remove(text: string, { from, to }: Span): Edit {
  const start = lineStart(text, from);
  const rest = /^[ \t]*(\n|$)/.exec(text.slice(to));
  const alone = rest && text.slice(start, from).trim() === "";
  return alone ? { from: start, to: to + rest[0].length, insert: "" } : { from, to, insert: "" };
}

export function appendItem(text: string, item: string): Edit {
  const gap =
    text.trim() === "" || text.endsWith("\n\n") ? "" : text.endsWith("\n") ? "\n" : "\n\n";
  return { from: text.length, to: text.length, insert: `${gap}${item}\n` };
}

/** Above the item at `offset`, and above the comment that heads it. */
export function insertItem(text: string, offset: number, item: string): Edit {
  let from = text.slice(lineStart(text, offset), offset).trim() ? offset : lineStart(text, offset);
  while (from > 0 && /^\s*--.*\n$/.test(text.slice(lineStart(text, from - 1), from))) {
    from = lineStart(text, from - 1);
  }
  return { from, to: from, insert: `${item}\n\n` };
}
