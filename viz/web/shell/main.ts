// Puts the page together.
import { element, notify, onClick } from "./dom";
import { linkTo } from "./keeping";
import { Opener } from "./opening";
import { fromBase64, inflate } from "./packing";
import { Reports } from "./reports";
import { failureText, Runner } from "./runner";
import { Timeline } from "./timeline";
import { Workspace } from "./workspace";

function showProgress(runners: Runner[]): void {
  const lines = runners.flatMap(({ progress }) => progress ?? []);
  // The lines are written for a terminal. Here the button stops the work.
  const line = (lines.find(Boolean) ?? "").replace(/ *Ctrl-C.*/, "");
  const percent = /^(\d+)%/.exec(line)?.[1];
  const bar = element("progress-bar", HTMLProgressElement);
  if (percent) bar.value = Number(percent);
  else bar.removeAttribute("value");
  element("progress-text", HTMLElement).textContent = line || "Working.";
  element("progress", HTMLElement).hidden = lines.length === 0;
}

async function offerLink(workspace: Workspace): Promise<void> {
  const { scenario } = workspace;
  if (!scenario) return;
  const field = element("link-text", HTMLInputElement);
  field.value = await linkTo(scenario);
  element("link-local", HTMLElement).hidden = location.protocol !== "file:";
  element("link-dialog", HTMLDialogElement).showModal();
  field.select();
}

async function copyLink(): Promise<void> {
  try {
    await navigator.clipboard.writeText(element("link-text", HTMLInputElement).value);
    notify("The link is copied.");
    element("link-dialog", HTMLDialogElement).close();
  } catch {
    element("link-text", HTMLInputElement).select(); // for the user's own Ctrl+C
  }
}

function connectButtons(workspace: Workspace, timeline: Timeline): void {
  onClick("link", () => offerLink(workspace));
  onClick("link-copy", copyLink);
  onClick("save-picture", () => timeline.send("page_key", "s", "KeyS", false, true, false));
  onClick("help", () => element("help-dialog", HTMLDialogElement).showModal());
  onClick("notice-close", () => notify(""));
  const toggle = onClick("toggle-editor", () => {
    toggle.ariaPressed = String(!document.body.classList.toggle("hides-editor"));
  });
  element("source", HTMLElement).addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    workspace.save();
  });
}

async function start(): Promise<void> {
  if (!["WebAssembly", "OffscreenCanvas", "DecompressionStream"].every((name) => name in window))
    throw new Error("the page needs a newer browser");
  const packed = fromBase64(element("program", HTMLScriptElement).text);
  const wasm = await (await inflate(packed)).arrayBuffer();
  const runners = [new Runner(wasm), new Runner(wasm), new Runner(wasm)] as const;
  const [forViewer, forReports, forOpening] = runners;
  const about = await forViewer.ask("about");
  const timeline = new Timeline(forViewer, about);
  const workspace = new Workspace(timeline, new Reports(forReports, about));
  for (const runner of runners)
    runner.onProgress = () => {
      if (runner === forViewer && runner.progress !== null && timeline.isOutdated) runner.stop();
      showProgress([...runners]);
    };
  onClick("stop", () => runners.forEach((runner) => runner.stop()));
  connectButtons(workspace, timeline);
  await new Opener(forOpening, workspace).start();
  element("canvas", HTMLElement).focus();
}

start().catch((error: unknown) => notify(failureText(error)));
