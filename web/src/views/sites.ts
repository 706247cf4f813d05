// Where a step that is being written would go.
import { addStep, applied } from "../session/edits";
import type { Target } from "../session/protocol";
import { call } from "../session/server";
import type { Workbench } from "../session/workbench";
import { type Child, h } from "../shared/dom";
import { math } from "../shared/notation";
import { type Step, stepName } from "../shared/results";

/** The whole text with the step in it. */
export interface Trial {
  text: string;
  position: number;
  /** Where the step begins in that text. */
  from: number;
  /** The later steps that it leaves with nothing to refine. */
  stranded: number[];
}

export interface Site {
  /** Changes when the site does. */
  key: string;
  verb: string;
  /** The step that is there now. */
  step?: Step;
  describe(): Child;
  attempt(label: string, tactic: string, signal: AbortSignal): Promise<Trial>;
}

/** After the last step, working on the target at that position. */
export function newStepSite(bench: Workbench, position: number): Site {
  const entry = bench.entry!;
  const { at, title }: Target = entry.derivation!.targets[position]!;
  const written = entry.derivation!.pieces.find(({ target }) => target === position)?.text;
  return {
    key: `${position} ${written ?? title}`,
    verb: "Add step",
    describe: () => [
      h("b", {}, `Refines ${title || `specification ${position + 1}`}`),
      written && math(written.replace("\n", " ")),
    ],
    async attempt(label, tactic) {
      const { text } = bench.editor;
      const edit = addStep(text, bench.entry!, [label && `${label}:`, at, tactic]);
      const { from } = edit;
      return { text: applied(text, edit), position: bench.entry!.steps.length, from, stranded: [] };
    },
  };
}

export function oldStepSite(bench: Workbench, position: number): Site {
  const step = bench.entry!.result.steps[position]!;
  return {
    key: `step ${position} ${step.before}`,
    verb: "Replace the step",
    step,
    describe: () => [
      h("b", {}, `In place of ${stepName(step, position)}${step.before ? ", which refines" : ""}`),
      step.before && math(step.before),
    ],
    async attempt(label, tactic, signal) {
      const { source, item, entry } = bench;
      const request = { item, step: position, label, tactic, stranded: "comment" } as const;
      const revised = await call("revise", { ...source, ...request }, signal);
      return { ...revised, position, from: entry!.steps[position]!.from };
    },
  };
}
