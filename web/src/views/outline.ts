import type { Span } from "../session/protocol";
import type { Workbench } from "../session/workbench";
import { button, fill, h, Shown } from "../shared/dom";
import { moveByArrows } from "./keyboard";
import { sign } from "./status";

/** The file's items, each with its status. */
export function itemList(bench: Workbench): HTMLElement {
  const element = h("nav", { class: "tabs", "aria-label": "Items", onkeydown: moveByArrows });
  const shown = new Shown();
  const choose = (key: string, { from }: Span) => {
    bench.choose(key);
    bench.editor.reveal({ from, to: from });
  };
  bench.watch(() => {
    const { analysis, item } = bench;
    const statuses = analysis.items.map((_, i) => analysis.entries[i]?.result.status ?? "pending");
    if (!shown.differs(analysis, item, statuses.join())) {
      return;
    }
    const byName = Map.groupBy(analysis.items, ({ name }) => name);
    const entries = analysis.items.map(({ key, kind, name, span }, i) =>
      button(
        [sign(statuses[i]!), byName.get(name)!.length > 1 ? `${kind} ${name}` : name],
        () => choose(key, span),
        {
          "aria-current": key === item && "true",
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
  const shown = new Shown();
  bench.watch(() => {
    if (!shown.differs(bench.analysis, bench.analysis.problems.length)) {
      return;
    }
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
