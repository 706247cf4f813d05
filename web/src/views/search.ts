import type { Rule } from "../session/protocol.ts";

/** What a student may call the program that a law gives. */
const everydayWords: Record<string, string> = {
  alt: "if else fi then conditional branch branches case cases choice guard guards switch",
  iter: "while do od for loop repeat until invariant variant termination",
  seqComp:
    "; sequence semicolon compose composition split middle intermediate initialise initialize",
  assign: ":= ≔ = set store update assignment",
  varInt: "var variable local declare declaration block temporary",
  skipIntro: "skip nothing empty",
  strPost: "post postcondition strengthen stronger",
  weakPre: "pre precondition weaken weaker",
  fixInitValue: "con constant initial old original",
  procArgsIntro: "proc procedure function method subroutine",
  variantIntro: "recursion recursive",
  choose: "pick any member",
  fassign: "last following",
  leadingAssign: "first leading",
  contractFrame: "frame",
};

/** The lower the better; -1 when the word has nothing to do with the rule. */
function rank({ name, spellings, doc }: Rule, word: string): number {
  const names = spellings.map((each) => each.toLowerCase());
  const everyday = Object.hasOwn(everydayWords, name) ? everydayWords[name]!.split(" ") : [];
  return [
    names.includes(word),
    everyday.includes(word) || everyday.includes(word.replace(/s$/, "")),
    names.some((each) => each.startsWith(word)),
    everyday.some((each) => each.startsWith(word)),
    names.some((each) => each.includes(word)),
    doc.toLowerCase().includes(word),
  ].indexOf(true);
}

/** The best first. A word that finds nothing, as in `if statement`, spoils no other. */
export function matching(rules: Rule[], wanted: string): Rule[] {
  const words = wanted.toLowerCase().match(/[\p{L}\p{N}_]+|[:=;≔]+/gu) ?? [];
  const missed = 6;
  const scored = rules.map((rule) => {
    const ranks = words.map((word) => rank(rule, word));
    const score = ranks.reduce((sum, each) => sum + (each < 0 ? missed : each), 0);
    const isItsName = rank(rule, words.join("")) === 0;
    return { rule, score: isItsName ? -1 : score, found: isItsName || ranks.some((r) => r >= 0) };
  });
  return scored
    .filter(({ found }) => found || wanted.trim() === "")
    .sort((a, b) => a.score - b.score)
    .map(({ rule }) => rule);
}
