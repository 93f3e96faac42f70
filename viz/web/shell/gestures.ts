// Passes the canvas's keys, mouse and fingers on. What they mean is the C's business.
import type { Input, ViewerStatus } from "./messages";

const PIXELS_PER_NOTCH = 100;
const LINES_PER_NOTCH = 3;
const DOUBLE_CLICK_MS = 400;
const DOUBLE_CLICK_PIXELS = { mouse: 5, finger: 30 };

/** With Ctrl, these zoom and close the browser's tab, and should go on doing so. */
const BROWSER_CTRL_KEYS = ["+", "-", "=", "0", "q", "w"];

export interface Listener {
  status: ViewerStatus | null;
  send(...input: Input): void;
}

function isForViewer(event: KeyboardEvent, ctrlKeys: string[], status: ViewerStatus): boolean {
  const key = event.key.toLowerCase();
  if (event.isComposing || ["unidentified", "process", "dead"].includes(key)) return false;
  // AltGr on Windows, and Option on a Mac, type signs such as "[".
  if (event.altKey) return key.length === 1 && (status.isPrompting || /[!-/:-@[-`{-~]/.test(key));
  if (event.ctrlKey || event.metaKey)
    return !BROWSER_CTRL_KEYS.includes(key) && ctrlKeys.some((each) => each.toLowerCase() === key);
  // After the last stacked run, Tab leaves the canvas.
  if (key === "tab") return status.run !== (event.shiftKey ? 0 : status.runs - 1);
  return key === "f1" || !/^f\d+$/.test(key);
}

export function passKeys(pane: HTMLElement, ctrlKeys: string[], to: Listener): void {
  pane.addEventListener("keydown", (event) => {
    if (!to.status || !isForViewer(event, ctrlKeys, to.status)) return;
    event.preventDefault();
    const hasCtrl = (event.ctrlKey || event.metaKey) && !event.altKey;
    to.send("page_key", event.key, event.code, event.shiftKey, hasCtrl, event.repeat);
  });
}

/** Input methods and keyboards on the screen type only into a field. */
export function passText(field: HTMLInputElement, to: Listener): void {
  const pass = (): void => {
    if (field.value) to.send("page_type", field.value);
    field.value = "";
  };
  field.addEventListener("compositionend", pass);
  field.addEventListener("input", (event) => {
    if (!(event instanceof InputEvent && event.isComposing)) pass();
  });
}

/** In the canvas's own pixels. */
function placeOf(canvas: HTMLCanvasElement, event: MouseEvent): [number, number] {
  const { left, top } = canvas.getBoundingClientRect();
  return [(event.clientX - left) * devicePixelRatio, (event.clientY - top) * devicePixelRatio];
}

/** Returns a function that tells of each release whether it is the first or the second of a pair. */
function clickCounter(reach: number): (event: PointerEvent) => number {
  let last: PointerEvent | null = null;
  return (event) => {
    const isSecond =
      last !== null &&
      event.timeStamp - last.timeStamp < DOUBLE_CLICK_MS &&
      Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY) < reach;
    last = isSecond ? null : event;
    return isSecond ? 2 : 1;
  };
}

export function passMouse(canvas: HTMLCanvasElement, to: Listener): void {
  const countClicks = clickCounter(DOUBLE_CLICK_PIXELS.mouse);
  const listen = (
    type: `pointer${"move" | "down" | "up" | "leave"}`,
    act: (event: PointerEvent) => void,
  ): void =>
    canvas.addEventListener(type, (event) => {
      if (event.pointerType !== "touch" && event.button <= 0) act(event);
    });
  listen("pointermove", (event) => to.send("page_move", ...placeOf(canvas, event)));
  listen("pointerleave", () => to.send("page_leave"));
  listen("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    to.send("page_move", ...placeOf(canvas, event));
    to.send("page_press", event.shiftKey, event.ctrlKey || event.metaKey);
  });
  listen("pointerup", (event) => to.send("page_release", countClicks(event)));
}

export function passWheel(canvas: HTMLCanvasElement, to: Listener): void {
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const notch = event.deltaMode === event.DOM_DELTA_PIXEL ? PIXELS_PER_NOTCH : LINES_PER_NOTCH;
    // With Shift, some browsers turn the wheel's direction sideways.
    const [right, down] = event.shiftKey
      ? [0, event.deltaY || event.deltaX]
      : [event.deltaX, event.deltaY];
    to.send("page_move", ...placeOf(canvas, event));
    to.send("page_wheel", right / notch, -down / notch, event.shiftKey, event.ctrlKey);
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}

export function passFingers(canvas: HTMLCanvasElement, to: Listener): void {
  const countTaps = clickCounter(DOUBLE_CLICK_PIXELS.finger);
  const fingers = new Map<number, [number, number]>();
  const move = (event: PointerEvent): void => {
    if (event.pointerType !== "touch") return;
    fingers.set(event.pointerId, placeOf(canvas, event));
    const [first, second] = fingers.values();
    if (first && second) to.send("page_pinch", ...first, ...second);
    else if (first) to.send("page_touch", ...first);
  };
  const lift = (event: PointerEvent): void => {
    if (fingers.delete(event.pointerId) && fingers.size === 0)
      to.send("page_lift", event.type === "pointerup" ? countTaps(event) : 0);
  };
  canvas.addEventListener("pointerdown", move);
  canvas.addEventListener("pointermove", move);
  canvas.addEventListener("pointerup", lift);
  canvas.addEventListener("pointercancel", lift);
}
