import assert from "node:assert/strict";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { division, folderWith, runUriel } from "../support.ts";
import { sees, visit, workbench } from "./driving.ts";

async function openReport(t: TestContext, files: Record<string, string>): Promise<Page> {
  const folder = folderWith(t, files);
  const run = runUriel(folder, "verify", ".", "--format", "html", "--output", "report.html");
  assert.equal(run.status, 1, run.stderr);
  return visit(t, pathToFileURL(join(folder, "report.html")));
}

test("the report shows a refuted step, and users' markup as text", async (t) => {
  const markup = '</script><!--<img src=x onerror="throw 1">&amp;';
  const name = "<b id='bold'>&lt;.angel";
  const page = await openReport(t, {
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
});

test("a report of 10,000 obligations leads to the one that is refuted", async (t) => {
  const steps = [...Array(9000).keys()].map(
    (i) => `  step s${i}: law weakPre(${i === 4321 ? "x > 0" : "x = x"})\n`,
  );
  const items = [...Array(1000).keys()].map(
    (i) => `development d${i} var x : Z spec x : [x = ${i}] step law assign(x := ${i}) end\n`,
  );
  const page = await openReport(t, {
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
});

test("the report's filter finds files and statuses, and leaves no empty heading", async (t) => {
  const page = await openReport(t, {
    "good.angel": "lemma sound: forall n : N @ n >= 0\n",
    "bad.angel": "lemma fine: 1 = 1\nlemma wrong: forall k : Z @ k > 7\n",
    "open.angel": "development begun var x : Z spec x : [x = 1] step law weakPre(true) end\n",
  });
  const shown = async (text: string) => {
    await page.locator("#search").fill(text);
    const names = await page.locator("h2:visible, .item:visible > summary b").allTextContents();
    return names.join(" ").replaceAll("./", "");
  };
  assert.equal(await shown("good.an"), "good.angel sound");
  assert.equal(await shown("wrong"), "bad.angel wrong");
  assert.equal(await shown("Refuted"), "bad.angel wrong");
  assert.equal(await shown("incomplete"), "open.angel begun");
  assert.equal(await shown("verified"), "bad.angel fine good.angel sound");
  assert.equal(await shown("verified bad"), "bad.angel fine");
  assert.equal(await shown("n >= 0"), "good.angel sound");
  assert.equal(await shown("n ≥ 0"), "good.angel sound");
  assert.equal(await shown("unproved"), "");
  await sees(page, "#nothing", "Nothing matches");
  await page.locator("#undischarged").check();
  assert.equal(await shown(""), "bad.angel wrong open.angel begun");
  assert.equal(await shown("sound"), "");
});

test("a huge formula is folded, in the report and in the workbench", async (t) => {
  const members = [...Array(20_000).keys()].join(", ");
  const text = `development huge\n  var s : seq of Z\n  spec s : [s = [${members}]]\nend\n`;
  for (const page of [await openReport(t, { "a.angel": text }), (await workbench(t, text)).page]) {
    const program = page.locator(".program");
    await program.locator(".rest > summary").waitFor();
    assert.ok((await program.innerText()).length < 5000);
    assert.ok((await program.locator("*").count()) < 3000);
    await program.locator(".rest > summary").click();
    await program.locator(".rest > div").last().scrollIntoViewIfNeeded();
    assert.match((await program.locator(".rest").textContent())!, /19998, 19999\]\]$/);
  }
});
