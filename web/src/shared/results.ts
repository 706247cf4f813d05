// An item as the JSON report has it (docs/report.schema.json). Only the workbench sees `pending`.

export type Status =
  "failed" | "refuted" | "unproved" | "skipped" | "incomplete" | "verified" | "proved" | "pending";

export interface Obligation {
  id: string;
  step: string;
  law: string;
  kind: string;
  formula: string;
  status: Status;
  by: string;
  /** Of a line of a written proof. */
  line?: number;
  conjunct?: string;
  counterexample?: Record<string, string>;
  notes?: string[];
  depends_on?: string[];
}

export interface Step {
  id: string;
  label: string;
  line: number;
  source: string;
  status: Status;
  failure?: string[];
  refines?: string;
  tactic?: string;
  proof?: string;
  /** Those that come into force at it. */
  lets?: string;
  before?: string;
  after?: string;
}

export interface Fact {
  id: string;
  kind: string;
  name: string;
  statement: string;
  status: Status;
  trusted?: boolean;
  depends_on?: string[];
}

export interface Item {
  id: string;
  kind: string;
  name: string;
  status: Status;
  program: string;
  incomplete?: string;
  warnings: string[];
  steps: Step[];
  obligations: Obligation[];
  facts?: Fact[];
}

/** Each status has a sign and a word, so that none is told by colour alone. */
export const signs: Record<Status, string> = {
  failed: "⊘",
  refuted: "✗",
  unproved: "?",
  skipped: "–",
  incomplete: "◐",
  verified: "✓",
  proved: "✓",
  pending: "…",
};

/** Whether an item of this kind and name is where the fact comes from. */
export function declares(kind: string, name: string, fact: Fact): boolean {
  const ofOtherNames = /^(development|triple|partial|equivalence|lucid)$/.test(kind);
  const sort = (each: string) => (/^(lemma|procedure|module)$/.test(each) ? each : "");
  const declared = sort(kind) === "" ? fact.name : fact.name.split(".").at(-1);
  return name === declared && !ofOtherNames && sort(kind) === sort(fact.kind);
}

export function stepName(step: Step, position: number): string {
  return step.label || `step ${position + 1}`;
}

export function byStep(item: Item): Map<string, Obligation[]> {
  const groups = new Map<string, Obligation[]>(item.steps.map((step) => [step.id, []]));
  for (const obligation of item.obligations) {
    groups.get(obligation.step)?.push(obligation);
  }
  return groups;
}
