// The page's end of a worker. It does one thing at a time, and is stopped by ending the worker.
import type { FromWorker, Services, ToWorker } from "./messages";

/** The worker's script, from assemble.js. */
declare const WORKER_SCRIPT: string;

const SLOW_MS = 400;
let scriptUrl: string | undefined;

export class Stopped extends Error {}

export class Runner {
  /** Null unless the work in hand has been slow. Then its last line of progress, or "". */
  progress: string | null = null;
  onProgress = (): void => undefined;

  #worker: Worker | null = null;
  #work: { resolve(result: unknown): void; reject(reason: Error): void; timer: number } | null =
    null;

  constructor(private readonly wasm: ArrayBuffer) {}

  /** Stops any work in hand first. Rejects with Stopped if it is stopped in turn. */
  ask<Name extends keyof Services>(
    service: Name,
    ...values: Parameters<Services[Name]>
  ): ReturnType<Services[Name]> {
    this.stop();
    return new Promise((resolve, reject) => {
      const timer = window.setTimeout(() => this.#show(""), SLOW_MS);
      this.#work = { resolve, reject, timer };
      (this.#worker ??= this.#start()).postMessage({ service, values } satisfies ToWorker);
    }) as ReturnType<Services[Name]>;
  }

  stop(): void {
    if (this.#work) this.#abandon(new Stopped("Stopped."));
  }

  #start(): Worker {
    scriptUrl ??= URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
    const worker = new Worker(scriptUrl);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.#worker) return;
      if ("progress" in data) this.#show(data.progress);
      else if ("result" in data) this.#finish()?.resolve(data.result);
      else this.#abandon(new Error(data.failure));
    };
    worker.onerror = ({ message }) => this.#abandon(new Error(message || "cannot start a worker"));
    worker.postMessage({ wasm: this.wasm } satisfies ToWorker);
    return worker;
  }

  #abandon(reason: Error): void {
    this.#worker?.terminate();
    this.#worker = null;
    this.#finish()?.reject(reason);
  }

  #finish(): { resolve(result: unknown): void; reject(reason: Error): void } | null {
    const work = this.#work;
    this.#work = null;
    clearTimeout(work?.timer);
    if (this.progress !== null) this.#show(null);
    return work;
  }

  #show(progress: string | null): void {
    this.progress = progress;
    this.onProgress();
  }
}

/** Why work came to nothing, for the user. */
export function failureText(error: unknown): string {
  if (error instanceof Stopped) return error.message;
  return `This did not work: ${error instanceof Error ? error.message : String(error)}`;
}
