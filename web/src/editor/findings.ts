import type { Diagnostic } from "@codemirror/lint";
import type { Analysis } from "../session/analysis";
import type { Entry } from "../session/protocol";
import { byStep, type Obligation } from "../shared/results";
import type { Mark } from "./marks";

function describe({ status, kind, conjunct, formula, counterexample = {} }: Obligation): string {
  const values = Object.entries(counterexample).map(([name, value]) => `${name} = ${value}`);
  return `${status}: ${kind}\n${conjunct || formula}${values.length ? `\nis false at ${values.join(", ")}` : ""}`;
}

function stepDiagnostics({ result, steps }: Entry): Diagnostic[] {
  const owed = byStep(result);
  return result.steps.flatMap((step, position): Diagnostic[] => {
    const open = owed
      .get(step.id)!
      .filter(({ status }) => status === "refuted" || status === "unproved");
    const message = [...(step.failure ?? []), ...open.map(describe)].join("\n");
    const severity = step.status === "failed" || step.status === "refuted" ? "error" : "warning";
    return message ? [{ ...steps[position]!, severity, message }] : [];
  });
}

export function diagnosticsOf({ problems, entries }: Analysis): Diagnostic[] {
  return [
    ...problems.map((problem): Diagnostic => ({ ...problem, severity: "error" })),
    ...entries.flatMap((entry) => (entry ? stepDiagnostics(entry) : [])),
  ];
}

export function marksOf({ entries }: Analysis): Mark[] {
  return entries.flatMap(
    (entry) =>
      entry?.result.steps.map(({ status }, i) => ({ offset: entry.steps[i]!.from, status })) ?? [],
  );
}
