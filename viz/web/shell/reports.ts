// The tabs, and the text that a command prints for each but the timeline's.
import { element } from "./dom";
import type { About, NamedFile } from "./messages";
import { failureText, type Runner } from "./runner";

const MOST_CHARACTERS = 300_000; // laying out more would freeze the page
const COLUMNS = { least: 60, most: 120 };
const VARIANT_OPTIONS = ["kernel", "protocol", "kernels", "protocols"];

/** What the commands are about. */
export interface Subject {
  files: NamedFile[];
  /** Those that the files were opened with. */
  options: string;
  /** The file of the run that the viewer's cursor is in, and the option that gives its kernel. */
  viewed: { file: string; variant: string; isChanged: boolean } | null;
}

/** Splits at spaces. Quotes keep a name with spaces together. */
export function wordsOf(typed: string): string[] {
  const words = typed.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** Each option by its name, with its words. */
function optionsOf(typed: string): Map<string, string[]> {
  const options = new Map<string, string[]>();
  let words: string[] = [];
  for (const word of wordsOf(typed)) {
    const name = /^--([^=]+)/.exec(word)?.[1];
    if (name) options.set(name, (words = []));
    words.push(word);
  }
  return options;
}

/** The command gets the options that it knows, unless the user has typed others in their place. */
function commandLine(command: string, typed: string, subject: Subject, known: string[]): string[] {
  const own = optionsOf(typed);
  const inherited = optionsOf(subject.options);
  const hasOwnVariant = VARIANT_OPTIONS.some((name) => own.has(name));
  if (subject.viewed || hasOwnVariant) for (const name of VARIANT_OPTIONS) inherited.delete(name);
  if (subject.viewed && !hasOwnVariant)
    for (const [name, words] of optionsOf(subject.viewed.variant)) inherited.set(name, words);
  const kept = [...inherited].filter(([name]) => known.includes(name) && !own.has(name));
  const names = subject.files.map(({ name }) => name);
  const operands =
    command === "compare" ? names.slice(0, 2) : [subject.viewed?.file ?? names[0] ?? ""];
  return [command, ...operands, ...kept.flatMap(([, words]) => words), ...wordsOf(typed)];
}

export class Reports {
  readonly #tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
  readonly #typed = element("command-options", HTMLInputElement);
  readonly #output = element("output", HTMLElement);
  readonly #typedFor = new Map<string, string>();
  #command = ""; // none for the timeline
  #subject: Subject | null = null;
  #shown: { line: string; files: NamedFile[] } | null = null;

  constructor(
    private readonly runner: Runner,
    private readonly about: About,
  ) {
    this.#tabs.forEach((tab, index) => {
      tab.addEventListener("click", () => this.#select(tab));
      tab.addEventListener("keydown", ({ key }) => {
        const step = Number(key === "ArrowRight") - Number(key === "ArrowLeft");
        const next = this.#tabs.at((index + step) % this.#tabs.length);
        if (step && next) this.#select(next);
      });
    });
    element("command", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      this.#typedFor.set(this.#command, this.#typed.value);
      this.#shown = null;
      void this.#run();
    });
  }

  /** Runs the command again if that changes what it is about. */
  follow(subject: Subject): void {
    this.#subject = subject;
    element("unchanged", HTMLElement).hidden = !subject.viewed?.isChanged;
    void this.#run();
  }

  /** For other files, whose tasks have other names. */
  forgetOptions(): void {
    this.#typedFor.clear();
  }

  #select(chosen: HTMLElement): void {
    for (const tab of this.#tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
    }
    chosen.focus();
    this.#command = chosen.dataset.command ?? "";
    this.#typed.placeholder = chosen.dataset.hint ?? "";
    const pane = element("text", HTMLElement);
    pane.setAttribute("aria-labelledby", chosen.id);
    pane.hidden = !this.#command;
    element("timeline", HTMLElement).inert = !pane.hidden;
    this.#output.textContent = "";
    this.#shown = null;
    this.runner.stop();
    void this.#run();
  }

  #columns(): number {
    const character = element("character", HTMLElement).getBoundingClientRect().width;
    const columns = Math.floor(this.#output.clientWidth / character) - 4;
    return Math.max(COLUMNS.least, Math.min(columns, COLUMNS.most));
  }

  async #run(): Promise<void> {
    const [command, subject] = [this.#command, this.#subject];
    if (!command || !subject) return;
    const usual = command === "compare" && subject.files.length === 1 ? "--kernels all" : "";
    const typed = this.#typedFor.get(command) ?? usual;
    const words = commandLine(command, typed, subject, this.about.options[command] ?? []);
    const line = words.join(" ");
    if (this.#shown?.line === line && this.#shown.files === subject.files) return;
    const shown = (this.#shown = { line, files: subject.files });
    this.#typed.value = typed;
    element("command-line", HTMLElement).textContent = `semsim ${line}`;
    this.#output.ariaBusy = "true";
    const text = await this.runner
      .ask("command", words, subject.files, this.#columns())
      .then(({ out, errors }) => (errors && out ? `${errors}\n${out}` : errors + out), failureText);
    if (shown === this.#shown) this.#print(text);
  }

  #print(text: string): void {
    const half = MOST_CHARACTERS / 2;
    this.#output.ariaBusy = "false";
    this.#output.textContent =
      text.length <= MOST_CHARACTERS
        ? text
        : `${text.slice(0, half)}\n\n[The page leaves out the middle of this long text.]\n\n${text.slice(-half)}`;
  }
}
