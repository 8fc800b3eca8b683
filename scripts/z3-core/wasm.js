// Reading Z3's module.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export const PREAMBLE = 8;
const FUNCTION_NAMES = 1;

export const wholeZ3 = () => readFileSync(createRequire(import.meta.url).resolve("z3-solver/build/z3-built.wasm"));

export function reader(bytes) {
  let position = 0;
  const take = (length) => bytes.subarray(position, (position += length));
  const number = () => {
    const byte = bytes[position++];
    return byte < 0x80 ? byte : (byte & 0x7f) + 0x80 * number();
  };
  return { take, number, isDone: () => position >= bytes.length };
}

/** Pairs of an id and its content. */
export function sectionsIn(bytes) {
  const [{ take, number, isDone }, sections] = [reader(bytes), []];
  while (!isDone()) sections.push([number(), take(number())]);
  return sections;
}

/** Pairs of a function's index and its name. */
export function functionNames(whole) {
  const [names] = WebAssembly.Module.customSections(new WebAssembly.Module(whole), "name");
  const { take, number } = reader(new Map(sectionsIn(Buffer.from(names))).get(FUNCTION_NAMES));
  return Array.from({ length: number() }, () => [number(), String(take(number()))]);
}
