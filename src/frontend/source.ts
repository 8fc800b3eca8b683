import { readFileSync, statSync } from "node:fs";
import { type Location, messageOf, refuse } from "../logic/diagnostic.js";
import { digest } from "../logic/fingerprint.js";
import { LIMITS } from "../logic/limits.js";

export interface Source {
  readonly file: string;
  readonly text: string;
  /** Of the bytes that the text was decoded from. */
  readonly hash: string;
}

export function startOf(file: string): Location {
  return { file, line: 1, column: 1 };
}

/** The one place where a user's file becomes text. Every kind of line ending becomes "\n". */
export function readSource(file: string, mostBytes: number = LIMITS.fileBytes): Source {
  let bytes: Buffer | undefined;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    if (stats.size <= mostBytes) bytes = readFileSync(file);
  } catch (error) {
    refuse(`Cannot read this file: ${messageOf(error)}.`, startOf(file));
  }
  if (!bytes)
    refuse(
      `This file is larger than the limit of ${mostBytes / 1e6} MB.`,
      startOf(file),
      "Split it into several files.",
    );
  return sourceOf(file, bytes);
}

export function sourceOf(file: string, bytes: Buffer): Source {
  const text = decode(bytes).replace(/\r\n?/g, "\n");
  if (text.includes("\0")) refuse("This is not text in UTF-8, UTF-16 or Latin-1.", startOf(file), "Save it as UTF-8.");
  return { file, text, hash: digest(bytes) };
}

function decode(bytes: Buffer): string {
  const sample = bytes.subarray(0, 400);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || zerosAt(1) > sample.length / 4)
    return new TextDecoder("utf-16le").decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || zerosAt(0) > sample.length / 4)
    return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Latin-1 keeps different bytes different, so a wrong guess garbles a name but never confuses two.
    return bytes.toString("latin1").replace(/^\u00ef\u00bb\u00bf/, "");
  }
}
