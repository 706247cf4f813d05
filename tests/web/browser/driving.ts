import assert from "node:assert/strict";
import { join } from "node:path";
import { after, type TestContext } from "node:test";
import type { Browser, Locator, Page } from "playwright-core";
import { eventually, folderWith, launchBrowser, patience, serve } from "../support.ts";

let browser: Promise<Browser> | undefined;
after(async () => (await browser)?.close());

/** Fails the test on any error in its pages, and on any request that would leave the origin. */
export async function visit(t: TestContext, address: URL): Promise<Page> {
  browser ??= launchBrowser();
  const context = await (await browser).newContext({ viewport: { width: 1280, height: 720 } });
  context.setDefaultTimeout(patience);
  const faults: string[] = [];
  context.on("weberror", (fault) => faults.push(fault.error().stack ?? ""));
  context.on(
    "request",
    (request) => new URL(request.url()).origin === address.origin || faults.push(request.url()),
  );
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  const page = await context.newPage();
  await page.goto(address.href);
  return page;
}

/** Serves a folder with the text as `a.angel`, and opens that. */
export async function workbench(t: TestContext, text: string, others: Record<string, string> = {}) {
  const folder = folderWith(t, { "a.angel": text, ...others });
  const file = join(folder, "a.angel");
  const page = await visit(t, (await serve(t, file)).address);
  await settled(page);
  return { page, file, folder };
}

export async function secondTab(page: Page): Promise<Page> {
  const other = await page.context().newPage();
  await other.goto(page.url());
  await settled(other);
  return other;
}

/** As a user does, so that the page hears of it. */
export async function closeTab(page: Page): Promise<void> {
  await Promise.all([page.waitForEvent("close"), page.close({ runBeforeUnload: true })]);
}

export const click = (within: Page | Locator, name: string) =>
  within.getByRole("button", { name, exact: true }).first().click();
export const dialog = (page: Page) => page.locator("dialog[open]").last();
export const tab = (page: Page, name: string) => page.getByRole("tab", { name }).click();
export const sees = (page: Page, selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).first().waitFor();
export const hasStatus = (page: Page, status: string) =>
  sees(page, "main[aria-busy=false] .standing .heading .badge", status);
export const settled = (page: Page) => page.locator("main[aria-busy=false]").waitFor();
export const source = async (page: Page) =>
  (await page.getByLabel("Source").locator(".cm-line").allTextContents()).join("\n");

/** Waits for a value to become the one expected, and shows the difference if it never does. */
export async function becomes<Value>(read: () => Promise<Value>, expected: Value): Promise<void> {
  await eventually("it is as expected", async () => (await read()) === expected).catch(() => {});
  assert.equal(await read(), expected);
}

export const hasText = (page: Page, expected: string) => becomes(() => source(page), expected);

export async function typeAtEnd(page: Page, text: string): Promise<void> {
  await page.getByLabel("Source").press("Control+End");
  await page.keyboard.insertText(text);
}

export async function typeOver(editor: Locator, text: string): Promise<void> {
  await editor.press("Control+a");
  if (process.env.FIREFOX) {
    // There Playwright imitates typing by changing the document, which leaves stray lines.
    await editor.evaluate((target, pasted) => {
      const paste = new Event("paste", { bubbles: true, cancelable: true });
      target.dispatchEvent(Object.assign(paste, { clipboardData: { getData: () => pasted } }));
    }, text);
  } else {
    await editor.page().keyboard.insertText(text);
  }
}

/** Types over the whole text. */
export async function retype(page: Page, text: string): Promise<void> {
  await typeOver(page.getByLabel("Source"), text);
  await hasText(page, text);
  await settled(page);
}

export async function prepare(page: Page, rule: string, ...values: string[]): Promise<void> {
  await settled(page);
  await page.locator(".rule", { hasText: new RegExp(`^${rule}\\(`) }).click();
  for (const [i, value] of values.entries()) {
    await page.locator(".step-form input").nth(i).fill(value);
  }
}

export const previews = (page: Page, status: string) =>
  sees(page, ".preview[aria-busy=false] > .heading", status);

export async function take(page: Page, rule: string, ...values: string[]): Promise<void> {
  await prepare(page, rule, ...values);
  await previews(page, "verified");
  await click(page, "Add step");
  await page.locator(".step-form").waitFor({ state: "detached" });
  await settled(page);
}

export const development = (specification: string, ...steps: string[]) =>
  `development d\n  var x, y : Z\n  spec ${specification}\n${steps.map((step) => `  step ${step}\n`).join("")}end\n`;

/** Three open specifications, told apart by their guards. */
export const threeBranches = (...steps: string[]) =>
  development("y : [y >= x & y >= -x]", "law alt([x < 0, x = 0, x > 0])", ...steps);
