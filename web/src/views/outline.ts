import type { Span } from "../session/protocol";
import type { Workbench } from "../session/workbench";
import { button, fill, h } from "../shared/dom";
import { moveByArrows } from "./keyboard";
import { sign } from "./status";

/** The file's items, each with its status. */
export function itemList(bench: Workbench): HTMLElement {
  const element = h("nav", { class: "tabs", "aria-label": "Items", onkeydown: moveByArrows });
  const choose = (name: string, { from }: Span) => {
    bench.choose(name);
    bench.editor.reveal({ from, to: from });
  };
  bench.watch(() => {
    const { analysis, item } = bench;
    const entries = analysis.items.map(({ name, span }, i) =>
      button(
        [sign(analysis.entries[i]?.result.status ?? "pending"), name],
        () => choose(name, span),
        {
          "aria-current": name === item && "true",
          "data-key": `item ${i}`,
        },
      ),
    );
    fill(element, entries);
  });
  return element;
}

export function problemList(bench: Workbench): HTMLElement {
  const element = h("div", { class: "problems", role: "log", "aria-label": "Errors" });
  const { editor } = bench;
  bench.watch(() => {
    const entries = bench.analysis.problems.map((problem, i) =>
      button(
        `✗ Line ${editor.lineOf(problem.from)}: ${problem.message}`,
        () => (editor.reveal(problem), editor.focus()),
        {
          "data-key": `problem ${i}`,
        },
      ),
    );
    fill(element, entries);
  });
  return element;
}
