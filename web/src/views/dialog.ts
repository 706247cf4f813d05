import { button, type Child, h } from "../shared/dom";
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
): HTMLDialogElement {
  const complaint = h("p", { class: "complaint", role: "alert" });
  const take = async (action: Action | undefined) => {
    try {
      if (action && form.reportValidity()) {
        await action.run();
        dialog.close();
      }
    } catch (fault) {
      complaint.textContent = messageOf(fault);
    }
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
      button(main ? "Cancel" : "Close", () => dialog.close()),
    ),
  );
  const dialog = h("dialog", { "aria-label": title, onclose: () => dialog.remove() }, form);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function textInput(attributes: Record<string, unknown> = {}): HTMLInputElement {
  return h("input", { type: "text", spellcheck: "false", autocomplete: "off", ...attributes });
}

export function field(label: Child, control: HTMLElement): HTMLElement {
  return h("label", { class: "field" }, h("span", {}, label), control);
}
