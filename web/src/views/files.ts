import { appendItem } from "../session/edits";
import { call } from "../session/server";
import type { Workbench } from "../session/workbench";
import { button, type Child, fill, h } from "../shared/dom";
import { field, openDialog, textInput } from "./dialog";
import { keyboardFor, moveByArrows } from "./keyboard";

export function newSpecification(bench: Workbench): void {
  const name = textInput({
    required: true,
    placeholder: "division",
    pattern: "[\\p{L}_][\\p{L}\\p{N}_]*",
  });
  const constants = textInput({ placeholder: "n : N; a : array[n] of Z  (optional)" });
  const variables = textInput({ required: true, placeholder: "a, b, q, r : Z" });
  const frame = textInput({ required: true, placeholder: "q, r" });
  const pre = textInput({ placeholder: "a >= 0 & b > 0  (optional)" });
  const post = textInput({ required: true, placeholder: "q = a div b & r = a mod b" });
  const declare = (keyword: string, { value }: HTMLInputElement) =>
    value.split(";").flatMap((group) => (group.trim() ? [`  ${keyword} ${group.trim()}`] : []));
  const development = () =>
    [
      `development ${name.value}`,
      ...declare("const", constants),
      ...declare("var", variables),
      `  spec ${frame.value.trim()} : [${[pre.value.trim(), post.value.trim()].filter(Boolean).join(", ")}]`,
      "end",
    ].join("\n");
  const addHere = () => {
    bench.choose(name.value);
    bench.editor.apply(appendItem(bench.editor.text, development()));
  };
  const inNewFile = () => {
    bench.choose(name.value);
    return bench.file.create(name.value, `${development()}\n`);
  };
  const fields = [
    field("Name", name),
    field("Constants", constants),
    field("Variables", variables),
    field("Frame", frame),
    field("Precondition", pre),
    field("Postcondition", post),
    keyboardFor([post, pre, variables, constants]),
  ];
  const here = { label: `Add to ${bench.file.path}`, run: addHere };
  const apart = { label: "Start a new file", run: inNewFile };
  openDialog("New specification", fields, bench.file.nameless ? [apart] : [here, apart]);
}

export async function openFile(bench: Workbench): Promise<void> {
  const { root, files, examples } = await call("folder", {});
  const search = textInput({
    type: "search",
    placeholder: "Find",
    "aria-label": "Find",
    oninput: () => draw(),
  });
  const list = h("div", { class: "files", onkeydown: moveByArrows });
  const group = (title: string, paths: string[], open: (path: string) => Promise<void>): Child => {
    const found = paths.filter((path) => path.toLowerCase().includes(search.value.toLowerCase()));
    const choose = (path: string) => {
      dialog.close();
      bench.choose("");
      return bench.attempt(() => open(path));
    };
    return (
      found.length > 0 && [
        h("h3", {}, title),
        found.map((path) => button(path, () => choose(path))),
      ]
    );
  };
  const openExample = async (name: string) =>
    bench.file.create(name.replace(/^.*\/|\.angel$/g, ""), (await call("example", { name })).text);
  const draw = () =>
    fill(
      list,
      group("Unsaved work", bench.file.drafts.unsaved(), (path) => bench.file.open(path)),
      group(`In ${root}`, files, (path) => bench.file.open(path)),
      group("Examples, which open as a copy", examples, openExample),
    );
  draw();
  const dialog = openDialog("Open", [search, list]);
  search.addEventListener(
    "keydown",
    ({ key }) => key === "Enter" && list.querySelector("button")?.click(),
  );
}

export function saveAs(bench: Workbench): void {
  const path = textInput({ required: true, value: bench.file.path });
  const run = async () => {
    await bench.file.saveAs(path.value.trim().replace(/(\.angel)?$/, ".angel"));
    bench.recheck(); // its imports are now looked for from another place
  };
  openDialog("Save as", field("File", path), [{ label: "Save", run }]);
}
