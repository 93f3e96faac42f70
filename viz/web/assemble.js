// node assemble.js PROGRAM CJSON-LICENCE OUT
// Makes one HTML file of the shell and of emscripten's PROGRAM.js and PROGRAM.wasm.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { buildSync } from "esbuild";

const MOST_BYTES = 3_000_000;
const here = dirname(fileURLToPath(import.meta.url));

/**
 * @param {string} entry a file in shell/
 * @param {import("esbuild").BuildOptions} settings
 * @returns {{code: string, inputs: string[]}}
 */
function bundle(entry, settings = {}) {
  const { outputFiles, metafile } = buildSync({
    ...settings,
    absWorkingDir: here,
    entryPoints: [join("shell", entry)],
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
    metafile: true,
  });
  return { code: outputFiles[0]?.text ?? "", inputs: Object.keys(metafile.inputs) };
}

/**
 * Libraries with the same licence text are listed together.
 * @param {string[]} inputs of the bundle
 * @param {string} cjsonLicence
 * @returns {string}
 */
function licences(inputs, cjsonLicence) {
  const byText = new Map([[readFileSync(cjsonLicence, "utf8"), ["cJSON"]]]);
  const names = inputs.flatMap((path) => /node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []);
  for (const name of new Set(names)) {
    const text = readFileSync(join(here, "node_modules", name, "LICENSE"), "utf8");
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  return [...byText]
    .map(([text, users]) => `${users.join(", ")}\n\n${text}`)
    .concat("The page also has parts of Emscripten and musl, both under the MIT licence.")
    .join("\n\n")
    .replace(/[<&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/**
 * Only the page's own script may run, and nothing may be fetched or sent.
 * @param {string} script
 * @returns {string}
 */
function policy(script) {
  const hash = createHash("sha256").update(script).digest("base64");
  return (
    `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; worker-src blob:; ` +
    "style-src 'unsafe-inline'; img-src data:; form-action 'none'; base-uri 'none'"
  );
}

const [program, cjsonLicence, out] = process.argv.slice(2);
if (!program || !cjsonLicence || !out) throw new Error("usage: assemble.js PROGRAM LICENCE OUT");

const loader = readFileSync(`${program}.js`, "utf8");
const missing = loader.match(/missing function: (?!cairo_|shell_)\w+/g);
if (missing) throw new Error(`${program}.wasm cannot run; ${missing.join(", ")}`);

const worker = `${loader}\n${bundle("worker.ts").code}`;
const main = bundle("main.ts", { define: { WORKER_SCRIPT: JSON.stringify(worker) } });
const wasm = deflateSync(readFileSync(`${program}.wasm`), { level: 9 }).toString("base64");

/** @type {Record<string, string>} */
const parts = {
  "@POLICY@": policy(main.code),
  "@LICENCES@": licences(main.inputs, cjsonLicence),
  "<!--@STYLE@-->": `<style>${bundle("page.css").code}</style>`,
  "<!--@SCRIPTS@-->":
    `<script id="program" type="application/octet-stream">${wasm}</script>\n` +
    `<script>${main.code}</script>`,
};
const page = readFileSync(join(here, "shell", "page.html"), "utf8").replace(
  new RegExp(Object.keys(parts).join("|"), "g"),
  (mark) => parts[mark] ?? mark,
);
if (Buffer.byteLength(page) >= MOST_BYTES) throw new Error(`${out} has grown past 3 MB`);
writeFileSync(out, page);
