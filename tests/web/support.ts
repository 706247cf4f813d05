import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import type { TestContext } from "node:test";

export const uriel = process.env.URIEL ?? "uriel";

/** How long a test waits for a condition, in milliseconds. */
export const patience = Number(process.env.PATIENCE ?? 60) * 1000;

export const division = `development division
  var a, b, q, r : Z
  spec q, r : [a >= 0 & b > 0, q = a div b & r = a mod b]
  let inv = b > 0 & a = q * b + r & 0 <= r
  step law strPost(inv & not r >= b)
  step law seqComp(inv)
  step init: law assign(q, r := 0, a)
  step law iter([r >= b], r)
  step body: law assignIV(q, r := q + 1, r - b)
end
`;

/** True, and beyond the solvers: they work on it until they are stopped. */
export const hardLemma =
  "lemma hard: forall x, y, z : Z | x > 0 & y > 0 & z > 0 @ x * x * x + y * y * y /= z * z * z\n";

/** A new folder with these files, which is removed after the test. */
export function folderWith(test: TestContext, files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), "uriel-"));
  test.after(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export function runUriel(folder: string, ...args: string[]) {
  return spawnSync(uriel, [...args, "--no-cache"], {
    cwd: folder,
    encoding: "utf8",
    timeout: 120_000,
    maxBuffer: 1 << 28,
  });
}

/** Starts `uriel serve` on a free port, until the end of the test. */
export async function serve(test: TestContext, target: string, ...args: string[]) {
  const child = spawn(uriel, ["serve", target, "--port", "0", "--no-cache", ...args], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  test.after(() => void child.kill());
  const [line] = await Promise.race([
    once(createInterface(child.stdout), "line"),
    once(child, "exit"),
  ]);
  return { address: new URL(/http:\S+/.exec(line)![0]), child };
}

/** The ids of the processes that this one has started. */
export function childrenOf(parent: number | undefined): number[] {
  const isChild = (id: string) => {
    try {
      return readFileSync(`/proc/${id}/status`, "utf8").includes(`\nPPid:\t${parent}\n`);
    } catch {
      return false;
    }
  };
  return readdirSync("/proc").filter(isChild).map(Number);
}

export function isRunning(id: number): boolean {
  try {
    return !/\nState:\tZ/.test(readFileSync(`/proc/${id}/status`, "utf8"));
  } catch {
    return false;
  }
}

/** Chromium, or the Firefox whose path is in `FIREFOX`. */
export function launchBrowser() {
  // The packages lie beside the page, where an `import` from this folder would not look.
  const load: (name: string) => typeof import("playwright-core") = createRequire(
    new URL("../../web/", import.meta.url),
  );
  if (process.env.FIREFOX) {
    // Later releases of Playwright send a command that Debian's Firefox does not know.
    const { firefox } = load("playwright-for-firefox");
    return firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX });
  }
  const { chromium } = load("playwright-core");
  const onPath = process.env.PATH?.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath?.find(existsSync),
    args: ["--disable-gpu", "--disable-quic"],
    ignoreDefaultArgs: ["--hide-scrollbars"],
  });
}

export async function eventually(
  what: string,
  holds: () => boolean | Promise<boolean>,
): Promise<void> {
  for (const deadline = Date.now() + patience; !(await holds());) {
    if (Date.now() > deadline) {
      throw new Error(`it never came true that ${what}`);
    }
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
}
