// The page and the native program agree, byte for byte, and `semsim export` hands a run over.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { pageTest, printed, scratch, see, semsim, type, visit } from "./browser.js";

// The tabs cut a long text short, so this asks a worker of the page's own script directly.
function keepFirstWorker() {
  const { postMessage } = Worker.prototype;
  window.Worker = class extends Worker {
    constructor(address) {
      super(address);
      this.postMessage = (message) => {
        if (message.wasm) window.first ??= { address, message };
        postMessage.call(this, message);
      };
    }
  };
}

function commandInPage([words, files]) {
  if (!window.own)
    (window.own = new Worker(window.first.address)).postMessage(window.first.message);
  return new Promise((done) => {
    window.own.onmessage = ({ data }) => "progress" in data || done(data.result ?? data);
    window.own.postMessage({ service: "command", values: [words, files, 100] });
  });
}

pageTest("every example gives the same trace and the same reports", async (page) => {
  await page.addInitScript(keepFirstWorker);
  await page.reload();
  await page.waitForSelector("#cover", { state: "hidden" });
  const listed = JSON.parse(semsim("examples", "--json").stdout);
  const examples = [...listed.examples.map(({ name }) => name), ...listed.traces];
  assert.ok(examples.length > 30);
  assert.equal(await page.locator("#course optgroup option").count(), examples.length);
  for (const name of examples)
    for (const command of ["run --trace -", "run", "explain", "analyze", "compare --kernels all"]) {
      const words = [...command.split(" "), `example:${name}`];
      const { stdout, stderr } = semsim(...words);
      const inPage = await page.evaluate(commandInPage, [words, []]);
      assert.deepEqual(inPage, { out: stdout, errors: stderr }, words.join(" "));
    }
});

async function visitExported(page, ...words) {
  const { status, stderr } = semsim("export", ...words, "--format", "html", "-o", "lesson.html");
  assert.equal(status, 0, stderr);
  await visit(page, pathToFileURL(join(scratch, "lesson.html")).href);
}

pageTest("an exported page opens on its scenario, trace, board's file or program", async (page) => {
  const name = "</script><!-- 作业";
  const tasks = [{ name: "a", priority: 1, steps: [{ work: 1 }] }];
  writeFileSync(join(scratch, "home work.json"), JSON.stringify({ name, tasks }));
  await visitExported(page, "home work.json", "--kernel", "rtthread", "--duration", "5 ms");
  assert.equal(await page.title(), `${name} - RT-Thread - semsim`);
  await type(page, JSON.stringify({ name: "Answer", tasks }));
  await see(page, "title", /^Answer/);
  await page.reload();
  await see(page, "title", /^Answer - RT-Thread/);
  await page.selectOption("#course", "signal");
  await see(page, "title", /^Signal/);

  semsim("run", "example:deadlock", "--trace", "run.jsonl");
  for (const file of [
    "run.jsonl",
    resolve("scenarios/boards/board-inversion.SVDat"),
    resolve("scenarios/firmware/freertos_inversion.c"),
  ]) {
    await visitExported(page, file);
    const { findings } = JSON.parse(semsim("run", file, "--json").stdout);
    assert.ok(findings.length > 0);
    assert.deepEqual(JSON.parse(await printed(page, "Report", "--json")).findings, findings);
  }
});
