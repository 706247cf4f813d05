// The first derivation that Help teaches.

export interface LessonStep {
  /** What to type in the search box, for which Enter picks `law`. */
  word: string;
  law: string;
  values: [field: string, text: string][];
  why: string;
}

export const specification = "q, r : [a >= 0 & b > 0, q = a div b & r = a mod b]";

export const lessonSteps: LessonStep[] = [
  {
    word: "sequence",
    law: "seqComp",
    values: [["mid", "a = q * b + r & r >= 0 & b > 0"]],
    why: "This splits the task in two: make the invariant true, and then finish from there.",
  },
  {
    word: "assign",
    law: "assign",
    values: [["x := E", "q, r := 0, a"]],
    why: "The first part becomes code. Try q, r := 1, a first, to see a counterexample.",
  },
  {
    word: "while",
    law: "iter",
    values: [
      ["G", "r >= b"],
      ["V", "r"],
    ],
    why: "The second part becomes a loop. It runs while the guard G holds, and ends because the variant V falls.",
  },
  {
    word: "assign",
    law: "assign",
    values: [["x := E", "q, r := q + 1, r - b"]],
    why: "The body keeps the invariant and lowers r. Nothing is open now, so the program is verified.",
  },
];

const reminder = ({ law, values }: LessonStep, i: number) =>
  `-- ${i + 1}. ${law}: ${values.map(([, text]) => text).join("  and  ")}\n`;

/** The steps are in its comment, since Help must be closed to take them. */
export const lessonText = `-- Pick each law in turn, and give it this:
${lessonSteps.map(reminder).join("")}development division
  var a, b, q, r : Z
  spec ${specification}
end
`;
