// The scenario's editor, with the C's errors and warnings marked in place.
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  syntaxHighlighting,
} from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { element } from "./dom";

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--key)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--number)" },
]);

const features: Extension = [
  lineNumbers(),
  lintGutter(),
  highlightSpecialChars(),
  history(),
  json(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  syntaxHighlighting(colours),
  keymap.of([closeBracketsKeymap, defaultKeymap, historyKeymap, searchKeymap, lintKeymap].flat()),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "Scenario" }),
];

/** From "FILE:LINE:COLUMN: message", where the column counts characters. */
function markOf(text: Text, file: string, message: string): Diagnostic | null {
  const parts = /^:(\d+):(\d+): (warning: )?(.*)/s.exec(message.slice(file.length));
  if (!message.startsWith(file) || !parts) return null;
  const line = text.line(Math.min(Number(parts[1]), text.lines));
  const before = Array.from(line.text).slice(0, Number(parts[2]) - 1);
  const from = line.from + before.join("").length;
  const token = /^("(\\.|[^"\\])*"|[\w.+-]+|.)/u.exec(text.sliceString(from, line.to))?.[0] ?? "";
  const severity = parts[3] ? "warning" : "error";
  return { from, to: from + token.length, severity, message: parts[4] ?? "" };
}

export class Editor {
  readonly #view = new EditorView({ parent: element("editor", HTMLElement) });
  readonly #problems = element("problems", HTMLUListElement);

  constructor(private readonly onEdit: () => void) {}

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Another file, with a history of its own. */
  open(text: string): void {
    const listener = EditorView.updateListener.of(({ docChanged }) => {
      if (docChanged) this.onEdit();
    });
    this.#view.setState(EditorState.create({ doc: text, extensions: [features, listener] }));
    this.#problems.replaceChildren();
  }

  /** As an edit, which can be undone. */
  replace(text: string): void {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
  }

  mark(file: string, messages: string): void {
    const { state } = this.#view;
    const found = messages
      .split("\n")
      .filter(Boolean)
      .map((message) => ({ message, mark: markOf(state.doc, file, message) }));
    this.#view.dispatch(
      setDiagnostics(
        state,
        found.flatMap(({ mark }) => mark ?? []),
      ),
    );
    this.#problems.replaceChildren(...found.map(({ message, mark }) => this.#row(message, mark)));
  }

  #row(message: string, mark: Diagnostic | null): HTMLLIElement {
    const row = document.createElement("li");
    if (!mark) {
      row.textContent = message;
      return row;
    }
    const button = row.appendChild(document.createElement("button"));
    const line = this.#view.state.doc.lineAt(mark.from).number;
    button.className = mark.severity;
    button.textContent = `Line ${line}, ${mark.severity}: ${mark.message}`;
    button.addEventListener("click", () => {
      const anchor = Math.min(mark.from, this.#view.state.doc.length);
      this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
      this.#view.focus();
    });
    return row;
  }
}
