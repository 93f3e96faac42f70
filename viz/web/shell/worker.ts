// A worker runs the C, so that the page never waits for it.
import { Drawing } from "./drawing";
import type { About, FromWorker, Load, Services, ToWorker, ViewerStatus } from "./messages";
import { Program } from "./program";

const USUAL_COLUMNS = 100;

const drawing = new Drawing();
let code: Promise<WebAssembly.Module>;
let viewer: Program | undefined;

function send(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

async function start(columns = USUAL_COLUMNS): Promise<Program> {
  return Program.start(await code, drawing, columns, (progress) => send({ progress }));
}

/** Returns the errors and warnings. */
function loadFiles(program: Program, { files, options, isEdit }: Load): string {
  program.writeFiles(files);
  if (isEdit && program.isViewing()) return program.call("page_reload").errors;
  program.call("page_close");
  const { out, errors } = program.command(["view", ...files.map(({ name }) => name), ...options]);
  return out + errors;
}

const services: Services = {
  async about() {
    return JSON.parse((await start()).call("page_about").out) as About;
  },

  async command(words, files, columns) {
    const program = await start(columns);
    program.writeFiles(files);
    const { out, errors } = program.command(words);
    return { out, errors };
  },

  async example(name) {
    return (await start()).command(["examples", name]).bytes;
  },

  async readScenarios(files) {
    const program = await start();
    return files.map(
      ({ bytes }) =>
        JSON.parse(program.call("page_read_scenario", bytes, bytes.length).out) as string | null,
    );
  },

  async view(load, size, inputs, elapsedMs) {
    const program = (viewer ??= await start());
    const messages = load ? loadFiles(program, load) : "";
    let status: ViewerStatus | null = null;
    if (program.isViewing()) {
      program.call("page_resize", size.width, size.height, size.density);
      for (const input of inputs) program.call(...input);
      status = JSON.parse(program.call("page_frame", elapsedMs).out) as ViewerStatus;
    }
    return { status, messages, ...(await drawing.collect()) };
  },
};

async function serve(service: keyof Services, values: unknown[]): Promise<void> {
  try {
    const result = await (services[service] as (...given: unknown[]) => Promise<object>)(...values);
    const picture = "picture" in result && result.picture;
    send({ result }, picture instanceof ImageBitmap ? [picture] : []);
  } catch (error) {
    send({ failure: error instanceof Error ? error.message : String(error) });
  }
}

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ("wasm" in data) code = WebAssembly.compile(data.wasm);
  else void serve(data.service, data.values);
};
