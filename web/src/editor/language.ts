import type { CompletionSource } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import grammar from "../../../editors/vscode/angel.tmLanguage.json";
import type { Rule } from "../session/protocol";

// The rules are those of the VS Code grammar, so that the two colour alike.
const rules = grammar.patterns.map(({ name, match }) => ({
  scope: name.split(".", 2).join("_"),
  pattern: new RegExp(match, "uy"),
}));

const tokenTable = {
  comment_line: tags.comment,
  string_quoted: tags.string,
  constant_numeric: tags.number,
  constant_language: tags.number,
  entity_name: tags.labelName,
  keyword_other: tags.definitionKeyword,
  keyword_control: tags.keyword,
  keyword_operator: tags.operator,
  support_type: tags.typeName,
  support_function: tags.labelName,
  variable_other: tags.variableName,
};

const angel = StreamLanguage.define({
  name: "angel",
  tokenTable,
  languageData: { commentTokens: { line: "--" } },
  token(stream) {
    for (const { scope, pattern } of rules) {
      pattern.lastIndex = stream.pos;
      if (pattern.test(stream.string) && pattern.lastIndex > stream.pos) {
        stream.pos = pattern.lastIndex;
        return scope;
      }
    }
    stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--quiet)", fontStyle: "italic" },
  { tag: tags.definitionKeyword, color: "var(--keyword)", fontWeight: "bold" },
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: tags.labelName, color: "var(--accent)" },
  { tag: [tags.number, tags.string, tags.typeName], color: "var(--literal)" },
]);

export const language = [angel, syntaxHighlighting(colours)];

export function parameterList(rule: Rule): string {
  return rule.signature.slice(rule.name.length);
}

export function completeRules(known: () => Rule[]): CompletionSource {
  return (context) => {
    const [, keyword, typed = ""] =
      /^(law|tactic)\s+(\w*)$/.exec(context.matchBefore(/\b(law|tactic)\s+\w*/)?.text ?? "") ?? [];
    const options = known()
      .filter((rule) => rule.keyword === keyword)
      .flatMap((rule) =>
        rule.spellings.map((label) => ({
          label,
          detail: parameterList(rule),
          info: rule.doc || undefined,
        })),
      );
    return keyword ? { from: context.pos - typed.length, options, validFor: /^\w*$/ } : null;
  };
}
