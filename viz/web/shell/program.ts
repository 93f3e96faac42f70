// One instance of the WebAssembly program, with files and output of its own, like a process.
import type { Drawing } from "./drawing";
import type { Input, NamedFile, Output } from "./messages";

type Call =
  | Input
  | ["page_about"]
  | ["page_command", lines: number]
  | ["page_read_scenario", bytes: Uint8Array, size: number]
  | ["page_reload"]
  | ["page_close"]
  | ["page_resize", width: number, height: number, density: number]
  | ["page_frame", elapsedMs: number];

/** What emscripten's loader adds to the settings that it is given. */
type Emscripten = Record<`_${Call[0]}`, (...values: number[]) => void> & {
  _page_is_viewing(): number;
  _malloc(size: number): number;
  _free(address: number): void;
  UTF8ToString(address: number): string;
  HEAPU8: Uint8Array;
  HEAPF64: Float64Array;
  ENV: Record<string, string>;
  FS: { writeFile(path: string, bytes: Uint8Array): void; unlink(path: string): void };
};

/** assemble.js puts the loader before this script. */
declare function createProgram(settings: object): Promise<Emscripten>;

/** `bytes` are the standard output as it was written. */
type Result = Output & Pick<NamedFile, "bytes">;

export interface Memory {
  text(address: number): string;
  doubles(address: number, count: number): number[];
}

const MOST_OUTPUT_BYTES = 1 << 26;
const RETURN = 13;

class Stream {
  #bytes = new Uint8Array(4096);
  #length = 0;

  add(byte: number): void {
    if (this.#length === MOST_OUTPUT_BYTES) throw new Error("the output is too long for the page");
    if (this.#length === this.#bytes.length) {
      const grown = new Uint8Array(this.#length * 2);
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    this.#bytes[this.#length++] = byte;
  }

  takeBytes(): Uint8Array<ArrayBuffer> {
    const bytes = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    return bytes;
  }

  take(): string {
    return new TextDecoder().decode(this.takeBytes());
  }
}

export class Program implements Memory {
  #module!: Emscripten;
  readonly #out = new Stream();
  readonly #errors = new Stream();
  readonly #progress = new Stream();
  #isInProgress = false;
  #files: string[] = [];
  #words = 0;

  private constructor(private readonly onProgress: (line: string) => void) {}

  static async start(
    code: WebAssembly.Module,
    drawing: Drawing,
    columns: number,
    onProgress: (line: string) => void,
  ): Promise<Program> {
    const program = new Program(onProgress);
    program.#module = await createProgram({
      instantiateWasm(imports: object, receive: (instance: WebAssembly.Instance) => void) {
        const instance = new WebAssembly.Instance(code, {
          ...imports,
          ...drawing.imports(program),
        });
        queueMicrotask(() => receive(instance));
        return instance.exports;
      },
      preRun: [(module: Emscripten) => (module.ENV.COLUMNS = String(columns))],
      stdin: () => null,
      stdout: (byte: number) => program.#out.add(byte),
      stderr: (byte: number) => program.#addError(byte),
    });
    return program;
  }

  text(address: number): string {
    return this.#module.UTF8ToString(address);
  }

  doubles(address: number, count: number): number[] {
    return [...this.#module.HEAPF64.subarray(address / 8, address / 8 + count)];
  }

  isViewing(): boolean {
    return this.#module._page_is_viewing() !== 0;
  }

  /** In place of those written before. */
  writeFiles(files: NamedFile[]): void {
    for (const name of this.#files) this.#module.FS.unlink(name);
    for (const { name, bytes } of files) this.#module.FS.writeFile(name, bytes);
    this.#files = files.map(({ name }) => name);
  }

  /** Strings and bytes are copied into the program's memory for the time of the call. */
  call(...[name, ...values]: Call): Result {
    const copies: number[] = [];
    const numbers = values.map((value) => {
      if (typeof value === "number" || typeof value === "boolean") return Number(value);
      const address = this.#copy(value);
      copies.push(address);
      return address;
    });
    try {
      this.#module[`_${name}`](...numbers);
    } catch (cause) {
      throw new Error(this.#errors.take().trim() || String(cause), { cause });
    }
    for (const address of copies) this.#module._free(address);
    const bytes = this.#out.takeBytes();
    return { bytes, out: new TextDecoder().decode(bytes), errors: this.#errors.take() };
  }

  /** The words stay in memory until the next command, since a viewer borrows from them. */
  command(words: string[]): Result {
    this.#module._free(this.#words);
    this.#words = this.#copy(words.join("\n"));
    return this.call("page_command", this.#words);
  }

  #copy(value: string | Uint8Array): number {
    const bytes = typeof value === "string" ? new TextEncoder().encode(value) : value;
    const address = this.#module._malloc(bytes.length + 1);
    if (!address) throw new Error("out of memory");
    this.#module.HEAPU8.set(bytes, address);
    this.#module.HEAPU8[address + bytes.length] = 0;
    return address;
  }

  /** As for a terminal, a line of progress stands between two carriage returns. */
  #addError(byte: number): void {
    if (byte !== RETURN) {
      (this.#isInProgress ? this.#progress : this.#errors).add(byte);
      return;
    }
    if (this.#isInProgress) this.onProgress(this.#progress.take().trim());
    this.#isInProgress = !this.#isInProgress;
  }
}
