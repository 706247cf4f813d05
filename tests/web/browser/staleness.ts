// What is shown is true of the text and of the files as they now stand.
import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  click,
  development,
  dialog,
  hasStatus,
  hasText,
  retype,
  sees,
  source,
  tab,
  take,
  workbench,
} from "./driving.ts";

const one = (value: number) => `function one() : Z = ${value}\n`;

test("a verdict follows an import that is changed, removed and made again", async (t) => {
  const text = `import "middle.angel"\n${development("x : [x = 1]", "law assign(x := one())")}`;
  const imports = { "middle.angel": 'import "sub/one.angel"\n', "sub/one.angel": one(1) };
  const { page, folder } = await workbench(t, text, imports);
  const imported = join(folder, "sub/one.angel");
  await hasStatus(page, "verified");
  await tab(page, "Code");
  await click(page, "Run");
  await sees(page, "output", "x = 1");

  writeFileSync(imported, one(2));
  await hasStatus(page, "refuted");
  assert.equal(await page.locator("output").textContent(), "");
  rmSync(imported);
  await sees(page, ".problems", "one.angel");
  writeFileSync(imported, one(1));
  await hasStatus(page, "verified");
});

test("a development named like a function has its own verdict, and can be refined", async (t) => {
  for (const between of ["\n", " "]) {
    const { page } = await workbench(
      t,
      `function d(n : Z) : N = n * n${between}${development("x : [x = d(y)]")}`,
    );
    await hasStatus(page, "incomplete");
    await page.locator("nav button", { hasText: "function d" }).click();
    await sees(page, ".standing .heading", /function d.*verified/);
    await page.locator("nav button", { hasText: "development d" }).click();
    await take(page, "assign", "x := y * y");
    await sees(page, ".standing .heading", /development d.*verified/);
    await tab(page, "Code");
    await page.locator(".inspector").getByLabel("y", { exact: true }).fill("4");
    await click(page, "Run");
    await sees(page, "output", "x = 16");
  }
});

test("a run's result goes when a function that it called is changed", async (t) => {
  const rest = development("x : [true]", "law assign(x := one())");
  const { page } = await workbench(t, one(1) + rest);
  await tab(page, "Code");
  await click(page, "Run");
  await sees(page, "output", "x = 1");
  await retype(page, one(2) + rest);
  assert.equal(await page.locator("output").textContent(), "");
  await click(page, "Run");
  await sees(page, "output", "x = 2");
});

test("New checks each field before it closes, and takes no comma for a second condition", async (t) => {
  const { page } = await workbench(t, development("x : [true]"));
  const before = await source(page);
  const field = (label: string) => dialog(page).getByLabel(label, { exact: true });
  const sound = {
    Name: "pair",
    Constants: "",
    Variables: "x, y : Z",
    Frame: "x, y",
    Precondition: "",
    Postcondition: "forall i, j : Z | i = x & j = y @ i < j",
  };
  await click(page, "New…");
  for (const [label, value] of Object.entries(sound)) {
    await field(label).fill(value);
  }
  const slips: [keyof typeof sound, string, RegExp][] = [
    ["Postcondition", "x = 1, y = 2", /comma does not join/],
    ["Precondition", "x = 1, y = 2", /comma does not join/],
    ["Postcondition", "z = 1", /unknown name `z`/],
    ["Precondition", "x0 = 1", /x0/],
    ["Postcondition", "x = 1]; y : [y = 2", /brackets/],
    ["Variables", "x, y : Integr", /Integr/],
    ["Constants", "n", /expected/],
    ["Frame", "x, w", /`w`/],
    ["Name", "d", /`d`/],
  ];
  for (const [label, value, reason] of slips) {
    await field(label).fill(value);
    await click(page, "Add to a.angel");
    await page.locator("dialog[aria-busy=false]").waitFor();
    assert.match(
      (await page.locator("dialog .complaint").textContent())!,
      new RegExp(`^${label}: .*${reason.source}`),
    );
    assert.equal(await field(label).getAttribute("aria-invalid"), "true");
    await field(label).fill(sound[label]);
  }
  await page.keyboard.press("Escape");
  await click(page, "New…");
  await click(page, "Add to a.angel");
  await hasText(
    page,
    `${before}\ndevelopment pair\n  var x, y : Z\n  spec x, y : [${sound.Postcondition}]\nend\n`,
  );
  await sees(page, ".standing .heading", "pair");
});
