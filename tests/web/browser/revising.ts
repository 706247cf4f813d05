// Steps stay with their specifications. `revise.test.ts` has the many shapes of derivation.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  click,
  development,
  dialog,
  hasStatus,
  hasText,
  prepare,
  previews,
  sees,
  settled,
  source,
  threeBranches,
  workbench,
} from "./driving.ts";

const [left, middle, right] = ["law assign(y := -x)", "law assign(y := 0)", "law assign(y := x)"];

test("removing a step leaves the later ones on their specifications", async (t) => {
  const { page } = await workbench(t, threeBranches(left, middle, right));
  await click(page, "Remove step 2");
  await hasText(page, threeBranches(`at 2 ${middle}`, `at 2 ${right}`));
  await hasStatus(page, "incomplete");
  await sees(page, ".open", "x < 0");
  assert.ok(
    await page.locator(".inspector").evaluate((pane) => pane.contains(document.activeElement)),
  );
  await click(page, "↶ Undo");
  await hasText(page, threeBranches(left, middle, right));
});

test("a double click removes one step, however soon the page is redrawn", async (t) => {
  const { page } = await workbench(t, threeBranches(left, middle, right));
  await page.getByRole("button", { name: "Remove step 2" }).hover();
  await page.mouse.down();
  await page.mouse.up();
  const once = threeBranches(`at 2 ${middle}`, `at 2 ${right}`);
  await hasText(page, once);
  await hasStatus(page, "incomplete");
  const asked: string[] = [];
  page.on("request", (request) => request.url().endsWith("/revise") && asked.push(request.url()));
  // WebDriver BiDi cannot say that a click is the second of two.
  await page.getByRole("button", { name: "Remove step 2" }).dispatchEvent("click", { detail: 2 });
  await click(page, "Save");
  await sees(page, ".file [role=status]", /^saved$/);
  assert.deepEqual(asked, []);
  assert.equal(await source(page), once);
});

test("removing a step that others refine asks what is to become of them", async (t) => {
  const { page } = await workbench(t, threeBranches(left, middle));
  const bare = development("y : [y >= x & y >= -x]");
  await click(page, "Remove step 1");
  await sees(page, "dialog", /step 2: law assign\(y := -x\)step 3/);
  await click(dialog(page), "Cancel");
  await click(page, "Remove step 1");
  await click(page, "Keep them as comments");
  await hasText(page, bare.replace("end", `  -- step ${left}\n  -- step ${middle}\nend`));
  await click(page, "↶ Undo");
  await sees(page, "main[aria-busy=false] .steps", "step 3");
  await click(page, "Remove step 1");
  await click(page, "Remove them too");
  await hasText(page, bare);
});

test("a step is edited in place, and the steps beneath it follow their branches", async (t) => {
  const { page } = await workbench(t, threeBranches(left, middle, right));
  await click(page, "Edit step 1");
  const tactic = page.locator(".step-form textarea");
  assert.equal(await tactic.inputValue(), "law alt([x < 0, x = 0, x > 0])");
  await tactic.fill("law alt([x < 0, x > 0])");
  await sees(page, ".preview[aria-busy=false]", /become comments:step 3/);
  await tactic.fill("law alt([x < 0, x = 0 or x = 1, x > 0])");
  await sees(page, ".preview[aria-busy=false]", /then not verified:step 3/);
  await tactic.fill("law alt([x > 0, x = 0, x < 0])");
  await page.getByLabel("step label").fill("split");
  await previews(page, "verified");
  await click(page, "Replace the step");
  await hasText(
    page,
    development(
      "y : [y >= x & y >= -x]",
      "split: law alt([x > 0, x = 0, x < 0])",
      `at 3 ${left}`,
      `at 2 ${middle}`,
      right,
    ),
  );
  await hasStatus(page, "verified");
});

test("a step is replaced in place by a law that fits its specification", async (t) => {
  const { page } = await workbench(t, threeBranches(left, `zero: ${middle}`, right));
  await click(page, "Replace zero");
  await sees(page, ".palette .site", /In place of zero.*x = 0/);
  await prepare(page, "strPost", "y = 0 & x = 0");
  await previews(page, "verified");
  await click(page, "Replace the step");
  await hasText(page, threeBranches(left, "zero: law strPost(y = 0 & x = 0)", `at 2 ${right}`));
  await settled(page);
  await hasStatus(page, "incomplete");
});
