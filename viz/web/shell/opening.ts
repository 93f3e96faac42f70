// The ways in: the course, a file, a link, what `semsim export` put in the page, and a reload.
import { addOption, element, notify, onClick } from "./dom";
import {
  fingerprint,
  keepScenario,
  linkedScenario,
  recallScenario,
  type Scenario,
} from "./keeping";
import type { NamedFile } from "./messages";
import { fromBase64 } from "./packing";
import { failureText, type Runner, Stopped } from "./runner";
import type { Workspace } from "./workspace";

const FIRST_EXAMPLE = "inversion";
const EXPORTED = "#exported"; // its value in the menu
const MOST_FILE_BYTES = 1 << 29;
const C_SOURCE = /\.(c|cc|cpp|cxx|h|hpp|ino)$/i;

interface Example {
  name: string;
  group: string;
  title: string;
}

function decoded(base64 = ""): string {
  return new TextDecoder().decode(fromBase64(base64));
}

function exportedId(): string {
  return document.getElementById("exported-id")?.getAttribute("value") ?? "";
}

function tellOfFailure(error: unknown): void {
  if (!(error instanceof Stopped)) notify(failureText(error));
}

export class Opener {
  readonly #menu = element("course", HTMLSelectElement);
  readonly #exported = document.getElementById("exported");
  /** Each page remembers its own last scenario, and so does each lesson saved under its name. */
  readonly #lastKey = `last:${fingerprint(location.pathname)}:${exportedId()}`;

  constructor(
    private readonly runner: Runner,
    private readonly workspace: Workspace,
  ) {
    const picker = element("picker", HTMLInputElement);
    onClick("open", () => picker.click());
    picker.addEventListener("change", () => {
      this.#openFiles([...(picker.files ?? [])]).catch(tellOfFailure);
      picker.value = "";
    });
    this.#menu.addEventListener("change", () => void this.#openChosen().catch(tellOfFailure));
    addEventListener("hashchange", () => void this.#openLink());
    this.#takeDrops();
  }

  async start(): Promise<void> {
    await this.#listCourse();
    if (location.hash && (await this.#openLink())) return;
    const notice = element("notice-text", HTMLElement).textContent;
    const last = recallScenario(this.#lastKey);
    if (last) this.#openScenario(last);
    else {
      this.#menu.value = this.#exported ? EXPORTED : FIRST_EXAMPLE;
      await this.#openChosen();
    }
    if (notice) notify(notice);
  }

  /** Before the editor sees them, since it would insert the file's text. */
  #takeDrops(): void {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.type === "drop")
        this.#openFiles([...event.dataTransfer.files]).catch(tellOfFailure);
    };
    addEventListener("dragover", onDrag, true);
    addEventListener("drop", onDrag, true);
  }

  async #listCourse(): Promise<void> {
    const { out } = await this.runner.ask("command", ["examples", "--json"], [], 100);
    if (this.#exported)
      addOption(
        this.#menu,
        "this page",
        new Option(decoded(this.#exported.dataset.name), EXPORTED),
      );
    const { examples, traces } = JSON.parse(out) as { examples: Example[]; traces: string[] };
    for (const { name, group, title } of examples)
      addOption(this.#menu, group, new Option(title, name));
    for (const name of traces) addOption(this.#menu, "boards", new Option(name, name));
  }

  async #openChosen(): Promise<void> {
    const { value } = this.#menu;
    if (value === EXPORTED && this.#exported) {
      const { dataset, textContent } = this.#exported;
      const file = { name: decoded(dataset.name), bytes: fromBase64(textContent) };
      await this.#open([file], decoded(dataset.options));
      keepScenario(this.#lastKey, null);
    } else if (value) {
      const bytes = await this.runner.ask("example", value);
      const isJson = bytes[0] === "{".charCodeAt(0); // the others are recordings from boards
      await this.#open([{ name: isJson ? `${value}.json` : value, bytes }], "");
    }
    this.#menu.value = value;
  }

  async #openLink(): Promise<boolean> {
    try {
      const linked = await linkedScenario();
      if (linked) this.#openScenario(linked);
      return linked !== null;
    } catch {
      notify("The scenario in this link is damaged. Perhaps only a part of the link was copied.");
      return false;
    }
  }

  async #openFiles(chosen: File[]): Promise<void> {
    const program = chosen.find(({ name }) => C_SOURCE.test(name));
    const large = chosen.find(({ size }) => size > MOST_FILE_BYTES);
    if (program)
      notify(
        `This page does not compile C. On Linux, "semsim export ${program.name} --format html ` +
          `-o page.html" writes a page with the program's run.`,
      );
    else if (large) notify(`${large.name} is too large for the page, which opens up to 512 MiB.`);
    else if (chosen.length) {
      const read = chosen.map(async (file) => ({
        name: file.name,
        bytes: new Uint8Array(await file.arrayBuffer()),
      }));
      await this.#open(await Promise.all(read), "");
    }
  }

  async #open(files: NamedFile[], options: string): Promise<void> {
    const texts = await this.runner.ask("readScenarios", files);
    const opened = files.map((file, index) => ({ ...file, text: texts[index] ?? null }));
    const first = opened.find(({ text }) => text !== null);
    if (first) keepScenario(this.#lastKey, { name: first.name, text: first.text ?? "", options });
    this.#leaveLink();
    this.#menu.value = "";
    this.workspace.open(opened, options);
  }

  #openScenario(scenario: Scenario): void {
    const { name, text, options } = scenario;
    keepScenario(this.#lastKey, scenario);
    this.#menu.value = "";
    this.workspace.open([{ name, text, bytes: new Uint8Array() }], options);
  }

  /** So that a reload does not go back to it. */
  #leaveLink(): void {
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  }
}
