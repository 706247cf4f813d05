import { button, type Child, fill, h, svg } from "./dom";

interface Size {
  width: number;
  height: number;
}

const stride = 1.4;
const largestScale = 4;

/** A picture that fits its pane until it is zoomed: by the buttons, by + and -, or by Ctrl+wheel. */
export class Zoom {
  readonly pane: HTMLElement;
  readonly tools = h(
    "div",
    { class: "zoom-tools" },
    button("−", () => this.zoom(1 / stride), { "aria-label": "Zoom out", "data-repeats": true }),
    button("+", () => this.zoom(stride), { "aria-label": "Zoom in", "data-repeats": true }),
    button("Fit", () => this.fit()),
  );
  private readonly picture: SVGElement;
  private size: Size = { width: 1, height: 1 };
  /** None while it fits the pane. */
  private scale: number | undefined;

  constructor(label: string) {
    this.picture = svg("svg", {
      role: "group",
      "aria-label": label,
      onpointerdown: (event) => this.grab(event),
      onpointermove: (event) => this.drag(event),
    });
    this.pane = h(
      "div",
      {
        class: "zoom-pane",
        tabindex: 0,
        onwheel: (event) => this.turn(event),
        onkeydown: (event) => this.press(event),
      },
      this.picture,
    );
  }

  show(size: Size, content: Child): void {
    this.size = size;
    this.picture.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`);
    fill(this.picture, content);
    this.resize();
  }

  fit(): void {
    this.scale = undefined;
    this.resize();
  }

  private resize(): void {
    this.pane.classList.toggle("fitted", this.scale === undefined);
    this.picture.style.width = `${this.size.width * (this.scale ?? 1)}px`;
    this.picture.style.height = `${this.size.height * (this.scale ?? 1)}px`;
  }

  /** What is under the pointer, or else in the middle of the pane, stays there. */
  private zoom(factor: number, pointer?: { x: number; y: number }): void {
    const { width, height } = this.size;
    const frame = this.pane.getBoundingClientRect();
    const { x, y } = pointer ?? { x: frame.x + frame.width / 2, y: frame.y + frame.height / 2 };
    const before = this.picture.getBoundingClientRect();
    const old = Math.min(before.width / width, before.height / height);
    const scale = Math.min(old * factor, largestScale);
    if (factor < 1 && scale * width <= frame.width && scale * height <= frame.height && scale < 1) {
      return this.fit();
    }
    this.scale = scale;
    this.resize();
    const after = this.picture.getBoundingClientRect();
    const shift = (at: number, from: number, to: number) => to + ((at - from) * scale) / old - at;
    this.pane.scrollBy(
      shift(x, before.x + before.width / 2, after.x + after.width / 2),
      shift(y, before.y + before.height / 2, after.y + after.height / 2),
    );
  }

  private turn(event: WheelEvent): void {
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      this.zoom(stride ** Math.max(-1, Math.min(1, -event.deltaY / 100)), event);
    }
  }

  private press({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    const factor = { "+": stride, "=": stride, "-": 1 / stride }[key];
    if (factor && !ctrlKey && !metaKey && !altKey) {
      this.zoom(factor);
    }
  }

  private grab({ target, pointerType, pointerId }: PointerEvent): void {
    if (target === this.picture && pointerType === "mouse") {
      this.picture.setPointerCapture(pointerId);
    }
  }

  private drag({ pointerType, pointerId, movementX, movementY }: PointerEvent): void {
    if (pointerType === "mouse" && this.picture.hasPointerCapture(pointerId)) {
      this.pane.scrollBy(-movementX, -movementY);
    }
  }
}
