// What the page and its workers say to each other.

export interface NamedFile {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
}

/** The viewer's functions for input, as input.c and touch.c export them. */
export type Input =
  | ["page_key", name: string, place: string, shift: boolean, ctrl: boolean, repeat: boolean]
  | ["page_type", text: string]
  | ["page_choose", key: number]
  | ["page_move", x: number, y: number]
  | ["page_leave"]
  | ["page_press", shift: boolean, ctrl: boolean]
  | ["page_release", clicks: number]
  | ["page_wheel", right: number, up: number, shift: boolean, ctrl: boolean]
  | ["page_touch", x: number, y: number]
  | ["page_pinch", x1: number, y1: number, x2: number, y2: number]
  | ["page_lift", taps: number];

export interface Size {
  width: number;
  height: number;
  density: number;
}

/** Files for the viewer. With `isEdit` it keeps the user's place. */
export interface Load {
  files: NamedFile[];
  options: string[];
  isEdit: boolean;
}

/** As page_frame prints it. */
export interface ViewerStatus {
  title: string;
  variant: string;
  spoken: string;
  file: string;
  theme: string;
  run: number;
  runs: number;
  /** The cursor is in a run with changes from the what-if panel. */
  isChanged: boolean;
  isPrompting: boolean;
  isPlaying: boolean;
  wantsFullScreen: boolean;
  wantsToQuit: boolean;
}

export interface Frame {
  /** Null if the files did not load. */
  status: ViewerStatus | null;
  /** Null if nothing has changed. */
  picture: ImageBitmap | null;
  /** The errors and warnings of a load. */
  messages: string;
  saved: { name: string; content: Blob }[];
}

export interface KeyRow {
  group: string;
  label: string;
  key: number;
}

/** As page_about prints it. */
export interface About {
  options: Record<string, string[]>;
  keys: KeyRow[];
  ctrlKeys: string[];
}

export interface Output {
  out: string;
  errors: string;
}

/** All that a worker can be asked. */
export interface Services {
  about(): Promise<About>;
  command(words: string[], files: NamedFile[], columns: number): Promise<Output>;
  /** The bytes of a built-in example. */
  example(name: string): Promise<NamedFile["bytes"]>;
  /** The text of each file that belongs in the editor, and null for the others. */
  readScenarios(files: NamedFile[]): Promise<(string | null)[]>;
  view(load: Load | null, size: Size, inputs: Input[], elapsedMs: number): Promise<Frame>;
}

export type ToWorker = { wasm: ArrayBuffer } | { service: keyof Services; values: unknown[] };
export type FromWorker = { progress: string } | { result: unknown } | { failure: string };
