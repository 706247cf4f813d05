import { type Child, h } from "./dom";

/** The mathematical spelling of each ASCII one. */
export const symbols = new Map(
  Object.entries({
    "&": "∧",
    or: "∨",
    not: "¬",
    "=>": "⇒",
    "<=>": "⇔",
    "/=": "≠",
    "<=": "≤",
    ">=": "≥",
    forall: "∀",
    exists: "∃",
    "@": "•",
    "*": "×",
    "-": "−",
    "->": "→",
    "[]": "□",
    ":=": "≔",
    "[[": "⟦",
    Z: "ℤ",
    N: "ℕ",
    R: "ℝ",
    mu: "μ",
    "|->": "↦",
    "++": "⧺",
  }),
);

/** These are operators only after a term: elsewhere they are names. */
const infixWords = new Map(Object.entries({ in: "∈", union: "∪", inter: "∩", subset: "⊆" }));

const words = (text: string) => new Set(text.split(" "));
const keywords = words(
  "if then else fi do od while invariant variant is var con proc val res val-res skip abort " +
    "div mod array of law tactic at asa fby first next latest hitherto",
);
const upright = words("true false min max abs sum product bag Bool length seq set map Char String");
const types = words("Z N R");
const beforeTypes = words(": of map to");

const token =
  /"(?:[^"\\]|\\.)*"|\|->|\+\+|val-res\b|[\p{L}_][\p{L}\p{N}_']*|\d+(?:\.\d+)?|<=>|[<>/:]=|[=-]>|\[\]|\[\[(?=\s)|\s+|./gsu;

function name(text: string): Child {
  const [, stem = text, digits] = /^(\p{L}.*?)(\d+)$/u.exec(text) ?? [];
  return [h("var", {}, stem), digits && h("sub", {}, digits)];
}

function endsTerm(text: string): boolean {
  const isOperator = keywords.has(text) || infixWords.has(text) || /^(or|not)$/.test(text);
  return /[\p{L}\p{N}_')\]}"]$/u.test(text) && !isOperator;
}

function typesetToken(text: string, previous: string): Child {
  if (infixWords.has(text) && (endsTerm(previous) || previous === ":")) {
    return infixWords.get(text);
  }
  // The empty sequence stands where a term begins; the box, after a program or first on its line.
  if (text === "[]" && /^(:?=|\/=|\+\+|\|->|[([{,]|then|else|in)$/.test(previous)) {
    return text;
  }
  // Z, N and R are types only where a type can stand: elsewhere they are users' names.
  const symbol = types.has(text) && !beforeTypes.has(previous) ? undefined : symbols.get(text);
  if (symbol) {
    return symbol;
  }
  if (keywords.has(text)) {
    return h("b", {}, text);
  }
  return /^[\p{L}_]/u.test(text) && !upright.has(text) ? name(text) : text;
}

/** A line breaks after one of these in preference to anywhere else. */
const joints = words("& or => <=> , ; @ -> then else");

/** One line of a formula or program, printed in ASCII, as a textbook sets it. */
export function typeset(ascii: string): Child[] {
  const pieces: Child[] = [];
  let phrase: Child[] = [];
  let previous = "";
  for (const [text] of ascii.replace(/(^|\s)\]\]/g, "$1⟧").matchAll(token)) {
    if (text === " " && joints.has(previous)) {
      pieces.push(h("span", { class: "phrase" }, phrase), " ");
      phrase = [];
    } else if (text !== " " || previous !== "not") {
      phrase.push(typesetToken(text, previous));
    }
    previous = text.trim() || previous;
  }
  return pieces.length > 0 ? [pieces, h("span", { class: "phrase" }, phrase)] : phrase;
}

/** Typesets text, among which may stand elements. What a line cannot hold hangs under it. */
export function typesetLines(pieces: (string | Node)[]): HTMLElement[] {
  const lines: HTMLElement[] = [];
  const startLine = (text: string) => {
    const indent = text.length - text.trimStart().length;
    lines.push(
      h(
        "span",
        { class: "line", style: `margin-left: ${indent / 2}em` },
        typeset(text.trimStart()),
      ),
    );
  };
  startLine("");
  for (const piece of pieces) {
    const [first, ...rest] = typeof piece === "string" ? piece.split("\n") : [];
    lines.at(-1)!.append(first === undefined ? piece : h("span", {}, typeset(first)));
    rest.forEach(startLine);
  }
  return lines;
}

export function math(ascii: string): HTMLElement {
  return h(
    "span",
    { class: "math" },
    ascii.includes("\n") ? typesetLines([ascii]) : typeset(ascii),
  );
}
