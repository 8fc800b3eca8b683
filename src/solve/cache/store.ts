import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { Decoder, Encoder } from "../../logic/codec.js";
import { digest } from "../../logic/fingerprint.js";
import { buildStamp } from "../../package.js";
import { replaceFile } from "../../replace-file.js";
import { z3PackageVersion } from "../z3/binary.js";

/** Outside the project, so that a pull request cannot bring a cache of its own. */
export function defaultCacheFolder(): string {
  const { QUORATE_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return QUORATE_CACHE_DIR || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "quorate");
}

/** Files of cached data. One that is damaged, or was written by other code or for another key, reads as missing. */
export class Store {
  private readonly version = `${buildStamp()} z3-solver ${z3PackageVersion()}`;

  constructor(private readonly folder: string) {}

  read(key: string): unknown {
    try {
      const content = readFileSync(this.pathOf(key), "utf8");
      const payload = content.slice(content.indexOf("\n") + 1);
      return content.startsWith(`${this.seal(key, payload)}\n`) ? new Decoder().decode(payload) : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, data: unknown): void {
    try {
      const payload = new Encoder().encode(data);
      replaceFile(this.pathOf(key), `${this.seal(key, payload)}\n${payload}`);
    } catch {
      // A cache that cannot be written only costs time.
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, digest(key));
  }

  private seal(key: string, payload: string): string {
    return digest(`${this.version}\n${key}\n${payload}`);
  }
}
