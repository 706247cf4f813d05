import { problemsIn } from "../session/analysis";
import { appendItem, applied } from "../session/edits";
import type { Workbench } from "../session/workbench";
import { field, openDialog, remember, textInput } from "./dialog";
import { keyboardFor } from "./keyboard";

const note = "new specification";

/** A piece of the development's text, and the field that it comes from. */
type Piece = [text: string, label: string];

function fieldsOfForm() {
  return {
    Name: textInput({ required: true, placeholder: "division" }),
    Constants: textInput({ placeholder: "n : N; a : array[n] of Z  (optional)" }),
    Variables: textInput({ required: true, placeholder: "a, b, q, r : Z" }),
    Frame: textInput({ required: true, placeholder: "q, r  (the variables that may change)" }),
    Precondition: textInput({ placeholder: "a >= 0 & b > 0  (optional)" }),
    Postcondition: textInput({ required: true, placeholder: "q = a div b & r = a mod b" }),
  };
}
type Values = Record<keyof ReturnType<typeof fieldsOfForm>, string>;

function pieces(values: Values): Piece[] {
  const declare = (keyword: string, label: "Constants" | "Variables") =>
    values[label]
      .split(/;(?![^()[\]{}]*[)\]}])/)
      .flatMap((group): Piece[] =>
        group.trim() ? [[`  ${keyword} ${group.trim()}\n`, label]] : [],
      );
  return [
    [`development ${values.Name}\n`, "Name"],
    ...declare("const", "Constants"),
    ...declare("var", "Variables"),
    [`  spec ${values.Frame} : [`, "Frame"],
    [values.Precondition && `${values.Precondition}, `, "Precondition"],
    [`${values.Postcondition}]\nend`, "Postcondition"],
  ];
}

const joined = (all: Piece[]) => all.map(([text]) => text).join("");

class FieldError extends Error {
  constructor(
    readonly label: string,
    message: string,
  ) {
    super(`${label}: ${message}`);
  }
}

/** What would let one field's text pass for part of another's. */
function checkExtents(values: Values): void {
  if (!/^[\p{L}_][\p{L}\p{N}_']*$/u.test(values.Name)) {
    throw new FieldError("Name", "a name is one word, of letters, digits and _");
  }
  for (const [label, value] of Object.entries(values)) {
    const code = value.replace(/"(?:[^"\\]|\\.)*"/g, "");
    if (/--|\/\//.test(code)) {
      throw new FieldError(label, "`--` and `//` would start a comment");
    }
    let depth = 0;
    for (const letter of code) {
      depth += depth < 0 ? 0 : "([{⟨".includes(letter) ? 1 : ")]}⟩".includes(letter) ? -1 : 0;
    }
    if (depth !== 0) {
      throw new FieldError(label, "the brackets do not match");
    }
  }
  if (/[:;]/.test(values.Frame)) {
    throw new FieldError("Frame", "list only the names of the variables that may change");
  }
}

/** Has the server read the development at the end of `text`, and blames a field for any error. */
async function checkFields(path: string, text: string, values: Values): Promise<void> {
  checkExtents(values);
  // With both conditions given, a comma in either is an error, and not the one between them.
  const all = pieces({ ...values, Precondition: values.Precondition || "true" });
  const trial = applied(text, appendItem(text, joined(all)));
  let offset = trial.length - joined(all).length - 1;
  const problem = (await problemsIn({ path, text: trial })).find(({ from }) => from >= offset);
  if (problem) {
    // An error at a line's keyword says that the line before it is unfinished.
    const from = problem.from - (trial.endsWith("\n  ", problem.from) ? "\n  ".length : 0);
    const [, label] = all.find(([piece]) => (offset += piece.length) > from) ?? all.at(-1)!;
    const isComma = label.endsWith("condition") && trial[problem.from] === ",";
    throw new FieldError(
      label,
      isComma ? "a comma does not join conditions; write & (∧) between them" : problem.message,
    );
  }
}

export function newSpecification(bench: Workbench): void {
  const { editor, file, notes } = bench;
  const fields = fieldsOfForm();
  const inputs = Object.entries(fields);
  remember(notes, note, Object.values(fields));
  const start = async (above: string, put: (name: string, development: string) => unknown) => {
    const values = Object.fromEntries(
      inputs.map(([label, { value }]) => [label, value.trim()]),
    ) as Values;
    const { path } = file;
    inputs.forEach(([, input]) => (input.ariaInvalid = null));
    try {
      const empty = inputs.find(([, { required, value }]) => required && !value.trim());
      if (empty) {
        throw new FieldError(empty[0], "this cannot be left empty");
      }
      await checkFields(path, above, values);
    } catch (fault) {
      const blamed = inputs.find(([label]) => fault instanceof FieldError && label === fault.label);
      blamed?.[1].setAttribute("aria-invalid", "true");
      blamed?.[1].focus();
      throw fault;
    }
    if (dialog.open) {
      await put(values.Name, joined(pieces(values)));
      notes.set(note, undefined, path);
      bench.choose(`development ${values.Name}`);
    }
  };
  const here = {
    label: `Add to ${file.path}`,
    run: () => start(editor.text, (_, item) => editor.apply(appendItem(editor.text, item))),
  };
  const apart = {
    label: "Start a new file",
    run: () => start("", (name, item) => file.create(name, `${item}\n`)),
  };
  const { Constants, Variables, Precondition, Postcondition } = fields;
  const dialog = openDialog(
    "New specification",
    [
      inputs.map(([label, input]) => field(label, input)),
      keyboardFor([Postcondition, Precondition, Variables, Constants]),
    ],
    file.nameless ? [apart] : [here, apart],
  );
}
