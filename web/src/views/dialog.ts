import { button, type Child, h } from "../shared/dom";
import type { Notes } from "../session/notes";
import { messageOf } from "../session/server";

export interface Action {
  label: string;
  /** The dialog stays open, and shows the reason, when this throws. */
  run: () => void | Promise<void>;
}

/** A modal dialog. Enter takes the first action, and Escape closes it. */
export function openDialog(
  title: string,
  content: Child,
  actions: Action[] = [],
  closeLabel = actions.length > 0 ? "Cancel" : "Close",
): HTMLDialogElement {
  const complaint = h("p", { class: "complaint", role: "alert" });
  const take = async (action: Action | undefined) => {
    if (!action || dialog.ariaBusy === "true" || !form.reportValidity()) {
      return;
    }
    dialog.ariaBusy = "true";
    complaint.textContent = "";
    try {
      await action.run();
      dialog.close();
    } catch (fault) {
      complaint.textContent = messageOf(fault);
    }
    dialog.ariaBusy = "false";
  };
  const [main, ...others] = actions;
  const form = h(
    "form",
    { onsubmit: (event) => (event.preventDefault(), take(main)) },
    h("h2", {}, title),
    content,
    complaint,
    h(
      "div",
      { class: "actions" },
      main && h("button", { class: "primary" }, main.label),
      others.map((action) => button(action.label, () => take(action))),
      button(closeLabel, () => dialog.close()),
    ),
  );
  const dialog = h("dialog", { "aria-label": title, onclose: () => dialog.remove() }, form);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Resolves to whether the user took the action. */
export function agrees(title: string, content: Child, label: string): Promise<boolean> {
  const { promise, resolve } = Promise.withResolvers<boolean>();
  const dialog = openDialog(title, content, [{ label, run: () => resolve(true) }]);
  dialog.addEventListener("close", () => resolve(false));
  return promise;
}

export type TextField = HTMLInputElement | HTMLTextAreaElement;

/** Gives the fields what was last typed in them under this key, and keeps what is typed now. */
export function remember(notes: Notes, key: string, fields: TextField[]): void {
  const kept = notes.get<string[]>(key);
  const keep = () =>
    notes.set(
      key,
      fields.map(({ value }) => value),
    );
  for (const [i, each] of fields.entries()) {
    each.value = kept?.[i] ?? each.value;
    each.addEventListener("input", keep);
  }
}

export function textInput(attributes: Record<string, unknown> = {}): HTMLInputElement {
  return h("input", { type: "text", spellcheck: "false", autocomplete: "off", ...attributes });
}

export function field(label: Child, control: HTMLElement): HTMLElement {
  return h("label", { class: "field" }, h("span", {}, label), control);
}
