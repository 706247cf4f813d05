import { type Child, counted, h } from "./dom";

/** The mathematical spelling of each ASCII one. */
export const symbols = new Map(
  Object.entries({
    "&": "∧",
    or: "∨",
    not: "¬",
    "=>": "⇒",
    "<=>": "⇔",
    "<==": "⇐",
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
    "div mod array of law tactic at asa fby first next latest hitherto " +
    "let using proof have obtain calc cases assert ghost",
);
const upright = words("true false min max abs sum product bag Bool length seq set map Char String");
const types = words("Z N R");
const beforeTypes = words(": of map to");

const token =
  /"(?:[^"\\]|\\.)*"|\|->|\+\+|val-res\b|[\p{L}_][\p{L}\p{N}_']*|\d+(?:\.\d+)?|<=[=>]|[<>/:]=|[=-]>|\[\]|\[\[(?=\s)|\s+|./gsu;

function name(text: string): Child {
  const [, stem = text, digits] = /^(\p{L}.*?)(\d+)$/u.exec(text) ?? [];
  return [h("var", {}, stem), digits && h("sub", {}, digits)];
}

function endsTerm(text: string): boolean {
  const isOperator =
    keywords.has(text) || infixWords.has(text) || /^(or|not|match|with)$/.test(text);
  return /[\p{L}\p{N}_')\]}"]$/u.test(text) && !isOperator;
}

/** `[]` is the box between two branches, or else the empty array. */
function isBox(previous: string, next: string): boolean {
  const endsBranch = endsTerm(previous) || /^(skip|abort|fi|od|⟧)$/.test(previous);
  const followsTerm = /^(|[=,;:)\]}&+]|\/=|\+\+|[=-]>|<=>|or|in|then|else)$/.test(next);
  return previous === "" ? !followsTerm : endsBranch;
}

function typesetToken(text: string, previous: string): Child {
  if (infixWords.has(text) && (endsTerm(previous) || previous === ":")) {
    return infixWords.get(text);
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

/** Typesetting more of one line than this would hold up the page. */
const longestLine = 4000;

/** The end of a long line, folded away in chunks that are laid out only once they are in view. */
function rest(text: string): HTMLElement {
  const chunks = text.match(new RegExp(`.{1,${longestLine}}`, "gsu"))!;
  return h(
    "details",
    { class: "rest" },
    h("summary", {}, `… and ${counted(text.length, "character")} more`),
    chunks.map((chunk) => h("div", {}, chunk)),
  );
}

/** One line of a formula or program, printed in ASCII, as a textbook sets it. */
export function typeset(ascii: string): Child[] {
  if (ascii.length > longestLine) {
    const cut = ascii.lastIndexOf(" ", longestLine - 1) + 1 || longestLine;
    return [typeset(ascii.slice(0, cut)), rest(ascii.slice(cut))];
  }
  const pieces: Child[] = [];
  let phrase: Child[] = [];
  let previous = "";
  const tokens = ascii.replace(/(^|\s)\]\]/g, "$1⟧").match(token) ?? [];
  for (const [i, text] of tokens.entries()) {
    if (text === "[]") {
      const box = isBox(previous, tokens[i + 1]?.trim() || (tokens[i + 2] ?? ""));
      phrase.push(box ? symbols.get(text) : text);
      previous = box ? "□" : text;
      continue;
    }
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
    const [first, ...others] = typeof piece === "string" ? piece.split("\n") : [];
    lines.at(-1)!.append(first === undefined ? piece : h("span", {}, typeset(first)));
    others.forEach(startLine);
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
