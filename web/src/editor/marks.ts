import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import { gutter, GutterMarker } from "@codemirror/view";
import type { Status } from "../shared/results";
import { sign } from "../views/status";

export interface Mark {
  offset: number;
  status: Status;
}

class StatusMarker extends GutterMarker {
  constructor(private readonly status: Status) {
    super();
  }

  override eq(other: StatusMarker): boolean {
    return other.status === this.status;
  }

  override toDOM(): Node {
    return sign(this.status);
  }
}

export const setMarks = StateEffect.define<Mark[]>();

const marks = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(current, { effects, changes, newDoc }) {
    const fresh = effects.find((effect) => effect.is(setMarks))?.value as Mark[] | undefined;
    const ranges = fresh?.map(({ offset, status }) =>
      new StatusMarker(status).range(newDoc.lineAt(offset).from),
    );
    return ranges ? RangeSet.of(ranges, true) : current.map(changes);
  },
});

/** Each step's status, beside its first line. */
export const statusGutter = [
  marks,
  gutter({ class: "statuses", markers: (view) => view.state.field(marks) }),
];
