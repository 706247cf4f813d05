// Procedures and modules, as the page asks about them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { addStep, applied } from "../../web/src/session/edits.ts";
import type { CheckEvent } from "../../web/src/session/protocol.ts";
import { folderWith, serve } from "./support.ts";

const unfinished = `module Counter
  var n : N
  initially n = 0
  procedure up spec n : [n = n0 + 1] end
end

module Plain refines Counter
  var c : Z
  coupling c = n
  initially step law assign(c := 0) end
  procedure up
  end
end

procedure twice(res done : Bool)
  uses Counter
  spec done, n : [n = 0, done & n > 0]
  step law fassign(done := true)
  step law call(up)
end
`;

test("a refinement is finished part by part, and then its client runs", async (t) => {
  const { address } = await serve(t, folderWith(t, {}));
  const post = async (name: string, text: string, more: object) => {
    const response = await fetch(`${address.origin}/api/${name}`, {
      method: "POST",
      headers: { Authorization: `Bearer ${address.searchParams.get("token")}` },
      body: JSON.stringify({ path: "a.angel", text, ...more }),
    });
    return response.text();
  };
  const check = async (text: string) => {
    const lines = (await post("check", text, { first: "", only: false })).trim().split("\n");
    const events: CheckEvent[] = lines.map((line) => JSON.parse(line));
    const entries = events.flatMap((event) => (event.type === "derived" ? [event.entry] : []));
    const results = events.flatMap((event) => (event.type === "judged" ? [event.result] : []));
    return {
      entry: (name: string) => entries.find(({ result }) => result.name === name)!,
      statuses: Object.fromEntries(results.map(({ name, status }) => [name, status])),
    };
  };

  const before = await check(unfinished);
  assert.deepEqual(before.statuses, {
    Counter: "verified",
    Plain: "incomplete",
    "Plain.initially": "verified",
    "Plain.up": "incomplete",
    twice: "incomplete",
  });
  const part = before.entry("Plain.up");
  assert.ok(part.derivation!.pieces.some(({ text }) => text.startsWith("c : [c = n, c = n + 1")));
  assert.ok(part.derivation!.targets[0]!.fits.includes("law assign"));

  const finished = applied(unfinished, addStep(unfinished, part, ["law assign(c := c + 1)"]));
  const after = await check(finished);
  assert.deepEqual(new Set(Object.values(after.statuses)), new Set(["verified"]));
  assert.deepEqual(after.entry("twice").inputs, [{ name: "done", type: "Bool" }]);
  assert.deepEqual(JSON.parse(await post("run", finished, { item: "twice", inputs: {} })), {
    state: "done = true\n",
    faults: [],
  });

  const revision = { step: 0, stranded: "comment", label: "", tactic: "law assign(c := c + 2)" };
  const wrong = JSON.parse(await post("revise", finished, { item: "Plain.up", ...revision })).text;
  assert.equal((await check(wrong)).statuses["Plain"], "refuted");

  const stretch = { item: "Plain.up", first: 1, last: 1, name: "raise" };
  const extracted = JSON.parse(await post("extract", finished, stretch)).text;
  assert.ok(extracted.indexOf("Tactic raise") < extracted.indexOf("module Plain"));
  assert.equal((await check(extracted)).statuses["twice"], "verified");
});
