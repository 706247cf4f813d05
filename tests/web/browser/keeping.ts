// Nothing that was typed is lost without a question.
import assert from "node:assert/strict";
import { readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { division, folderWith, serve } from "../support.ts";
import {
  becomes,
  click,
  closeTab,
  dialog,
  hasStatus,
  hasText,
  prepare,
  previews,
  secondTab,
  sees,
  settled,
  source,
  tab,
  threeBranches,
  typeAtEnd,
  typeOver,
  visit,
  workbench,
} from "./driving.ts";

async function draftsListed(page: Page): Promise<string[]> {
  await click(page, "Open…");
  await dialog(page).waitFor();
  const names = await page.locator(".draft > :first-child").allTextContents();
  await click(page, "Close");
  return names.map((name) => name.split(",")[0]!);
}

async function open(page: Page, name: string): Promise<void> {
  await click(page, "Open…");
  await click(dialog(page), name);
  await sees(page, ".file b", name.replace(/.*\//, ""));
  await settled(page);
}

test("neither a reload nor a change on disk loses anything", async (t) => {
  const { page, file } = await workbench(t, division);
  await sees(page, ".work .heading .badge", "verified");

  writeFileSync(file, `${division}-- first\n`);
  await sees(page, ".cm-line", "-- first");

  await click(page, "Remove body");
  await hasStatus(page, "incomplete");
  await page.reload();
  await sees(page, ".work .heading .badge", "incomplete");
  await click(page, "↶ Undo");
  await sees(page, ".work .heading .badge", "verified");
  await click(page, "↷ Redo");

  writeFileSync(file, `${division}-- second\n`);
  await click(page, "Save");
  await sees(page, ".alerts", "has changed on disk");
  assert.match(readFileSync(file, "utf8"), /second/);
  await click(page, "Overwrite it");
  await sees(page, ".file [role=status]", /^saved$/);
  assert.doesNotMatch(readFileSync(file, "utf8"), /second|body/);
});

test("the draft of a closed tab outlasts a reload of another tab", async (t) => {
  const { page } = await workbench(t, "-- saved\n");
  const other = await secondTab(page);
  await typeAtEnd(other, "-- typed");
  await closeTab(other);
  await page.reload();
  await hasText(page, "-- saved\n-- typed");
});

test("two tabs that edit one file keep a draft each", async (t) => {
  const { page, file } = await workbench(t, "-- saved\n");
  const other = await secondTab(page);
  await typeAtEnd(other, "-- theirs");
  await closeTab(other);
  await typeAtEnd(page, "-- mine");
  await page.reload();
  await hasText(page, "-- saved\n-- mine");
  assert.deepEqual(await draftsListed(page), ["a.angel", "a.angel"]);

  await click(page, "Save");
  await sees(page, ".file [role=status]", /^saved$/);
  await page.reload();
  await hasText(page, "-- saved\n-- mine");
  await click(page.locator(".alerts"), "Open it");
  await hasText(page, "-- saved\n-- theirs");
  await sees(page, ".alerts", "has changed on disk");
  assert.equal(readFileSync(file, "utf8"), "-- saved\n-- mine");
});

test("Save as asks about a draft of that name, and keeps it", async (t) => {
  const { page, folder } = await workbench(t, "-- a\n");
  const address = new URL(page.url());
  address.searchParams.set("file", "b.angel");
  await page.goto(address.href);
  await settled(page);
  await typeAtEnd(page, "-- only a draft");
  await open(page, "a.angel");

  await click(page, "Save as…");
  await dialog(page).getByLabel("File").fill("b");
  await click(dialog(page), "Save");
  await click(page, "Save all the same");
  await sees(page, ".file b", "b.angel");
  assert.equal(readFileSync(join(folder, "b.angel"), "utf8"), "-- a\n");
  await page.reload();
  await click(page.locator(".alerts"), "Open it");
  await hasText(page, "-- only a draft");
});

test("a draft that release 0.1 stored opens, with its history", async (t) => {
  const folder = folderWith(t, { "a.angel": "-- saved\n", "b.angel": "" });
  const page = await visit(t, (await serve(t, join(folder, "b.angel"))).address);
  await settled(page);
  const stored = `{"editor":{"doc":"-- saved\\n-- typed\\n","selection":{"ranges":[{"anchor":0,"head":0}],"main":0},"history":{"done":[{"changes":[9,[9]],"startSelection":{"ranges":[{"anchor":0,"head":0}],"main":0},"selectionsAfter":[]}],"undone":[]}},"base":{"text":"-- saved\\n","stamp":"STAMP"}}`;
  const stamp = await page.evaluate(async () => {
    const headers = {
      Authorization: `Bearer ${new URLSearchParams(location.search).get("token")}`,
    };
    const answer = await fetch("/api/open", {
      method: "POST",
      headers,
      body: '{"path":"a.angel"}',
    });
    return (await answer.json()).stamp as string;
  });
  const prefix = `uriel draft ${JSON.stringify(realpathSync(folder))} `;
  await page.evaluate(
    (items) => items.forEach(([key, value]) => localStorage.setItem(key!, value!)),
    [
      [`${prefix}a.angel`, stored.replace("STAMP", stamp)],
      [`${prefix}damaged.angel`, "{"],
    ],
  );
  assert.deepEqual(await draftsListed(page), ["a.angel"]);
  await open(page, "a.angel");
  await hasText(page, "-- saved\n-- typed\n");
  await click(page, "↶ Undo");
  await hasText(page, "-- saved\n");
  assert.deepEqual(await draftsListed(page), []);
});

test("an example is no draft until it is edited, and a draft can be discarded", async (t) => {
  const { page } = await workbench(t, "-- a\n");
  await open(page, "classics/gcd.angel");
  const example = await source(page);
  await page.reload();
  await hasText(page, example);
  await open(page, "a.angel");
  assert.deepEqual(await draftsListed(page), []);

  await open(page, "classics/gcd.angel");
  await typeAtEnd(page, "-- mine");
  await open(page, "a.angel");
  await click(page, "Open…");
  await click(page, "Discard the draft of gcd.angel");
  await click(dialog(page), "Cancel");
  await click(page, "Discard the draft of gcd.angel");
  await click(dialog(page), "Discard");
  await page.locator(".draft").waitFor({ state: "detached" });
  await click(page, "Close");

  await typeAtEnd(page, "-- slip");
  await click(page, "Discard…");
  await click(dialog(page), "Discard");
  await hasText(page, "-- a\n");
  assert.deepEqual(await draftsListed(page), []);
  await click(page, "↶ Undo");
  await hasText(page, "-- a\n-- slip");
});

test("edits for which the browser has no room are not left behind", async (t) => {
  const { page } = await workbench(t, "-- a\n", { "b.angel": "-- b\n" });
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await typeAtEnd(page, "-- mine");
  await click(page, "Open…");
  await click(dialog(page), "b.angel");
  await sees(page, ".alerts", "no room");
  assert.equal(await source(page), "-- a\n-- mine");
});

test("a tactic being written outlasts Escape and a reload", async (t) => {
  const { page } = await workbench(t, division);
  const tactic = page.getByLabel("Tactic", { exact: true });
  await tab(page, "Tactics");
  await click(page, "New tactic…");
  await typeOver(tactic, "Tactic mine() skip");
  // An Escape that comes soon after typing is taken by the editor's completion.
  await becomes(() => page.keyboard.press("Escape").then(() => dialog(page).count()), 0);
  await sees(page, ".alerts", "that you were writing");
  await click(page, "New tactic…");
  assert.equal(await tactic.textContent(), "Tactic mine() skip");
  await typeOver(tactic, "Tactic mine() skip end");

  await page.reload();
  await settled(page);
  await click(page, "Continue");
  await sees(page, "dialog", "well formed");
  await click(page, "Put it in the file");
  await hasText(page, `Tactic mine() skip end\n\n${division}`);
  await page.locator(".alerts p").waitFor({ state: "detached" });
});

test("a step's form outlasts a click, Escape, a typo and a reload", async (t) => {
  const { page } = await workbench(t, threeBranches());
  const typed = () => page.locator(".step-form input").first().inputValue();
  await prepare(page, "assign", "y := -x");
  await page.locator(".open").first().click();
  assert.equal(await typed(), "y := -x");
  await previews(page, "verified");

  await page.locator(".open").nth(2).click();
  await sees(page, ".site", /specification 3.*x > 0/);
  await previews(page, "refuted");

  await page.locator(".step-form input").first().press("Escape");
  await prepare(page, "assign");
  assert.equal(await typed(), "y := -x");

  await typeAtEnd(page, "(");
  await sees(page, ".preview", "The text has errors");
  await page.keyboard.press("Backspace");
  await previews(page, "refuted");

  await page.reload();
  await becomes(typed, "y := -x");
  await sees(page, ".site", "specification 3");
});
