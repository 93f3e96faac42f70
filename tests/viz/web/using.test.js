// The page as a student uses it.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { drop, PAGE, pageTest, printed, saved, see, semsim, type, visit } from "./browser.js";

const INVERSION = semsim("examples", "inversion").stdout;
const BOARD = readFileSync("scenarios/boards/board-inversion.SVDat");
const TABLET = { viewport: { width: 820, height: 1180 }, hasTouch: true, deviceScaleFactor: 2 };

/** A scenario of one task. */
function scenario(name, task = {}, settings = {}) {
  const tasks = [{ name: "worker", priority: 1, steps: [{ work: 2 }], ...task }];
  return JSON.stringify({ name, tasks, ...settings }, null, 2);
}

/** The view as the C saves it, which has the times on its axis. */
async function savedView(page) {
  await page.focus("#canvas");
  return (await saved(page, () => page.keyboard.press("Control+Shift+S"))).bytes.toString();
}

pageTest(
  "steps and plays with the keys, and the report follows the viewer's kernel",
  async (page) => {
    assert.ok(statSync(new URL(PAGE)).size < 3_000_000);
    await see(page, "title", /^Unbounded priority inversion/);
    await page.keyboard.press("ArrowRight");
    await see(page, "#spoken", /logger/);
    await page.keyboard.type(">>>> ");
    await see(page, "#spoken", /17 ms/);
    await page.keyboard.type("tk");
    await see(page, "title", /FreeRTOS/);
    await page.keyboard.press("Tab");
    assert.notEqual(await page.evaluate(() => document.activeElement.id), "canvas");
    assert.match(await printed(page, "Report"), /On FreeRTOS[^]*control missed 1 deadline/);
    assert.match(await printed(page, "Explain", "--task control"), /radio/);
    assert.match(await printed(page, "Analyze"), /control/);
    assert.match(await printed(page, "Compare"), /zephyr/i);

    await page.selectOption("#course", "deadlock");
    await see(page, "title", /^Deadlock/);
    assert.equal(await page.getAttribute("html", "data-theme"), "dark");
    await page.selectOption("#course", "board-inversion");
    await see(page, "title", /FreeRTOS/);
  },
);

pageTest("runs an edit, marks a mistake in place, and keeps edits over a reload", async (page) => {
  await printed(page, "Report");
  await type(page, INVERSION.replace('"kind": "binary", "initial": 1', '"kind": "mutex"'));
  await see(page, "#output", /bus +mutex/);
  await type(page, scenario("Mine", { name: "😀", steps: [{ tkae: "bus" }] }).replace(/\n */g, ""));
  await see(page, "#problems", /Line 1, error: .*tkae/);
  assert.equal(await page.textContent(".cm-lintRange-error"), '"tkae"');

  await page.reload();
  await see(page, "#cover-text", /tkae/);
  await type(page, scenario("Mine"));
  await see(page, "title", /^Mine/);
  await see(page, "#problems", /^$/);
  const file = await saved(page, () => page.click("#save-scenario"));
  assert.deepEqual([file.name, file.bytes.toString()], ["inversion.json", scenario("Mine")]);
  await page.click("#undo-all");
  await see(page, "title", /^Unbounded/);
});

pageTest("opens what is dropped or picked, and turns C away", async (page) => {
  const utf16 = Buffer.from(`\ufeff${scenario("Größe")}`, "utf16le");
  await drop(page, { "-odd name.json": utf16 }, ".cm-content");
  await see(page, "title", /^Größe/);
  await see(page, ".cm-content", /^\{ +"name": "Größe"/);

  await drop(page, { "run.jsonl": semsim("run", "example:chain", "--trace", "-").stdout });
  await see(page, "title", /^A chain/);
  assert.equal(await page.isVisible("#editor"), false);

  await page.setInputFiles("#picker", { name: "board.SVDat", mimeType: "", buffer: BOARD });
  await see(page, "title", /FreeRTOS/);
  assert.match(await printed(page, "Report"), /SystemView/);

  await drop(page, { "a.json": scenario("A"), "b.json": scenario("B", { steps: [{ work: 3 }] }) });
  await see(page, "title", /^A /);
  assert.match(await printed(page, "Compare"), /a\.json[^]*b\.json/);

  await drop(page, { "app.c": "int main(void) {}" });
  await see(page, "#notice-text", /does not compile C/);
  await drop(page, { "photo.png": Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0xff, 1, 2]) });
  await see(page, "#cover-text", /^photo\.png/);
});

pageTest("a link carries the scenario to another browser", async (page) => {
  await type(page, scenario("链接 & more"));
  await page.fill("#options", "--kernel zephyr");
  await page.click("#link");
  await page.waitForSelector("#link-dialog[open]");
  const link = await page.inputValue("#link-text");
  const other = await page.context().browser().newPage();
  await visit(other, link);
  await see(other, "title", /^链接 & more - Zephyr/);
  await other.goto(link.slice(0, -9));
  await see(other, "#notice-text", /damaged/);
  await other.close();
});

pageTest("names stay text, in the page and in saved pictures", async (page) => {
  const name = '</pre></script><img src=x onerror="1">&amp;';
  await drop(page, { "<b>.json": scenario(name, { name }, { description: name }) });
  await see(page, "title", /^<\/pre>/);
  const svg = await savedView(page);
  const texts = await page.evaluate((source) => {
    const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
    return [...parsed.querySelectorAll("text")].map(({ textContent }) => textContent);
  }, svg);
  assert.ok(texts.includes(name));
  const png = await saved(page, () => page.click("#save-picture"));
  assert.equal(png.bytes.toString("latin1", 1, 4), "PNG");
  assert.ok((await printed(page, "Report")).includes(name));
  assert.equal(await page.locator("img[src=x], b").count(), 0);
});

pageTest("a long run shows progress and stops, and the page works on", async (page) => {
  await printed(page, "Report");
  const steps = [{ work: "1us" }, { sleep: 1 }];
  await type(page, scenario("Long", { period: 3, steps }, { duration: "1000000s" }));
  await see(page, "#progress-text", /\d (ms|s)/);
  await page.click("#stop");
  await see(page, "#output", /^Stopped/);
  assert.equal(await page.isVisible("#progress"), false);
  await type(page, scenario("Short"));
  await see(page, "#output", /^Short/);
  await see(page, "title", /^Short/);
});

pageTest("the viewer's prompts take keys, and text from an input method", async (page) => {
  await see(page, "title", /^Unbounded/);
  await page.focus("#canvas");
  await page.keyboard.type("g14ms\n");
  await see(page, "#spoken", /14 ms/);
  await page.keyboard.press("/");
  await page.waitForSelector("#typing:focus");
  await page.keyboard.insertText("总线");
  await see(page, "#spoken", /总线/);
  await page.keyboard.press("Escape");
  await page.waitForSelector("#canvas:focus");
});

pageTest("a what-if change saves as a file, and the report says that it lacks it", async (page) => {
  await page.focus("#canvas");
  await page.keyboard.press("2");
  await page.keyboard.press("ArrowRight");
  const { bytes } = await saved(page, () => page.keyboard.press("Enter"));
  assert.equal(JSON.parse(bytes.toString()).tasks[0].priority, 4);
  await printed(page, "Report");
  assert.equal(await page.isVisible("#unchanged"), true);
});

pageTest("the mouse moves the cursor and zooms", async (page) => {
  const { x, y, width } = await page.locator("#canvas").boundingBox();
  const whole = await savedView(page);
  await page.mouse.move(x + width / 2, y + 190);
  await page.mouse.wheel(0, -500);
  assert.notEqual(await savedView(page), whole);
  await page.mouse.click(x + width / 2, y + 190);
  await see(page, "#spoken", /4 ms/);
});

pageTest(
  "on a tablet, fingers tap and pinch, and a menu has the keys",
  async (page) => {
    const { x, y, width } = await page.locator("#canvas").boundingBox();
    const whole = await savedView(page);
    const device = await page.context().newCDPSession(page);
    for (const [type, gap] of [
      ["touchStart", 40],
      ["touchMove", 90],
      ["touchMove", 160],
      ["touchEnd"],
    ]) {
      const touchPoints = (gap ? [-gap, gap] : []).map((by) => ({
        x: x + width / 2 + by,
        y: y + 190,
      }));
      await device.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    assert.notEqual(await savedView(page), whole);
    await page.touchscreen.tap(x + width / 2, y + 190);
    await see(page, "#spoken", /4 ms/);
    await page.selectOption("#keys", { label: "End: first or last event" });
    await see(page, "#spoken", /17 ms/);
  },
  TABLET,
);
