// The files that are open. The first scenario among them is in the editor.
import { download, element, notify, onClick } from "./dom";
import { Editor } from "./editor";
import { fingerprint, keep, recall, type Scenario } from "./keeping";
import type { Load, NamedFile } from "./messages";
import { type Reports, wordsOf } from "./reports";
import type { Timeline } from "./timeline";

const TYPING_PAUSE_MS = 250;
const FOLDERS = ["dev", "home", "proc", "tmp", ".", ".."]; // in the program's file system

/** `text` is null for a file that is not for the editor, such as a trace. */
export type OpenedFile = NamedFile & { text: string | null };

/** Names that are distinct, and that a command takes for files and not for options. */
function usableNames(files: OpenedFile[]): OpenedFile[] {
  const taken = new Set(FOLDERS);
  return files.map((file) => {
    const plain = file.name.replace(/^-|[\p{C}/\\:]/gu, "_") || "scenario.json";
    let name = plain;
    for (let number = 2; taken.has(name); number++) name = `${number}-${plain}`;
    taken.add(name);
    return { ...file, name };
  });
}

export class Workspace {
  readonly #editor = new Editor(() => this.#edited());
  readonly #options = element("options", HTMLInputElement);
  readonly #undo = onClick("undo-all", () => this.#editor.replace(this.#source?.original ?? ""));
  #files: NamedFile[] = [];
  #source: { name: string; original: string; key: string } | null = null;
  #timer: number | undefined;

  constructor(
    private readonly timeline: Timeline,
    private readonly reports: Reports,
  ) {
    timeline.onStatus = () => this.#followViewer();
    timeline.onLoaded = (load, messages) => this.#loaded(load, messages);
    this.#options.addEventListener("change", () => this.#run(false));
    onClick("run-again", () => this.#run(false));
    onClick("save-scenario", () => this.save());
  }

  /** As it is now in the editor, or null if only traces are open. */
  get scenario(): Scenario | null {
    const source = this.#source;
    return source && { name: source.name, text: this.#editor.text, options: this.#options.value };
  }

  open(opened: OpenedFile[], options: string): void {
    const files = usableNames(opened);
    const first = files.find(({ text }) => text !== null);
    this.#files = files.map(({ name, bytes }) => ({ name, bytes }));
    this.#options.value = options;
    this.#source = null;
    notify("");
    if (first) this.#edit(first.name, first.text ?? "");
    document.body.classList.toggle("has-scenario", first !== undefined);
    for (const id of ["save-scenario", "link", "toggle-editor"])
      element(id, HTMLButtonElement).disabled = !first;
    element("file-name", HTMLElement).textContent = first?.name ?? "";
    this.reports.forgetOptions();
    this.#run(false);
  }

  save(): void {
    const { scenario } = this;
    if (scenario) download(scenario.name, new Blob([scenario.text], { type: "application/json" }));
  }

  #edit(name: string, text: string): void {
    const original = text.replace(/\r\n?/g, "\n"); // as the editor has it
    const key = `edit:${fingerprint(`${name}\n${original}`)}`;
    const edited = recall(key);
    this.#source = { name, original, key };
    this.#editor.open(edited ?? original);
    this.#undo.hidden = edited === null;
    if (edited !== null)
      notify(`This is ${name} with your earlier edits. "Undo all edits" brings back the original.`);
  }

  #edited(): void {
    if (!this.#source) return;
    const { text } = this.#editor;
    this.#undo.hidden = text === this.#source.original;
    if (!keep(this.#source.key, this.#undo.hidden ? null : text))
      notify(
        "This browser does not let the page keep your edits. Save the scenario before you go.",
      );
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#run(true), TYPING_PAUSE_MS);
  }

  #run(isEdit: boolean): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const { scenario } = this;
    this.#files = this.#files.map(({ name, bytes }) => ({
      name,
      bytes: name === scenario?.name ? new TextEncoder().encode(scenario.text) : bytes,
    }));
    const options = wordsOf(this.#options.value);
    if (!isEdit) this.timeline.status = null;
    this.timeline.open({ files: this.#files, options, isEdit });
    this.#followViewer();
  }

  #loaded(load: Load, messages: string): void {
    if (load.files !== this.#files || this.#timer !== undefined) return; // it is out of date
    if (this.#source) this.#editor.mark(this.#source.name, messages);
    else if (this.timeline.status) notify(messages.trim());
  }

  #followViewer(): void {
    const { status } = this.timeline;
    const isCurrent = this.#files.some(({ name }) => name === status?.file);
    if (status) {
      document.title = status.title;
      document.documentElement.dataset.theme = status.theme;
    }
    element("save-picture", HTMLButtonElement).disabled = !status;
    const viewed = isCurrent ? status : null;
    this.reports.follow({ files: this.#files, options: this.#options.value, viewed });
  }
}
