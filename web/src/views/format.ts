import type { Spelling } from "../session/protocol";
import { call } from "../session/server";
import type { Workbench } from "../session/workbench";
import { h } from "../shared/dom";
import { openDialog } from "./dialog";

export async function format(bench: Workbench, spelling: Spelling): Promise<void> {
  const { version, source } = bench;
  bench.rewrite(version, (await call("format", { ...source, spelling })).text);
}

export function offerFormat(bench: Workbench): void {
  const choice = (label: string, spelling: Spelling) => ({
    label,
    run: () => format(bench, spelling),
  });
  openDialog(
    "Format the text",
    h(
      "p",
      {},
      "This sets its spaces and indentation. Its comments and its meaning stay, and Undo takes it back.",
    ),
    [
      choice("Keep the spelling", "as written"),
      choice("With signs: ∧ ≤ ∀", "math"),
      choice("In ASCII: & <= forall", "ascii"),
    ],
  );
}
