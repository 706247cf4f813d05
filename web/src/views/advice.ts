import type { Step } from "../shared/results";

/** The first whose pattern is in the reason for a failure. */
const remedies: [RegExp, string][] = [
  [
    /seqComp\b.*initial variable/,
    "Use seqCompIV or seqCompCon, which allow initial variables. Or name the initial value first with fixInitValue, and put that name in the postcondition with strPostIV.",
  ],
  [
    /initial variable/,
    "Name the initial value first with fixInitValue, and put that name in the postcondition with strPostIV.",
  ],
  [
    /lies? in the frame/,
    "Only the variables before the colon may change. Use one of those, or declare a local one first with varInt.",
  ],
  [/name is new/, "Choose a name that is not yet in use."],
  [
    /more open specifications/,
    "There is no such specification. Remove the step, or mend its `at` in the text.",
  ],
  [/declares no procedure/, "Declare the procedure first, with procArgsIntro or procNoArgsIntro."],
];

/** How to go on from a step that failed. */
export function adviceFor({ failure = [] }: Step): string {
  const remedy = remedies.find(([pattern]) => pattern.test(failure[0] ?? ""))?.[1];
  return remedy ?? "Change its arguments, or take another law from the list of those that fit.";
}
