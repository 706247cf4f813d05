// The main ways through the workbench.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { eventually, folderWith, runUriel, serve } from "../support.ts";
import {
  click,
  hasText,
  prepare,
  retype,
  sees,
  settled,
  source,
  tab,
  take,
  visit,
  workbench,
} from "./driving.ts";

test("division is derived by clicks, made a tactic, run, saved and verified", async (t) => {
  const folder = folderWith(t, {});
  const page = await visit(t, (await serve(t, folder)).address);
  await click(page, "Start from a specification");
  const specification = {
    Name: "division",
    Variables: "a, b, q, r : Z",
    Frame: "q, r",
    Precondition: "a >= 0 & b > 0",
    Postcondition: "q = a div b & r = a mod b",
  };
  for (const [label, value] of Object.entries(specification)) {
    await page.getByRole("dialog").getByLabel(label, { exact: true }).fill(value);
  }
  await click(page, "Start a new file");
  await sees(page, ".open", "a ≥ 0 ∧ b > 0");

  const invariant = "b > 0 & a = q * b + r & 0 <= r";
  await take(page, "strPost", `${invariant} & not r >= b`);
  await take(page, "seqComp", invariant);
  await page.locator(".open").nth(1).click();
  await take(page, "iter", "r >= b", "r");
  await page.locator(".open").first().click();
  await take(page, "assign", "q, r := 0, a");
  const sound = await source(page);
  assert.match(sound, /step at 2 law iter\(\[r >= b\], r\)/);

  // A wrong step shows its counterexample before it is taken, and after.
  await prepare(page, "assign", "q, r := q + 2, r - b");
  await sees(page, ".preview .counterexample", /b = \d/);
  assert.equal(await source(page), sound);
  await click(page, "Add step");
  await sees(page, ".inspector .counterexample", /b = \d/);
  await sees(page, ".work .heading .badge", "✗ refuted");
  await tab(page, "Graph");
  await page.locator(".vertex.step.refuted").click();
  await sees(page, ".steps > li.refuted:focus-within", "q + 2");

  await click(page, "↶ Undo");
  await sees(page, ".work .heading .badge", "incomplete");
  assert.equal(await source(page), sound);
  await click(page, "↷ Redo");
  await sees(page, ".work .heading .badge", "refuted");
  await click(page, "↶ Undo");
  await take(page, "assign", "q, r := q + 1, r - b");
  await sees(page, ".work .heading .badge", "✓ verified");

  await click(page, "Make a tactic…");
  await page.getByRole("dialog").getByLabel("Name").fill("repeatedly");
  await sees(page, "dialog .preview", /Tactic repeatedly\([^]*It replays/);
  await click(page, "Replace the steps");
  await sees(page, ".steps > li.verified", "tactic repeatedly(");

  await tab(page, "Code");
  await page.locator(".inspector").getByLabel("a", { exact: true }).fill("17");
  await page.locator(".inspector").getByLabel("b", { exact: true }).fill("5");
  await click(page, "Run");
  await sees(page, "output", /q = 3\s+r = 2/);

  await click(page, "Save");
  await sees(page, ".file [role=status]", /^saved$/);
  assert.equal(readFileSync(join(folder, "division.angel"), "utf8"), await source(page));
  const verified = runUriel(folder, "verify", "division.angel", "--format", "json");
  assert.equal(verified.status, 0);
  assert.match(JSON.parse(verified.stdout).items[0].steps[0].source, /tactic repeatedly/);
});

test("a step is taken, saved and undone from the keyboard", async (t) => {
  const text = "development one\n  var x : Z\n  spec x : [x = 1]\nend\n";
  const { page, file } = await workbench(t, text);
  await sees(page, ".open", "x = 1");
  await page.keyboard.type("/assign\nx := 1\n");
  await sees(page, ".work .heading .badge", "verified");
  await page.keyboard.press("Control+s");
  await eventually("the step is saved", () =>
    readFileSync(file, "utf8").includes("  step law assign(x := 1)\nend"),
  );
  await page.keyboard.press("Control+z");
  await sees(page, ".open", "x = 1");

  await page.keyboard.press("Alt+0");
  await page.keyboard.press("Control+End");
  await page.keyboard.type("lemma wrong: <img src=x>");
  await sees(page, ".problems", "Line 5");
  assert.equal(await page.locator("img[src=x]").count(), 0);
});

test("a click is not lost when the page is redrawn in the middle of it", async (t) => {
  const text = "development one var x : Z spec x : [x = 1] end\n";
  const { page } = await workbench(t, text);
  await page.locator(".rule").first().hover();
  await page.mouse.down();
  await page.evaluate(() => document.querySelector<HTMLElement>("[aria-current]")!.click());
  await page.mouse.up();
  await page.locator(".step-form").waitFor();
});

test("an example is opened and a tactic written", async (t) => {
  const page = await visit(t, (await serve(t, folderWith(t, {}))).address);
  await click(page, "Open…");
  await page.locator(".files button", { hasText: "division" }).first().click();
  await sees(page, ".work .heading .badge", "verified");
  await tab(page, "Tactics");
  await click(page, "New tactic…");
  await sees(page, "dialog", "well formed");
  await page.getByLabel("Tactic", { exact: true }).fill("Tactic mine() law skipIntr() end");
  await sees(page, "dialog .complaint", "skipIntro");
  await page.getByLabel("Tactic", { exact: true }).fill("Tactic mine() law skipIntro() end");
  await sees(page, "dialog", "well formed");
  await click(page, "Put it in the file");
  await sees(page, ".tactic[open]", "mine()");

  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await paper();
  await click(page, "Light / dark");
  assert.notEqual(await paper(), light);
});

test("the text is formatted, in either spelling, or the reason is given", async (t) => {
  const rough = "lemma l:1<=2−0 -- “so”\n";
  const { page } = await workbench(t, "");
  await retype(page, rough);
  await page.keyboard.press("Alt+Shift+F");
  await hasText(page, "lemma l: 1 <= 2 − 0 -- “so”\n");
  await click(page, "Format…");
  await click(page, "With signs: ∧ ≤ ∀");
  await hasText(page, "lemma l: 1 ≤ 2 − 0 -- “so”\n");
  await retype(page, "\nlemma l: (1");
  await page.keyboard.press("Alt+Shift+F");
  await sees(page, ".alerts", "Line 2: this `(` has no `)`");
});

test("a suggested step is taken, and then all that are left", async (t) => {
  const text =
    "development root\n  const n : N\n  var r : N\n  spec r : [r * r <= n & n < (r + 1) * (r + 1)]\nend\n";
  const { page } = await workbench(t, text);
  await click(page, "Suggest a step");
  await click(page, "Take the first");
  await sees(page, ".open", /r . r ≤ n\]/);
  assert.match(await source(page), /^  step law seqComp\(r \* r <= n\)\nend/m);
  await settled(page);
  await page.locator(".open").nth(1).click();
  await click(page, "Suggest a step");
  await page.getByRole("button", { name: /^Take all/ }).click();
  await eventually("the loop is derived", async () =>
    /step at 2 law iter.*\n  step at 2 law assign/.test(await source(page)),
  );
});
