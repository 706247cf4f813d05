// Removing and replacing steps, as the page asks for it.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Calls } from "../../web/src/session/protocol.ts";
import { folderWith, serve } from "./support.ts";

const text = (...lines: string[]) =>
  `development d\n  var x, y : Z\n  spec x, y : [x = 1 & y = 2]\n${lines.map((line) => `  ${line}\n`).join("")}end\n`;

const split = "step law seqComp(x = 1)";
const first = "law assign(x := 1)";
const second = "law assign(y := 2)";

test("later steps stay with their specifications", async (t) => {
  const { address } = await serve(t, folderWith(t, {}));
  const send = (before: string, step: number, more: Partial<Calls["revise"][0]> = {}) =>
    fetch(`${address.origin}/api/revise`, {
      method: "POST",
      headers: { Authorization: `Bearer ${address.searchParams.get("token")}` },
      body: JSON.stringify({
        path: "a.angel",
        text: before,
        item: "d",
        step,
        stranded: "comment",
        label: "",
        ...more,
      }),
    });
  const revised = async (...request: Parameters<typeof send>) => {
    const response = await send(...request);
    return response.ok
      ? (await response.json()).text
      : `${response.status} ${await response.text()}`;
  };

  await t.test("an `at` is added, changed and taken away", async () => {
    assert.equal(
      await revised(text(split, `step ${first}`, `step b: ${second}`), 1),
      text(split, `step b: at 2 ${second}`),
    );
    assert.equal(
      await revised(text(split, "step law seqComp(true)", `step at 3 ${second}`), 1),
      text(split, `step at 2 ${second}`),
    );
    assert.equal(
      await revised(text(split, "step law weakPre(true)", `step at 2 ${second}`), 1, {
        tactic: first,
      }),
      text(split, `step ${first}`, `step ${second}`),
    );
  });

  await t.test("two specifications that read alike are told apart", async () => {
    const twins = "step law alt([true, true])";
    assert.equal(
      await revised(
        text(twins, "step law assign(x, y := 1, 2)", "step law assign(y, x := 2, 1)"),
        1,
      ),
      text(twins, "step at 2 law assign(y, x := 2, 1)"),
    );
  });

  await t.test("a changed argument keeps the steps beneath it", async () => {
    const beneath = [`step at 2 ${second}`, `step ${first}`];
    assert.equal(
      await revised(text(split, ...beneath), 0, { tactic: "law seqComp(x > 0)" }),
      text("step law seqComp(x > 0)", ...beneath),
    );
  });

  await t.test(
    "the steps beneath one that goes take along the lets that only they need",
    async () => {
      const before = text(
        split,
        "step law varInt(k : Z)",
        "let one = k - k + 1",
        "let two = 2",
        "step law assign(x := one)",
        "step law assign(y := two)",
      );
      assert.equal(
        await revised(before, 1, { stranded: "remove" }),
        text(split, "let two = 2", "step at 2 law assign(y := two)"),
      );
    },
  );

  await t.test("a call goes with the step that declared its procedure", async () => {
    const before = text(
      split,
      "step at program law procNoArgsIntro(p, y := 2)",
      `step ${first}`,
      "step law call(p)",
    );
    assert.equal(await revised(before, 1), text(split, `step ${first}`, "-- step law call(p)"));
  });

  await t.test(
    "a step on the whole program stays on it, and specifications are followed through it",
    async () => {
      const declare = "law procNoArgsIntro(p, y : [y = 2])";
      assert.equal(
        await revised(
          text(split, `step ${first}`, `step ${second}`, `step ${declare}`, `step ${second}`),
          1,
        ),
        text(split, `step at 2 ${second}`, `step at program ${declare}`, `step ${second}`),
      );
      assert.equal(
        await revised(
          text(split, `step ${first}`, `step at program ${declare}`, `step at 2 ${second}`),
          1,
        ),
        text(split, `step at program ${declare}`, `step at 3 ${second}`),
      );
    },
  );

  await t.test("a failed step, and those skipped after it, keep their places", async () => {
    const failing = "law skipComp()";
    assert.equal(
      await revised(text(split, `step ${first}`, `step ${failing}`, `step ${second}`), 1),
      text(split, `step at 2 ${failing}`, `step at 2 ${second}`),
    );
    const stuck = text(`step ${failing}`, `step ${first}`, `step ${second}`);
    assert.equal(
      await revised(stuck, 0, { tactic: "law seqComp(x = 1)" }),
      text(split, `step ${first}`, `step ${second}`),
    );
    assert.equal(
      await revised(stuck, 0, { stranded: "leave" }),
      text(`step ${first}`, `step ${second}`),
    );
  });

  await t.test("comments, signs and the rest of a line stay as they were written", async () => {
    assert.equal(
      await revised(
        text(`${split} -- “so” − 𝒫`, `step ${first} -- why`, "step law assign(y ≔ 3 − 1)"),
        1,
      ),
      text(`${split} -- “so” − 𝒫`, "-- why", "step at 2 law assign(y ≔ 3 − 1)"),
    );
    assert.equal(
      await revised(
        `development d var x : Z spec x : [x = 1] step law weakPre(true) step law assign(\n x := 1) end`,
        0,
      ),
      "development d var x : Z spec x : [x = 1] -- step law assign(\n--  x := 1)\n end",
    );
  });

  await t.test("what cannot be done is refused", async () => {
    assert.match(await revised(text(split), 1), /^422 d has no step 2/);
    assert.match(await revised(text(split), 0, { item: "e" }), /^422 e is missing/);
    assert.match(
      await revised(text(split), 0, { tactic: "skip step skip" }),
      /^422 a step holds one tactic/,
    );
  });
});
