// Runs the WebAssembly build of this package: node run-wasm.mjs FILE.wasm
import { readFileSync } from "node:fs";

/** @param {number} character A Unicode code point. */
function put(character) {
  process.stdout.write(String.fromCodePoint(character));
}

const module = new WebAssembly.Module(readFileSync(process.argv[2] ?? ""));
const { exports } = new WebAssembly.Instance(module, { host: { put } });
/** @type {() => void} */ (exports.run)();
