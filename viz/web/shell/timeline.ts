// The viewer's pane. Input gathers while the worker draws, and goes to it with the next frame.
import { addOption, download, element } from "./dom";
import { passFingers, passKeys, passMouse, passText, passWheel } from "./gestures";
import type { About, Frame, Input, KeyRow, Load, Size, ViewerStatus } from "./messages";
import { failureText, type Runner } from "./runner";

export class Timeline {
  /** Null while no files are on show. */
  status: ViewerStatus | null = null;
  /** `messages` are the errors and warnings of that load. */
  onLoaded: (load: Load, messages: string) => void = () => undefined;
  onStatus = (): void => undefined;

  readonly #canvas = element("canvas", HTMLCanvasElement);
  readonly #typing = element("typing", HTMLInputElement);
  #size: Size = { width: 800, height: 600, density: 1 };
  #load: Load | null = null;
  #inputs: Input[] = [];
  #isDue = false;
  #isDrawing = false;
  #frameMs = 0;

  constructor(
    private readonly runner: Runner,
    about: About,
  ) {
    passKeys(element("timeline", HTMLElement), about.ctrlKeys, this);
    passText(this.#typing, this);
    passMouse(this.#canvas, this);
    passWheel(this.#canvas, this);
    passFingers(this.#canvas, this);
    this.#listKeys(about.keys);
    new ResizeObserver(() => this.#measure()).observe(this.#canvas);
    addEventListener("resize", () => this.#measure()); // zooming changes the density alone
  }

  /** An older load that is taking long gives way to this one. */
  open(load: Load): void {
    this.#load = { ...load, isEdit: load.isEdit && (this.#load?.isEdit ?? true) };
    if (this.runner.progress !== null) this.runner.stop();
    this.#measure();
  }

  send(...input: Input): void {
    if (!this.status) return;
    if (input[0] === "page_move" && this.#inputs.at(-1)?.[0] === "page_move") this.#inputs.pop();
    this.#inputs.push(input);
    this.#request();
  }

  /** The slow work in hand is for files that have been replaced since. */
  get isOutdated(): boolean {
    return this.#load !== null;
  }

  #measure(): void {
    const { width, height } = this.#canvas.getBoundingClientRect();
    const density = devicePixelRatio;
    if (width && height)
      this.#size = {
        width: Math.round(width * density),
        height: Math.round(height * density),
        density,
      };
    if (this.status || this.#load) this.#request();
  }

  #request(): void {
    this.#isDue = true;
    if (!this.#isDrawing) void this.#drawAll();
  }

  async #drawAll(): Promise<void> {
    this.#isDrawing = true;
    while (this.#isDue) {
      this.#isDue = false;
      await this.#draw();
    }
    this.#isDrawing = false;
    if (this.status?.isPlaying) requestAnimationFrame(() => this.#request());
  }

  async #draw(): Promise<void> {
    const load = this.#load;
    const elapsedMs = this.status?.isPlaying ? Math.min(performance.now() - this.#frameMs, 250) : 0;
    this.#load = null;
    this.#frameMs = performance.now();
    try {
      const inputs = this.#inputs.splice(0);
      const frame = await this.runner.ask("view", load, this.#size, inputs, elapsedMs);
      this.#show(frame);
      if (load) this.onLoaded(load, frame.messages);
    } catch (error) {
      this.#cover(this.isOutdated ? "" : failureText(error));
      this.#isDue = this.isOutdated;
    }
    this.onStatus();
  }

  /** In place of the picture, which is of other files. */
  #cover(words: string): void {
    this.status = null;
    element("cover-text", HTMLElement).textContent = words;
    element("cover", HTMLElement).hidden = false;
  }

  #show({ status, picture, messages, saved }: Frame): void {
    for (const { name, content } of saved) download(name, content);
    if (!status) {
      if (messages) this.#cover(messages);
      return;
    }
    this.status = status;
    element("cover", HTMLElement).hidden = true;
    if (picture) {
      Object.assign(this.#canvas, { width: picture.width, height: picture.height });
      this.#canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(picture);
    }
    const spoken = element("spoken", HTMLElement);
    if (!status.isPlaying && spoken.textContent !== status.spoken)
      spoken.textContent = status.spoken;
    this.#offerTyping(status.isPrompting);
    if (status.wantsToQuit) element("tab-timeline", HTMLElement).focus();
    if (status.wantsFullScreen) this.#toggleFullScreen();
  }

  #offerTyping(isPrompting: boolean): void {
    if (this.#typing.hidden !== isPrompting) return;
    if (document.activeElement === this.#typing) this.#canvas.focus();
    this.#typing.hidden = !isPrompting;
    if (isPrompting) this.#typing.focus();
  }

  #toggleFullScreen(): void {
    if (document.fullscreenElement) void document.exitFullscreen();
    else if (document.fullscreenEnabled) void document.documentElement.requestFullscreen();
  }

  /** A tablet has no keyboard. */
  #listKeys(rows: KeyRow[]): void {
    const menu = element("keys", HTMLSelectElement);
    for (const { group, label, key } of rows)
      addOption(menu, group, new Option(label, String(key)));
    menu.addEventListener("change", () => {
      this.send("page_choose", Number(menu.value));
      menu.selectedIndex = 0;
      this.#canvas.focus();
    });
  }
}
