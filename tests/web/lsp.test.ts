// What a well-behaved editor cannot be made to send. `tests/editors` has the ordinary uses.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import { pathToFileURL } from "node:url";
import {
  childrenOf,
  division,
  eventually,
  folderWith,
  hardLemma,
  isRunning,
  uriel,
} from "./support.ts";

interface Message {
  id?: number | null;
  result?: any;
  error?: { code: number };
  params?: {
    uri: string;
    version: number;
    complete: boolean;
    diagnostics: { code: string; range: object }[];
  };
}

function start(t: TestContext) {
  const child = spawn(uriel, ["lsp", "--no-cache", "--timeout", "600"]);
  t.after(() => void child.kill());
  const heard: Message[] = [];
  let unread = Buffer.alloc(0);
  child.stdout.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (
      let head;
      (head = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1", 0, 40)));
    ) {
      const end = head[0].length + Number(head[1]);
      if (unread.length < end) {
        break;
      }
      heard.push(JSON.parse(unread.toString("utf8", head[0].length, end)));
      unread = unread.subarray(end);
    }
  });
  const write = (body: string) =>
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  const send = (method: string, params: unknown, id?: number) =>
    write(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
  const hear = async (wanted: (message: Message) => unknown) => {
    await eventually(`a message is ${wanted}`, () => heard.some(wanted));
    return heard.splice(0, heard.findIndex(wanted) + 1).at(-1)!;
  };
  const answer = (id: number | null) => hear((message) => message.id === id);
  const open = (uri: string, text: string) =>
    send("textDocument/didOpen", { textDocument: { uri, text, version: 1 } });
  return { child, write, send, hear, answer, open };
}

const uri = "untitled:a";

test("a request is cancelled, and a newer text overtakes an older", async (t) => {
  const { send, hear, answer, open } = start(t);
  const claim = hardLemma.replace("lemma hard:", "");
  send("initialize", {}, 0);
  open(uri, `development slow var u : Z spec u : [${claim}]\nstep proved law skipIntro()\nend\n`);
  send("textDocument/hover", { textDocument: { uri }, position: { line: 2, character: 1 } }, 1);
  send("textDocument/documentSymbol", { textDocument: { uri } }, 2);
  assert.equal((await answer(2)).result[0].name, "slow");
  send("$/cancelRequest", { id: 1 });
  assert.equal((await answer(1)).error?.code, -32800);

  const text = division.replace("q + 1", "q + 2") + hardLemma;
  send("textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges: [{ text }] });
  await hear(({ params }) => params?.version === 2 && params.diagnostics[0]?.code === "refuted");
});

test("positions count UTF-16 units, whatever the line ends", async (t) => {
  const { send, hear, open } = start(t);
  send("initialize", {}, 0);
  open(uri, "-- ⊑\r\nlemma l: ∀ b : 𝔹 • b ∨ ¬ c\r\n");
  const range = { start: { line: 1, character: 26 }, end: { line: 1, character: 27 } };
  assert.deepEqual(
    (await hear(({ params }) => params?.diagnostics.length)).params?.diagnostics[0]?.range,
    range,
  );
  send("textDocument/didChange", {
    textDocument: { uri, version: 2 },
    contentChanges: [{ range, text: "b" }],
  });
  assert.deepEqual((await hear(({ params }) => params?.version === 2)).params?.diagnostics, []);
});

test("an unsaved edit of an import reaches the file that imports it", async (t) => {
  const folder = folderWith(t, { "one.angel": "function one() : Z = 1\n" });
  const [one, user] = ["one.angel", "user.angel"].map(
    (name) => pathToFileURL(join(folder, name)).href,
  );
  const { send, hear, open } = start(t);
  send("initialize", {}, 0);
  open(user!, 'import "one.angel"\nlemma l: one() = 1\n');
  assert.deepEqual((await hear(({ params }) => params)).params?.diagnostics, []);
  open(one!, "function one() : Z = 2\n");
  await hear(({ params }) => params?.uri === user && params?.diagnostics[0]?.code === "refuted");
  open(one!, "function one() : Z = 1\nlemma unused: one() = 2\n");
  const atImport = await hear(
    ({ params }) => params?.uri === user && params?.diagnostics[0]?.code === "error",
  );
  assert.match(JSON.stringify(atImport), /one.angel:2:1: lemma unused is refuted/);
});

test("an import is followed on disk, under each spelling of a file's address", async (t) => {
  for (const scheme of ["file:", "file://", "FILE://localhost"]) {
    const folder = folderWith(t, { "a b/middle.angel": 'import "one.angel"\n' });
    const one = join(folder, "a b/one.angel");
    const { send, hear, open } = start(t);
    const finds = (code?: string) =>
      hear(({ params }) => params?.complete && params.diagnostics[0]?.code === code);
    send("initialize", {}, 0);
    open(`${scheme}${folder}/a%20b/user.angel`, 'import "middle.angel"\nlemma l: one() = 1\n');
    await finds("error");
    writeFileSync(one, "function one() : Z = 1\n");
    await finds(undefined);
    writeFileSync(one, "function one() : Z = 2\n");
    await finds("refuted");
    rmSync(one);
    await finds("error");
  }
});

test("answers take the forms that the editor has said it can show", async (t) => {
  const ask = async (textDocument: object) => {
    const { send, answer, open } = start(t);
    send("initialize", { capabilities: { textDocument } }, 0);
    open(uri, division);
    const position = { line: 8, character: 3 };
    send("textDocument/hover", { textDocument: { uri }, position }, 1);
    const hover = (await answer(1)).result.contents;
    send("textDocument/documentSymbol", { textDocument: { uri } }, 2);
    return { hover, symbols: (await answer(2)).result };
  };
  const plain = await ask({ hover: { contentFormat: ["plaintext", "markdown"] } });
  assert.equal(plain.hover.kind, "plaintext");
  assert.match(plain.hover.value, /\nq, r := q \+ 1, r - b\n/);
  assert.doesNotMatch(plain.hover.value, /```/);
  assert.equal(plain.symbols.length, 6);
  assert.deepEqual(
    [plain.symbols[5].containerName, plain.symbols[5].location.uri, plain.symbols[5].kind],
    ["division", uri, 8],
  );
  assert.deepEqual(await ask({}), plain);

  const rich = await ask({
    hover: { contentFormat: ["markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [24] } },
  });
  assert.equal(rich.hover.kind, "markdown");
  assert.match(rich.hover.value, /```angel/);
  assert.equal(rich.symbols[0].children[4].kind, 24);
});

test("a worker is replaced when it has grown, and when it is killed", async (t) => {
  const { child, send, hear, open } = start(t);
  let version = 1;
  const refutes = async (more: string) => {
    const contentChanges = [{ text: `lemma l: ${++version} = 0\n${more}` }];
    send("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
    const { params } = await hear(({ params }) => params?.version === version && params.complete);
    assert.equal(params?.diagnostics[0]?.code, "refuted");
  };
  const workers = () => childrenOf(child.pid).filter((id) => childrenOf(id).length > 0);
  send("initialize", {}, 0);
  open(uri, "");
  await refutes("");
  const [first] = workers();
  assert.ok(first);
  const definition = (_: unknown, i: number) => `function f${i}(x : Z) : Z = x + ${version}${i}\n`;
  while (isRunning(first)) {
    assert.ok(version < 100);
    await refutes(Array.from({ length: 1000 }, definition).join(""));
  }
  await refutes("");
  const others = workers();
  others.forEach((id) => process.kill(id, "SIGKILL"));
  await eventually("the workers are dead", () => !others.some(isRunning));
  await refutes("");
});

test("a bad message gets an error, and the server goes on to a clean exit", async (t) => {
  const { child, write, send, answer, open } = start(t);
  const fault = async (id: number | null) => (await answer(id)).error?.code;
  send("textDocument/hover", {}, 1);
  assert.equal(await fault(1), -32002);
  send("initialize", {}, 2);
  send("initialize", {}, 7);
  assert.equal(await fault(7), -32600);
  write("{");
  assert.equal(await fault(null), -32700);
  send("unknown", {}, 3);
  assert.equal(await fault(3), -32601);
  send("textDocument/didOpen", 7);
  send("textDocument/hover", { textDocument: { uri } }, 4);
  assert.equal(await fault(4), -32602);
  open(uri, hardLemma);
  send("textDocument/hover", { textDocument: { uri }, position: { line: 99, character: 99 } }, 5);
  assert.equal((await answer(5)).result, null);
  send("shutdown", null, 6);
  send("exit", null);
  assert.deepEqual(await once(child, "exit"), [0, null]);
});

test("formatting edits only the lines that change, or says why it cannot", async (t) => {
  const { send, answer, open } = start(t);
  const format = (text: string, id: number, options = {}) => {
    open(uri, text);
    send("textDocument/formatting", { textDocument: { uri }, options }, id);
    return answer(id);
  };
  send("initialize", {}, 0);
  assert.equal((await answer(0)).result.capabilities.documentFormattingProvider, true);
  const [first, last] = ["-- 𝒫 − “a”\n", "\nconst c : ℤ\n"];
  assert.deepEqual(
    (await format(`${first}lemma l:1<=2−0${last}`, 1, { spelling: "math" })).result,
    [
      {
        range: { start: { line: 1, character: 0 }, end: { line: 1, character: 14 } },
        newText: "lemma l: 1 ≤ 2 − 0",
      },
    ],
  );
  assert.deepEqual((await format(`${first}lemma l: 1 <= 2${last}`, 2)).result, []);
  assert.match(JSON.stringify((await format("\nlemma l: (", 3)).error), /line 2: this `\(` has no/);
});

test("procedures and modules are treated as developments are", async (t) => {
  const folder = folderWith(t, {
    "counter.angel":
      "module Counter var n : N initially n = 0\nprocedure up spec n : [n = n0 + 1] end end\n",
  });
  const user = pathToFileURL(join(folder, "user.angel")).href;
  const { send, hear, answer, open } = start(t);
  const lines = [
    'import "counter.angel" as lib',
    "module Plain refines lib.Counter var c : Z coupling c = n",
    "initially step law assign(c := 0) end",
    "procedure up step law assign(c := c + 2) end end",
    "development client uses lib.Counter spec n : [n > n0]",
    "step law call(lib.up) end",
  ];
  let id = 0;
  const ask = async (method: string, line = 0, word = "") => {
    const position = { line, character: lines[line]!.indexOf(word) };
    send(`textDocument/${method}`, { textDocument: { uri: user }, position }, ++id);
    return (await answer(id)).result;
  };
  send("initialize", {}, 0);
  open(user, lines.join("\n"));
  const { diagnostics } = (await hear(({ params }) => params?.complete)).params!;
  assert.deepEqual(diagnostics.find(({ code }) => code === "refuted")?.range, {
    start: { line: 3, character: 13 },
    end: { line: 3, character: 40 },
  });
  assert.match((await ask("hover", 3, "step")).contents.value, /is refined by\s+c := c \+ 2/);
  assert.match((await ask("hover", 3, "up")).contents.value, /c : \[c = lib.n, c = lib.n \+ 1/);
  const definition = await ask("definition", 5, "lib.up");
  assert.match(definition.uri, /counter.angel$/);
  assert.deepEqual(definition.range.start, { line: 1, character: 10 });
  const names = (await ask("documentSymbol")).map(({ name }: { name: string }) => name);
  assert.deepEqual(names.slice(0, 4), ["Plain", "initially", "step law assign", "up"]);
  const offers = (await ask("completion", 5, "lib.up")).map(({ label }: any) => label);
  assert.ok(offers.includes("up") && offers.includes("lib.Counter"));
});

test("a code action fills the holes of the item at the cursor", async (t) => {
  const { send, answer, open } = start(t);
  const actionsAt = async (line: number, id: number) => {
    const place = { line, character: 3 };
    const range = { start: place, end: place };
    send("textDocument/codeAction", { textDocument: { uri }, range, context: {} }, id);
    return (await answer(id)).result;
  };
  send("initialize", {}, 0);
  assert.equal((await answer(0)).result.capabilities.codeActionProvider, true);
  const development = "development d var x : Z spec x : [x = 1 − 3] step law assign(x := ?) end";
  open(uri, `lemma l: 1 < 2\n${development}\n`);
  assert.deepEqual(await actionsAt(0, 1), []);
  const [action] = await actionsAt(1, 2);
  assert.equal(action.title, "Fill the hole in d");
  assert.equal(action.edit.changes[uri][0].newText, development.replace("?", "-2"));
});
