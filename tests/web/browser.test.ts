import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { division, eventually, folderWith, launchChromium, runUriel, serve } from "./support.ts";

/** Fails the test on any error in the page, and on any request that would leave its origin. */
async function visit(t: TestContext, browser: Browser, address: URL): Promise<Page> {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const page = await context.newPage();
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (request) => new URL(request.url()).origin === address.origin || faults.push(request.url()),
  );
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address.href);
  return page;
}

const click = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const tab = (page: Page, name: string) => page.getByRole("tab", { name }).click();
const sees = (page: Page, selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).first().waitFor();
const source = async (page: Page) =>
  (await page.getByLabel("Source").locator(".cm-line").allTextContents()).join("\n");
const settled = (page: Page) => page.locator("main[aria-busy=false]").waitFor();

async function prepare(page: Page, rule: string, ...values: string[]): Promise<void> {
  await settled(page);
  await page.locator(".rule", { hasText: new RegExp(`^${rule}\\(`) }).click();
  for (const [i, value] of values.entries()) {
    await page.locator(".step-form input").nth(i).fill(value);
  }
}

async function take(page: Page, rule: string, ...values: string[]): Promise<void> {
  await prepare(page, rule, ...values);
  await sees(page, ".preview[aria-busy=false] > .heading", "verified");
  await click(page, "Add step");
  await settled(page);
}

async function deriveDivision(t: TestContext, browser: Browser): Promise<void> {
  const folder = folderWith(t, {});
  const page = await visit(t, browser, (await serve(t, folder)).address);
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
}

async function loseNothing(t: TestContext, browser: Browser): Promise<void> {
  const file = join(folderWith(t, { "a.angel": division }), "a.angel");
  const page = await visit(t, browser, (await serve(t, file)).address);
  await sees(page, ".work .heading .badge", "verified");

  writeFileSync(file, `${division}-- first\n`);
  await sees(page, ".cm-line", "-- first");

  await click(page, "Remove body");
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
}

async function useKeyboard(t: TestContext, browser: Browser): Promise<void> {
  const text = "development one\n  var x : Z\n  spec x : [x = 1]\nend\n";
  const file = join(folderWith(t, { "a.angel": text }), "a.angel");
  const page = await visit(t, browser, (await serve(t, file)).address);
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
}

async function clickSlowly(t: TestContext, browser: Browser): Promise<void> {
  const text = "development one var x : Z spec x : [x = 1] end\n";
  const file = join(folderWith(t, { "a.angel": text }), "a.angel");
  const page = await visit(t, browser, (await serve(t, file)).address);
  await page.locator(".rule").first().hover();
  await page.mouse.down();
  await page.evaluate(() => document.querySelector<HTMLElement>("[aria-current]")!.click());
  await page.mouse.up();
  await page.locator(".step-form").waitFor();
}

async function editTactics(t: TestContext, browser: Browser): Promise<void> {
  const page = await visit(t, browser, (await serve(t, folderWith(t, {}))).address);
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
}

async function openReport(
  t: TestContext,
  browser: Browser,
  files: Record<string, string>,
): Promise<Page> {
  const folder = folderWith(t, files);
  assert.equal(
    runUriel(folder, "verify", ".", "--format", "html", "--output", "report.html").status,
    1,
  );
  return visit(t, browser, pathToFileURL(join(folder, "report.html")));
}

async function readReport(t: TestContext, browser: Browser): Promise<void> {
  const markup = '</script><!--<img src=x onerror="throw 1">&amp;';
  const name = "<b id='bold'>&lt;.angel";
  const page = await openReport(t, browser, {
    [name]: division.replace("q + 1, r - b)", `q + 2, r - b) -- ${markup}`),
  });
  await sees(page, "h1", "refuted");
  await sees(page, "h2", name);
  await sees(page, ".counterexample", /b = \d/);
  await sees(page, ".formula", "a ≥ 0 ∧ b > 0");
  await page.getByText("Dependency graph").click();
  await page.locator(".vertex.step.refuted").click();
  await sees(page, ".steps > li:focus", "body");
  assert.ok((await page.locator(".vertex.step.refuted title").textContent())?.includes(markup));
  assert.equal(await page.locator("img, #bold").count(), 0);
}

async function readLargeReport(t: TestContext, browser: Browser): Promise<void> {
  const steps = [...Array(9000).keys()].map(
    (i) => `  step s${i}: law weakPre(${i === 4321 ? "x > 0" : "x = x"})\n`,
  );
  const items = [...Array(1000).keys()].map(
    (i) => `development d${i} var x : Z spec x : [x = ${i}] step law assign(x := ${i}) end\n`,
  );
  const page = await openReport(t, browser, {
    "long.angel": `development long\n  var x : Z\n  spec x : [x = 1]\n${steps.join("")}end\n`,
    "many.angel": items.join(""),
  });
  assert.ok((await page.locator(".obligation").count()) >= 10_000);
  await page.locator("#undischarged").check();
  await page.locator(".run.refuted > summary").click();
  await sees(page, ".steps > li.refuted:visible", "s4321");
  assert.ok(await page.locator("[data-name=d7]").isHidden());
  await page.locator("[data-name=long] > details:last-child > summary").click();
  await sees(page, ".vertex.refuted", "s4321");
  await page.locator("#undischarged").uncheck();
  await page.locator("#search").fill("d999");
  assert.equal(await page.locator(".item:not([hidden])").count(), 1);
}

test("in a browser", async (all) => {
  const browser = await launchChromium();
  all.after(() => browser.close());
  const stories = {
    "division is derived by clicks, made a tactic, run, saved and verified": deriveDivision,
    "neither a reload nor a change on disk loses anything": loseNothing,
    "a step is taken, saved and undone from the keyboard": useKeyboard,
    "a click is not lost when the page is redrawn in the middle of it": clickSlowly,
    "an example is opened and a tactic written": editTactics,
    "the report shows a refuted step, and users' markup as text": readReport,
    "a report of 10,000 obligations leads to the one that is refuted": readLargeReport,
  };
  for (const [name, story] of Object.entries(stories)) {
    if (name.includes(process.env.STORY ?? "")) {
      await all.test(name, (t) => story(t, browser));
    }
  }
});
