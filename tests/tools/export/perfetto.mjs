// Has Perfetto's importer read the export of each scenario, and checks its flows against the trace:
//   node perfetto.mjs SEMSIM FOLDER_OF_PERFETTO SCENARIO...
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import console from "node:console";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { setImmediate } from "node:timers/promises";
import { runInThisContext } from "node:vm";

const [semsim, folder, ...scenarios] = process.argv.slice(2);

// Numbers from Perfetto's trace_processor.proto.
const APPEND = 1;
const FINALIZE = 2;
const QUERY = 3;
const RESET = 11;
const FIELD = { message: 1, request: 2, data: 101, query: 103, sql: 1, reset: 107 };

/** @type {(value: number) => number[]} */
const varint = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)]);

/** @type {(number: number, bytes: Buffer) => Buffer} */
const field = (number, bytes) =>
  Buffer.concat([Buffer.from([...varint(number * 8 + 2), ...varint(bytes.length)]), bytes]);

/**
 * Starts the importer, which expects to be a web worker.
 * @returns {Promise<(method: number, body?: Buffer) => string>} a call, which gives its reply
 */
async function startImporter() {
  class XMLHttpRequest {
    open(_, name) {
      this.response = readFileSync(join(folder, name));
    }
    send() {}
  }
  const worker = { self: globalThis, location: { href: "" }, importScripts() {}, XMLHttpRequest };
  Object.assign(globalThis, worker);
  console.warn = () => {}; // its progress
  runInThisContext(readFileSync(join(folder, "engine_bundle.js"), "utf8"));
  await setImmediate();
  const replies = [];
  const port = { postMessage: (bytes) => replies.push(bytes) };
  globalThis.onmessage({ data: port });
  return (method, body = Buffer.alloc(0)) => {
    const request = Buffer.concat([Buffer.from([FIELD.request * 8, method]), body]);
    port.onmessage({ data: field(FIELD.message, request) });
    return Buffer.concat(replies.splice(0)).toString("latin1");
  };
}

const call = await startImporter();

/**
 * The rows of a query with one column, named line. They come in hex, to be found in the reply.
 * @type {(sql: string) => string[]}
 */
function select(sql) {
  const wrapped = `select '<' || ifnull(group_concat(hex(line)), '') || '>' as rows from (${sql})`;
  const reply = call(QUERY, field(FIELD.query, field(FIELD.sql, Buffer.from(wrapped))));
  const found = /<([0-9A-F,]*)>\0/.exec(reply) ?? assert.fail(reply);
  return found[1] ? found[1].split(",").map((row) => Buffer.from(row, "hex").toString()) : [];
}

/** @type {(...words: string[]) => Buffer} */
function output(...words) {
  const { status, stdout, stderr } = spawnSync(semsim, words, { maxBuffer: 1 << 30 });
  assert.ok(status === 0 || status === 1, stderr.toString());
  return stdout;
}

const FLOWS = `
  select a.ts || ' ' || waker.name || ' > ' || woken.name || ': ' || b.name as line from flow
  join slice a on a.id = slice_out join slice b on b.id = slice_in
  join thread_track ta on ta.id = a.track_id join thread waker on waker.utid = ta.utid
  join thread_track tb on tb.id = b.track_id join thread woken on woken.utid = tb.utid
  where a.dur = 1 and b.dur = 1 and a.ts = b.ts
    and (a.name = b.name or a.name like 'give %')`;
const COMPLAINTS = `select name as line from stats where value > 0 and severity != 'info'
  or value > 0 and name like 'flow%'`;

let total = 0;
for (const scenario of scenarios) {
  const wakes = output("run", scenario, "--trace", "-")
    .toString()
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line))
    .filter((event) => event.event === "wake" && event.by)
    .map(({ t, by, task, object }) => `${t} ${by} > ${task}: wake ${object ?? ""}`.trim());
  call(RESET, field(FIELD.reset, Buffer.alloc(0)));
  call(APPEND, field(FIELD.data, output("export", scenario, "--format", "perfetto")));
  call(FINALIZE);
  assert.deepEqual([scenario, ...select(COMPLAINTS)], [scenario]);
  assert.deepEqual([scenario, ...select(FLOWS).sort()], [scenario, ...wakes.sort()]);
  total += wakes.length;
}
assert.ok(total > 0);
console.log(`Perfetto reads ${scenarios.length} exports, and all ${total} flows are in place`);
