// The schema must compile with ajv's defaults, with no warning, and accept every example.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";

const Ajv = createRequire(resolve("viz/web/package.json"))("ajv");
/** @param {string} path */
const read = (path) => JSON.parse(readFileSync(path, "utf8"));

const logger = { log: console.log, warn: assert.fail, error: assert.fail };
const validate = new Ajv({ logger }).compile(read("scenarios/scenario.schema.json"));

const examples = readdirSync("scenarios", { recursive: true }).filter((path) =>
  /\/.*\.json$/.test(path),
);
assert.notEqual(examples.length, 0);
for (const path of examples)
  assert.ok(validate(read(`scenarios/${path}`)), `${path}: ${JSON.stringify(validate.errors)}`);
assert.ok(!validate({ ...read(`scenarios/${examples[0]}`), kernel: "linux" }));
console.log(`ajv accepts the schema and ${examples.length} examples`);
