import { autocompletion } from "@codemirror/autocomplete";
import * as commands from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Edit, Rule, Span } from "../session/protocol";
import { completeRules, language } from "./language";
import { type Mark, setMarks, statusGutter } from "./marks";

export interface EditorOptions {
  label: string;
  placeholder?: string;
  rules: () => Rule[];
  edited: (typed: boolean) => void;
  moved?: (offset: number) => void;
}

const kept = { history: commands.historyField };

/** CodeMirror for `.angel` text. Its history is the workbench's undo and redo. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(
    parent: HTMLElement,
    private readonly options: EditorOptions,
  ) {
    this.extensions = [
      lineNumbers(),
      statusGutter,
      language,
      commands.history(),
      bracketMatching(),
      highlightActiveLine(),
      placeholder(options.placeholder ?? ""),
      autocompletion({ override: [completeRules(options.rules)], icons: false }),
      keymap.of([
        ...commands.defaultKeymap,
        ...commands.historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": options.label }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state, transactions }) => {
        const is = (event: string) => transactions.some((each) => each.isUserEvent(event));
        if (selectionSet && (is("select") || is("input") || is("delete"))) {
          options.moved?.(state.selection.main.head);
        }
        if (docChanged) {
          options.edited(is("input") || is("delete"));
        }
      }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get canUndo(): boolean {
    return commands.undoDepth(this.view.state) > 0;
  }

  get canRedo(): boolean {
    return commands.redoDepth(this.view.state) > 0;
  }

  /** The text with its history, for `load`. */
  snapshot(): { doc: string } {
    return this.view.state.toJSON(kept);
  }

  load(snapshot: { doc: string }): void {
    const { extensions } = this;
    let state = EditorState.create({ doc: snapshot.doc, extensions });
    try {
      state = "history" in snapshot ? EditorState.fromJSON(snapshot, { extensions }, kept) : state;
    } catch {
      // A damaged history must not cost the text.
    }
    this.view.setState(state);
    this.options.edited(false);
  }

  apply(edit: Edit): void {
    this.view.dispatch({
      changes: edit,
      selection: { anchor: edit.from },
      annotations: commands.isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }

  type(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text), { userEvent: "input.type" });
    this.view.focus();
  }

  undo(): void {
    commands.undo(this.view);
  }

  redo(): void {
    commands.redo(this.view);
  }

  reveal({ from, to }: Span): void {
    const within = (offset: number) => Math.min(offset, this.view.state.doc.length);
    this.view.dispatch({
      selection: { anchor: within(from), head: within(to) },
      effects: EditorView.scrollIntoView(within(from), { y: "center" }),
    });
  }

  focus(): void {
    this.view.focus();
  }

  lineOf(offset: number): number {
    return this.view.state.doc.lineAt(Math.min(offset, this.view.state.doc.length)).number;
  }

  annotate(diagnostics: Diagnostic[], marks: Mark[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), {
      effects: setMarks.of(marks),
    });
  }

  destroy(): void {
    this.view.destroy();
  }
}
