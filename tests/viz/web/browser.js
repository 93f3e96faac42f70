// What the page's tests share: headless Chromium, the native program, and a user's actions.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

const { chromium } = createRequire(resolve("viz/web/package.json"))("playwright-core");
const build = resolve(process.env.BUILD ?? "build");

export const PAGE = pathToFileURL(join(build, "semsim.html")).href;
export const scratch = mkdtempSync(join(tmpdir(), "semsim-page-"));

const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** Runs the native program in the scratch folder. */
export function semsim(...words) {
  const settings = { cwd: scratch, encoding: "utf8", maxBuffer: 1 << 28 };
  return spawnSync(join(build, "semsim"), words, settings);
}

/** A test in a new profile, offline. It fails on any error in the console or use of the network. */
export function pageTest(name, body, { address = PAGE, ...device } = {}) {
  test(name, async () => {
    const viewport = { width: 1366, height: 768 };
    const context = await browser.newContext({ viewport, offline: true, ...device });
    const complaints = [];
    context.on("weberror", (error) => complaints.push(error.error().stack));
    context.on("console", (line) => line.type() === "error" && complaints.push(line.text()));
    context.on("request", (request) => {
      if (!/^(file|blob|data):/.test(request.url())) complaints.push(request.url());
    });
    try {
      const page = await context.newPage();
      await visit(page, address);
      await body(page);
    } finally {
      await context.close();
      assert.deepEqual(complaints, []);
    }
  });
}

export async function visit(page, address) {
  await page.goto(address);
  await page.waitForSelector("#cover", { state: "hidden" });
}

/** Waits until the element's text matches, and returns it. */
export async function see(page, selector, pattern) {
  for (const deadline = Date.now() + 30_000; ; await page.waitForTimeout(20)) {
    const text = await page.textContent(selector);
    if (pattern.test(text)) return text;
    if (Date.now() > deadline) assert.match(text, pattern);
  }
}

export async function type(page, text) {
  await page.click(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

/** `files` maps names to strings or buffers. */
export async function drop(page, files, selector = "#canvas") {
  const packed = Object.entries(files).map(([name, bytes]) => [name, [...Buffer.from(bytes)]]);
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of all) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, packed);
  await page.dispatchEvent(selector, "drop", { dataTransfer });
}

/** The name and the bytes of the file that `act` makes the page save. */
export async function saved(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** What the tab's command prints with these options. */
export async function printed(page, tab, options) {
  await page.getByRole("tab", { name: tab }).click();
  if (options !== undefined) {
    await page.fill("#command-options", options);
    await page.keyboard.press("Enter");
  }
  await page.waitForSelector("#output[aria-busy=false]");
  return page.textContent("#output");
}
