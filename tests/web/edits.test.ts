import assert from "node:assert/strict";
import { test } from "node:test";
import {
  addStep,
  application,
  applied,
  difference,
  insertItem,
  remove,
} from "../../web/src/session/edits.ts";
import type { Entry, Rule } from "../../web/src/session/protocol.ts";

function rule(keyword: Rule["keyword"], ...kinds: string[]): Rule {
  const parameters = kinds.map((kind) => ({ name: "p", kind, optional: false }));
  return { keyword, name: "r", spellings: [], signature: "", parameters, doc: "" };
}

test("arguments get the brackets that the language wants", () => {
  assert.equal(application(rule("law", ""), ["x, y := 0, 1"]), "law r(x, y := 0, 1)");
  assert.equal(
    application(rule("tactic", "", ""), ["x, y := 0, 1", "f(x, y)"]),
    "tactic r((x, y := 0, 1), f(x, y))",
  );
  assert.equal(
    application(rule("law", "list", ""), ["a, b", "val n : Z"]),
    "law r([a, b], (val n : Z))",
  );
  assert.equal(application(rule("law", "list", ""), ["⟨a, b⟩", ""]), "law r(⟨a, b⟩)");
});

test("a step goes before `end`, wherever that stands", () => {
  const withStep = (text: string) => {
    const steps = text.includes("step") ? [{ from: text.indexOf("step"), to: 0 }] : [];
    const entry = { steps, derivation: { end: text.lastIndexOf("end") } } as Entry;
    return applied(text, addStep(text, entry, ["", "at 2", "skip"]));
  };
  assert.equal(withStep("d\n\tstep s -- why\n end"), "d\n\tstep s -- why\n\tstep at 2 skip\n end");
  assert.equal(withStep("d spec s end"), "d spec s \n  step at 2 skip\nend");
});

test("removing and inserting leave comments with what they are about", () => {
  assert.equal(applied("a\n  bb\nc", remove("a\n  bb\nc", { from: 4, to: 6 })), "a\nc");
  assert.equal(applied("  bb -- why", remove("  bb -- why", { from: 2, to: 4 })), "   -- why");
  const text = "a\n-- about b\nb\n";
  assert.equal(
    applied(text, insertItem(text, text.lastIndexOf("b"), "T")),
    "a\nT\n\n-- about b\nb\n",
  );
});

test("the difference of two texts turns one into the other", () => {
  const texts = ["", "a", "aa", "aba", "ab∀ba", "ba"];
  for (const before of texts) {
    texts.forEach((after) => assert.equal(applied(before, difference(before, after)), after));
  }
  assert.deepEqual(difference("abc", "axc"), { from: 1, to: 2, insert: "x" });
});
