import { h } from "../shared/dom";
import { signs, type Status } from "../shared/results";

export function sign(status: Status): HTMLElement {
  return h(
    "span",
    { class: `sign ${status}`, role: "img", title: status, "aria-label": status },
    signs[status],
  );
}

export function badge(status: Status): HTMLElement {
  return h("span", { class: `badge ${status}` }, `${signs[status]} ${status}`);
}
