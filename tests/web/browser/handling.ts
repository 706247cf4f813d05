// The page keeps out of the way, in a window of 1280 by 720 with scrollbars.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Locator, Page } from "playwright-core";
import { division, eventually } from "../support.ts";
import {
  becomes,
  click,
  development,
  hasStatus,
  prepare,
  sees,
  settled,
  tab,
  take,
  threeBranches,
  workbench,
} from "./driving.ts";

/** Whatever the last event set off has then been drawn. */
const afterRedraw = (page: Page) =>
  page.evaluate(() => new Promise((done) => setTimeout(() => requestAnimationFrame(done))));

async function drag(page: Page, from: [number, number], to: [number, number]): Promise<void> {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
  await afterRedraw(page);
}

/** All of it, with no scrolling: clipped by neither the window nor a pane. */
const isInView = (part: Locator) =>
  part.evaluate(
    (element) =>
      new Promise<boolean>((answer) =>
        new IntersectionObserver(([seen]) => answer(seen!.intersectionRatio > 0.99)).observe(
          element,
        ),
      ),
  );

test("a formula can be selected, in each pane", async (t) => {
  const { page } = await workbench(t, threeBranches());
  await hasStatus(page, "incomplete");
  await prepare(page, "assign", "y := x");
  await sees(page, ".preview[aria-busy=false] > .heading", "refuted");
  const select = async (selector: string) => {
    const { x, y, width } = (await page.locator(selector).first().boundingBox())!;
    await page.evaluate(() => getSelection()!.removeAllRanges());
    await drag(page, [x + 1, y + 9], [x + width - 1, y + 9]);
    assert.match(await page.evaluate(() => String(getSelection())), /x/, selector);
  };
  await select(".preview .formula .math");
  await select(".open .math");
  await tab(page, "Obligations");
  await select(".inspector .obligation .formula .math");
});

test("a graph fits its pane, zooms, and stays where its scrollbar is dragged", async (t) => {
  const guards = [...Array(12).keys()].map((i) => `x mod 12 = ${i}`);
  const steps = guards.map((_, i) => `law assign(y := ${i})`);
  const { page } = await workbench(
    t,
    development("y : [y >= 0]", `law alt([${guards.join(", ")}])`, ...steps),
  );
  await hasStatus(page, "verified");
  await tab(page, "Graph");
  const pane = page.locator(".zoom-pane");
  const measure = () =>
    pane.evaluate((each) => ({
      overflows: each.scrollWidth > each.clientWidth || each.scrollHeight > each.clientHeight,
      bar: (each as HTMLElement).offsetHeight - each.clientHeight,
      left: each.scrollLeft,
      width: each.scrollWidth,
    }));
  assert.ok(await isInView(pane.locator("svg")));
  assert.ok(!(await measure()).overflows);

  for (let i = 0; i < 4; i++) {
    await click(page, "Zoom in");
  }
  const zoomed = await measure();
  assert.ok(zoomed.overflows && zoomed.bar > 0);
  const { x, y, width, height } = (await pane.boundingBox())!;
  const level = y + height - zoomed.bar / 2;
  await drag(page, [x + width / 2, level], [x + width / 2 + 60, level]);
  await eventually("the pane has scrolled", async () => (await measure()).left > zoomed.left + 100);
  await click(page, "Light / dark");
  await afterRedraw(page);
  assert.ok((await measure()).left > zoomed.left + 100);

  await pane.hover();
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await eventually("the wheel has zoomed", async () => (await measure()).width > zoomed.width);
  await click(page, "Fit");
  assert.ok(!(await measure()).overflows);
});

test("the target, the form, the preview and its counterexample are all in view", async (t) => {
  const { page } = await workbench(t, division.replace(/ {2}step body.*\n/, ""));
  await prepare(page, "assign", "q, r := q + 2, r - b");
  await sees(page, ".preview[aria-busy=false] .counterexample", /b = \d/);
  await sees(page, ".step-form .site", /Refines specification 1.*r ≥ b/);
  for (const part of [
    ".open",
    ".step-form input",
    ".step-form .primary",
    ".preview > .heading",
    ".preview .counterexample",
  ]) {
    assert.ok(await isInView(page.locator(part).first()), part);
  }
  await click(page, "Back");
  await page.keyboard.type("tailInvariant\n");
  await sees(page, ".step-form h3", "tailInvariant");
  assert.ok(await isInView(page.locator(".step-form .primary")));
});

test("the choice stays in its branch, and the focus in the pane, after each step", async (t) => {
  const { page } = await workbench(t, threeBranches());
  const chosen = ".open[aria-pressed=true]";
  const focused = () =>
    page.evaluate(() => document.activeElement!.closest(".palette, .targets")?.className);
  await page.locator(".open").nth(1).click();
  await take(page, "strPost", "y = 0 & x = 0");
  await sees(page, chosen, "y = 0 ∧ x = 0");
  assert.equal(await focused(), "palette");
  await take(page, "assign", "y := 0");
  await sees(page, chosen, "x > 0");
  await page.keyboard.type("assign\ny := x\n");
  await sees(page, chosen, "x < 0");
  await settled(page);
  await page.keyboard.type("assign\ny := -x\n");
  await hasStatus(page, "verified");
  await becomes(focused, "targets");
});

test("an empty array is shown as one, and a box as a box", async (t) => {
  const text = `development d
  var a : array of Z
  var s, u : seq of Z
  spec s, u : [[] = s & length(a) > 0]
  step law alt([[] = u, u /= []])
  step law assign(s, u := [], [])
end
`;
  const { page } = await workbench(t, text);
  await sees(page, ".counterexample", "a = []");
  const program = (await page.locator(".program").textContent())!;
  assert.match(program, /^if \[\] = u →.*s, u ≔ \[\], \[\]□ u ≠ \[\] →.*,\s*\[\] = s ∧/);
  assert.equal(program.match(/□/g)!.length, 1);
});
