// A newcomer is told how to begin, and how to go on.
import assert from "node:assert/strict";
import { test } from "node:test";
import { division } from "../support.ts";
import {
  becomes,
  click,
  development,
  hasStatus,
  hasText,
  prepare,
  previews,
  retype,
  sees,
  settled,
  tab,
  workbench,
} from "./driving.ts";

test("Help teaches the notation, and a derivation that works as it is told", async (t) => {
  const { page } = await workbench(t, "");
  await click(page, "Help");
  await sees(page, "dialog dt", /forall i : Z \| R @ P∀ i : ℤ \| R • P/);
  const lesson = await page.locator(".lesson li").evaluateAll((steps) =>
    steps.map((step) => ({
      word: step.querySelector("kbd")!.textContent,
      law: step.querySelector("b")!.textContent,
      values: [...step.querySelectorAll("code")].map(({ textContent }) => textContent),
    })),
  );
  await click(page, "Try the first derivation");
  await hasStatus(page, "incomplete");
  for (const { word, law, values } of lesson) {
    await page.getByLabel("Find a law or tactic").fill(word);
    await page.keyboard.press("Enter");
    assert.equal(await page.locator(".step-form h3 b").textContent(), law);
    for (const [i, value] of values.entries()) {
      await page.locator(".step-form input").nth(i).fill(value);
    }
    await previews(page, "verified");
    await click(page, "Add step");
    await settled(page);
  }
  await hasStatus(page, "verified");
});

test("the search knows a student's words", async (t) => {
  const { page } = await workbench(t, development("x : [x = 1]"));
  const laws = {
    if: "alt",
    "If statement": "alt",
    else: "alt",
    while: "iter",
    "while loop": "iter",
    sequence: "seqComp",
    ";": "seqComp",
    ":=": "assign",
    "local variable": "varInt",
    "following assignment": "fassign",
    seqCompI: "seqCompIV",
  };
  for (const [word, law] of Object.entries(laws)) {
    await page.getByLabel("Find a law or tactic").fill(word);
    assert.equal(await page.locator(".rule b").first().textContent(), law, word);
  }
  await page.getByLabel("Find a law or tactic").fill("zebra");
  await sees(page, ".rules", "Nothing is found");
});

test("a step that fails says how to go on", async (t) => {
  const specification = "x : [x = x0 + 2]";
  const { page } = await workbench(t, development(specification, "law assign(y := x + 2)"));
  await sees(page, ".targets", /Step 1 failed, at line 4.*varInt/s);
  await click(page.locator(".targets"), "Replace step 1");
  await sees(page, ".palette .site", "In place of step 1");
  await page.getByLabel("Find a law or tactic").fill("seqComp");
  await prepare(page, "seqComp", "x > 0");
  await sees(page, ".preview .advice", "seqCompIV");
  assert.equal(await page.locator(".step-form .primary").getAttribute("aria-disabled"), "true");
  await click(page, "Back");
  await click(page.locator(".targets"), "Edit step 1");
  await page.locator(".step-form textarea").fill("law assign(x := x + 2)");
  await page.keyboard.press("Enter");
  await hasText(page, development(specification, "law assign(x := x + 2)"));
  await hasStatus(page, "verified");
});

test("Code has a field for each input, keeps them through a typo, and reads −", async (t) => {
  const text = `const k : Z
triple add var x, y : Z code x := x + y + k post true end
equivalence same var u : Z code u := u + u code u := 2 * u end
lucid doubled output = k * first input end
`;
  const { page } = await workbench(t, text);
  const labels = async () =>
    (await page.locator(".inspector .field > span").allTextContents()).sort().join();
  const run = async (values: Record<string, string>) => {
    await becomes(labels, Object.keys(values).sort().join());
    for (const [name, value] of Object.entries(values)) {
      await page.locator(".inspector").getByLabel(name, { exact: true }).fill(value);
    }
    await click(page, "Run");
  };
  await tab(page, "Code");
  await run({ k: "1", x: "−5", y: "2" });
  await sees(page, "output", "x = -2");

  await retype(page, text.replace("x + y", "x + + y"));
  await sees(page, ".problems", "Line 2");
  await retype(page, text.replace("x + y", "x - y"));
  await page.locator("nav button", { hasText: "add" }).click();
  await click(page, "Run");
  await sees(page, "output", "x = -6");

  await page.locator("nav button", { hasText: "same" }).click();
  await run({ k: "0", u: "4" });
  await sees(page, "output", "u = 8");
  await page.locator("nav button", { hasText: "doubled" }).click();
  await run({ k: "2", input: "[−3, 1]" });
  await sees(page, "output", "output = -6");
});

test("a text that defines no tactic is not called well formed", async (t) => {
  const { page } = await workbench(t, division);
  await tab(page, "Tactics");
  await click(page, "New tactic…");
  for (const text of ["", "-- later", "const c : Z"]) {
    await page.getByLabel("Tactic", { exact: true }).fill("Tactic t() skip end");
    await sees(page, "dialog", "well formed");
    await page.getByLabel("Tactic", { exact: true }).fill(text);
    await sees(page, "dialog [role=status]", "There is no tactic here");
    await click(page, "Put it in the file");
    await sees(page, "dialog [role=alert]", "nothing to put");
  }
  await hasText(page, division);
});
