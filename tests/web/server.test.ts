import assert from "node:assert/strict";
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import type { CheckEvent } from "../../web/src/session/protocol.ts";
import {
  childrenOf,
  isRunning,
  division,
  eventually,
  folderWith,
  hardLemma,
  runUriel,
  serve,
} from "./support.ts";

type Headers = Record<string, string>;

function send(address: URL, path: string, headers: Headers, body?: string) {
  return new Promise<{ status: number; text: string }>((resolve, reject) => {
    const method = body === undefined ? "GET" : "POST";
    request(address.origin, { method, path, headers }, async (response) => {
      let text = "";
      for await (const chunk of response.setEncoding("utf8")) {
        text += chunk;
      }
      resolve({ status: response.statusCode!, text });
    })
      .on("error", reject)
      .end(body);
  });
}

const credentials = (address: URL) => ({
  Authorization: `Bearer ${address.searchParams.get("token")}`,
});

function call(address: URL, name: string, argument: unknown, headers: Headers = {}) {
  return send(
    address,
    `/api/${name}`,
    { ...credentials(address), ...headers },
    JSON.stringify(argument),
  );
}

async function check(address: URL, text: string): Promise<CheckEvent[]> {
  const answer = await call(address, "check", { path: "a.angel", text, first: "", only: false });
  return answer.text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

test("only the page's own requests are let in", async (t) => {
  const folder = folderWith(t, { "a.angel": division });
  const { address } = await serve(t, folder);
  const other = (await serve(t, folder)).address;
  const open = async (headers: Headers) =>
    (await call(address, "open", { path: "a.angel" }, headers)).status;

  assert.equal(address.hostname, "127.0.0.1");
  assert.equal(await open({}), 200);
  assert.equal(await open({ Origin: address.origin }), 200);
  assert.equal((await send(address, `/${address.search}`, {})).status, 200);

  assert.equal((await send(address, "/", {})).status, 401);
  assert.equal((await send(address, "/workbench.js", {})).status, 401);
  assert.equal((await send(address, "/api/open", {}, '{"path":"a.angel"}')).status, 401);
  assert.equal(await open(credentials(other)), 401);

  assert.equal(await open({ Origin: "http://elsewhere.example" }), 403);
  assert.equal(await open({ Origin: other.origin }), 403);
  assert.equal(await open({ Origin: "null" }), 403);
  assert.equal(await open({ Host: `elsewhere.example:${address.port}` }), 403);

  const taken = runUriel(folder, "serve", "--port", address.port);
  assert.equal(taken.status, 2);
  assert.match(taken.stderr, /the port is taken/);
});

test("a request that is too large or malformed is refused, and the server goes on", async (t) => {
  const { address } = await serve(t, folderWith(t, {}));
  const text = "-".repeat(5 << 20);
  assert.equal((await call(address, "save", { path: "a.angel", text, stamp: "" })).status, 413);
  assert.equal((await call(address, "folder", {}, { "Transfer-Encoding": "chunked" })).status, 411);
  assert.equal((await call(address, "folder", {}, { "Content-Encoding": "gzip" })).status, 411);
  const padding = Object.fromEntries(
    [...Array(100).keys()].map((i) => [`X-${i}`, "x".repeat(1000)]),
  );
  assert.equal((await call(address, "folder", {}, padding)).status, 400);
  for (const body of ["{", "[]", '{"path":1}', "[".repeat(500_000) + "]".repeat(500_000)]) {
    assert.equal((await send(address, "/api/open", credentials(address), body)).status, 400);
  }
  assert.equal((await call(address, "unknown", {})).status, 404);
  assert.equal((await call(address, "folder", {})).status, 200);
});

test("nothing outside the folder is read or written", async (t) => {
  const secret = "const secret : Z\n";
  const top = folderWith(t, {
    "secret.angel": secret,
    "inside-not/b.angel": secret,
    "inside/sub/near.angel": secret,
    "inside/notes.txt": "",
  });
  const inside = join(top, "inside");
  symlinkSync(join(top, "secret.angel"), join(inside, "link.angel"));
  symlinkSync(join(top, "new.angel"), join(inside, "dangling.angel"));
  symlinkSync(top, join(inside, "up"));
  const { address } = await serve(t, inside);

  const outside = [
    "../secret.angel",
    "../new.angel",
    "../inside-not/b.angel",
    join(top, "secret.angel"),
    "link.angel",
    "dangling.angel",
    "up/secret.angel",
    "up/new.angel",
    "missing/../up/secret.angel",
  ];
  for (const path of [...outside, "notes.txt", "notes.txt\0.angel"]) {
    assert.equal((await call(address, "open", { path })).status, 403, path);
    assert.equal((await call(address, "save", { path, text: "x", stamp: "" })).status, 403, path);
  }
  const problemsOf = async (path: string) => {
    const [outline] = await check(address, `import "${path}"\nlemma uses: secret = secret\n`);
    assert.ok(outline?.type === "outline");
    return outline.problems.map(({ message }) => message).join("\n");
  };
  for (const path of outside) {
    assert.match(await problemsOf(path), /outside the workbench's folder/, path);
  }
  assert.equal(await problemsOf("sub/near.angel"), "");
  assert.deepEqual(JSON.parse((await call(address, "folder", {})).text).files, ["sub/near.angel"]);
  assert.equal(readFileSync(join(top, "secret.angel"), "utf8"), secret);
  assert.ok(!existsSync(join(top, "new.angel")));
});

test("saving replaces the file whole, keeps its line ends, and notices a change", async (t) => {
  const folder = folderWith(t, { "a.angel": "-- one\r\n" });
  const file = join(folder, "a.angel");
  chmodSync(file, 0o640);
  const { address } = await serve(t, file);
  const save = (text: string, stamp: string) =>
    call(address, "save", { path: "a.angel", text, stamp });

  const opened = JSON.parse((await call(address, "open", { path: "a.angel" })).text);
  assert.equal(opened.text, "-- one\n");
  const before = statSync(file);
  const saved = JSON.parse((await save("-- ∀\n", opened.stamp)).text);
  assert.equal(readFileSync(file, "utf8"), "-- ∀\r\n");
  assert.notEqual(statSync(file).ino, before.ino);
  assert.equal(statSync(file).mode, before.mode);

  writeFileSync(file, "-- theirs\n");
  assert.equal((await save("-- mine\n", saved.stamp)).status, 409);
  assert.equal((await save("-- mine\n", "")).status, 409);
  assert.equal(readFileSync(file, "utf8"), "-- theirs\n");
  assert.deepEqual(readdirSync(folder), ["a.angel"]);
});

test("an open specification is offered what fits it, at places that the editor counts", async (t) => {
  const { address } = await serve(t, folderWith(t, {}));
  const text = `-- 𝒫 ⊑ ∀\n${division.replace(/ {2}step init[^]*(?=end)/, "")}`;
  const derived = (await check(address, text)).find((event) => event.type === "derived");
  assert.ok(derived?.type === "derived");
  const { steps, derivation } = derived.entry;
  assert.equal(text.slice(steps[1]!.from, steps[1]!.to), "step law seqComp(inv)");
  assert.equal(text.slice(derivation!.end), "end\n");
  const [first, second, whole] = derivation!.targets;
  assert.deepEqual([first!.at, second!.at, whole!.at], ["", "at 2", "at program"]);
  assert.ok(second!.fits.includes("law iter") && second!.fits.includes("tactic takeConjAsInv"));
  assert.ok(
    !first!.fits.includes("tactic takeConjAsInv") && !first!.fits.includes("law altGuards"),
  );
  assert.ok(!whole!.fits.includes("law assign"));
});

test("verdicts come as they are decided, and the solvers stop when the page moves on", async (t) => {
  const { address, child } = await serve(t, folderWith(t, {}), "--timeout", "600");
  // A worker has a fork server, which has the solvers.
  const solvers = () => childrenOf(child.pid).flatMap(childrenOf).flatMap(childrenOf);
  const body = JSON.stringify({
    path: "a.angel",
    text: division + hardLemma,
    first: "hard",
    only: false,
  });
  let heard = "";
  const asking = request(
    `${address.origin}/api/check`,
    { method: "POST", headers: credentials(address) },
    (response) => response.on("data", (chunk) => (heard += chunk)).on("error", () => {}),
  ).end(body);
  await eventually("division is verified", () =>
    /"judged".*"name":"division".*"verified"/.test(heard),
  );
  assert.doesNotMatch(heard, /"done"/);
  const busy = solvers();
  assert.ok(busy.length > 0);
  asking.destroy();
  await eventually("the solvers have ended", () => !busy.some(isRunning));
  assert.equal((await check(address, division)).at(-1)?.type, "done");
});
