// The core of Z3: its module, with a trap for the body of each function that is not in functions.txt. No other code differs.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { PREAMBLE, reader, sectionsIn, wholeZ3 } from "./wasm.js";

export const PROFILE = new URL("functions.txt", import.meta.url);
/** Those that the smallest proof calls. */
export const FIRST = new URL("first.txt", import.meta.url);

const require = createRequire(import.meta.url);
const [CUSTOM_SECTION, EXPORT_SECTION, CODE_SECTION] = [0, 7, 10];
/** V8's hint to compile a function with the module, and with its quick compiler alone. */
const EAGER = 0b01_01_10;
/** No locals, `unreachable`, `end`. */
const TRAP = Buffer.of(0, 0x00, 0x0b);

const leb128 = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)]);
const sized = (bytes) => [Buffer.from(leb128(bytes.length)), bytes];

const vector = (items) => Buffer.concat([Buffer.from(leb128(items.length)), ...items.flat()]);
const section = (id, content) => [Buffer.of(id), ...sized(content)];

/** Each export costs time at every start, and Z3 has ten times as many as are used. */
function withExports(content, isUsed) {
  const { take, number } = reader(content);
  const all = Array.from({ length: number() }, () => [take(number()), take(1), Buffer.from(leb128(number()))]);
  return vector(all.filter(([name]) => isUsed(String(name))).map(([name, ...rest]) => [...sized(name), ...rest]));
}

/** `kept` and `eager` have indices of functions, among which the imported ones come first. */
export function coreOf(whole, kept, { eager = new Set(), isUsed = () => true } = {}) {
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(whole)).filter(({ kind }) => kind === "function");
  const withTraps = (code) => {
    const { take, number } = reader(code);
    const bodies = Array.from({ length: number() }, (_, index) => [imported.length + index, take(number())]);
    const hints = vector(bodies.map(([index]) => Buffer.of(eager.has(index) ? EAGER : 0)));
    return [
      ...section(CUSTOM_SECTION, Buffer.concat([...sized(Buffer.from("compilationHints")), hints])),
      ...section(CODE_SECTION, vector(bodies.map(([index, body]) => sized(kept.has(index) ? body : TRAP)))),
    ];
  };
  const sections = sectionsIn(whole.subarray(PREAMBLE)).flatMap(([id, content]) => {
    if (id === CODE_SECTION) return withTraps(content);
    return id === CUSTOM_SECTION ? [] : section(id, id === EXPORT_SECTION ? withExports(content, isUsed) : content);
  });
  return Buffer.concat([whole.subarray(0, PREAMBLE), ...sections]);
}

/** With another version of z3-solver than was profiled there is no core, and the whole of Z3 is used. */
export async function writeCore(folder) {
  const [[version, ...kept], [, ...eager]] = [PROFILE, FIRST].map((file) =>
    readFileSync(file, "utf8").trim().split(/\s+/),
  );
  if (version !== require("z3-solver/package.json").version) return;
  const { FUNCTIONS } = await import("../../dist/solve/z3/runtime.js");
  const isUsed = (name) => !name.startsWith("Z3_") || FUNCTIONS.includes(name.slice("Z3_".length));
  const core = coreOf(wholeZ3(), new Set(kept.map(Number)), { eager: new Set(eager.map(Number)), isUsed });
  writeFileSync(`${folder}/z3-core-${version}.wasm`, core);
}
